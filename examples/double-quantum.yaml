# All three levels of an NV centre, with a microwave tone on each transition, in the frame of both.
#
# The detuning is then a magnetic field, which moves ms = +1 and -1 apart. Strain and temperature
# move them together.
spins:
  - {spin: 1}
terms:
  - {strength: -74kHz, product: z0 z0}  # the zero-field splitting's shift after warming by 1 K
channels:
  - {name: plus, spins: [0], transition: [1, 0]}
  - {name: minus, spins: [0], transition: [0, -1]}

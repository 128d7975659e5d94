# An NV centre with its 14N nucleus, in 20 mT along the NV axis.
#
# Spin 0 is the transition between ms = 0 (up) and ms = -1 (down), in the frame of the microwaves,
# so that ms = z0 - 1/2. The detuning is that of the middle hyperfine line.
spins:
  - {spin: 1/2}
  - {spin: 1, driven: false}
terms:
  - {strength: -2.16MHz, product: z0 z1}   # the hyperfine coupling A ms Iz ...
  - {strength: 1.08MHz, product: z1}       # ... and its part -A Iz / 2
  - {strength: -4.945MHz, product: z1 z1}  # quadrupole
  - {strength: -61.5kHz, product: z1}      # nuclear Zeeman: -3.077 MHz/T times the field

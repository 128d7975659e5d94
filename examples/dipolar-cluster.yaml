# Four electron spins 1/2 about 10 nm apart, with the field along z. They stand, in nm, at
# (0, 0, 0), (9, 0, 2), (2, 3, 11) and (-4, 8, 5).
#
# A pair at a distance r and an angle theta to the field has the strength
# 52.04 MHz nm^3 (1 - 3 cos^2 theta) / (2 r^3).
spins:
  - {spin: 1/2}
  - {spin: 1/2}
  - {spin: 1/2}
  - {spin: 1/2}
terms:
  - {strength: 28.52kHz, dipolar: [0, 1]}
  - {strength: -28.67kHz, dipolar: [0, 2]}
  - {strength: 6.91kHz, dipolar: [0, 3]}
  - {strength: -11.88kHz, dipolar: [1, 2]}
  - {strength: 6.14kHz, dipolar: [1, 3]}
  - {strength: -3.09kHz, dipolar: [2, 3]}

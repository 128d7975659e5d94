# An NV centre with one weakly coupled 13C nucleus, in 40 mT along the NV axis.
#
# Spin 0 is the transition between ms = 0 (up) and ms = -1 (down), so that ms = z0 - 1/2. The
# hyperfine coupling is ms (50 kHz Iz + 30 kHz Ix). The nucleus precesses at 428.3 kHz with ms = 0
# and at 479.2 kHz with ms = -1, so an echo train meets it with pulses 1.102 us apart.
spins:
  - {spin: 1/2}
  - {spin: 1/2, driven: false}
terms:
  - {strength: -428.3kHz, product: z1}  # nuclear Zeeman: -10.708 MHz/T times the field
  - {strength: 50kHz, product: z0 z1}
  - {strength: -25kHz, product: z1}
  - {strength: 30kHz, product: z0 x1}
  - {strength: -15kHz, product: x1}

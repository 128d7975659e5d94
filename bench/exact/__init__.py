"""Values from the definitions in docs/conventions.md, by mpmath. Nothing here imports baht."""

import mpmath

mpmath.mp.dps = 60

"""A cluster of dipolar spins, and a sequence as an expert would reduce it by hand.

Total Sz commutes with H0, and a 180° pulse only turns it over. So such pulses are moved past the
delays, and the sequence becomes a few legs that each end in one pulse that mixes Sz.
"""

import itertools
from typing import NamedTuple

import numpy as np

from bench.pulses import Pulse, rotation

SPINS = 8
DETUNING_HZ = 1e6
_RANDOM = np.random.default_rng(1)
COUPLINGS_HZ = {pair: _RANDOM.normal(0, 50e3) for pair in itertools.combinations(range(SPINS), 2)}
DISORDER_HZ = _RANDOM.normal(0, 200e3, SPINS)


class Leg(NamedTuple):
    # For each delay, whether the spins are turned over.
    flipped: tuple[bool, ...]
    # The ac signal adds this many taus of Sz.
    weight: int
    # Then come rotations about z and about y, in radians. The last leg needs none, since alpha is
    # the length of a vector.
    twist: float = 0
    tilt: float = 0


def legs(steps: list[float | Pulse]) -> list[Leg]:
    """For a sequence whose delays are single taus, with pulses between them."""
    found = []
    flipped: tuple[bool, ...] = ()
    pending, weight, sign = np.eye(2, dtype=complex), 0, -1
    for step in steps:
        if isinstance(step, Pulse):
            pending = rotation(step) @ pending
            continue
        p, q = pending[:, 0]
        if abs(p * q) > 1e-9:
            twist, tilt = -np.angle(p * q), 2 * np.arctan2(abs(q), abs(p))
            found.append(Leg(flipped, weight, round(twist, 13), round(tilt, 13)))
            rest = np.exp(0.5j * np.angle(p / q))
            pending, flipped, weight = np.diag([rest, rest.conjugate()]), (), 0
        flipped += (bool(abs(pending[0, 0]) < 0.5),)
        weight += -sign if flipped[-1] else sign
        sign = -sign
    return [*found, Leg(flipped, weight)]

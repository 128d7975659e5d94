"""Pulse sequences as plain numbers, for the peers."""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Matrices = NDArray[np.complex128]

SPIN = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]]) / 2


class Pulse(NamedTuple):
    angle_deg: float
    phase_deg: float


def read(notation: str) -> list[float | Pulse]:
    """Delays in taus, and pulses, from notation that has nothing else."""
    steps: list[float | Pulse] = []
    for word in notation.split():
        if delay := re.fullmatch(r"([\d.]*)tau", word):
            steps.append(float(delay[1] or 1))
        elif named := re.fullmatch(r"([\d.]+)(-?[xy])", word):
            steps.append(Pulse(float(named[1]), 90 * ["x", "y", "-x", "-y"].index(named[2])))
        else:
            angle, phase = word.split("@")
            steps.append(Pulse(float(angle), float(phase)))
    return steps


def random_pulses(count: int) -> list[Pulse]:
    return [Pulse(*pair) for pair in np.random.default_rng(1).uniform(0, 360, (count, 2)).tolist()]


def equally_spaced(pulses: list[Pulse]) -> str:
    """The notation for a tau before each pulse."""
    return " ".join(f"tau {angle}@{phase}" for angle, phase in pulses)


def rotation(pulse: Pulse) -> Matrices:
    angle, phase = np.radians(pulse)
    p, q = np.cos(angle / 2), -1j * np.exp(1j * phase) * np.sin(angle / 2)
    return np.array([[p, -np.conj(q)], [q, p]])

"""The paper's procedure in NumPy: the logarithm of U1 U0^dagger, with and without a small signal.

A tau comes before each pulse, the signal is ac, and the grid is of detunings by durations.
"""

import numpy as np

from bench.pulses import Pulse, rotation
from bench.timing import Values

# Epsilon times the duration. It leaves an error of about this size.
SIGNAL_TURNS = 1e-7
# Points at a time, so that the arrays stay in the cache.
BLOCK = 4096


def _blocks(grid: Values) -> list[Values]:
    return np.array_split(grid.ravel(), -(-grid.size // BLOCK))


def stacked(pulses: list[Pulse], detunings: Values, durations: Values) -> Values:
    """The procedure as printed, on stacks of 2 by 2 matrices."""
    rotations = [rotation(pulse) for pulse in pulses]
    rate = -1j * np.pi / len(pulses) * np.array([1, -1])

    def block(turns: Values) -> Values:
        propagators = []
        for signal in 0, SIGNAL_TURNS:
            delays = [np.exp(rate * (turns[:, None, None] + s * signal)) for s in (-1, 1)]
            total = np.eye(2, dtype=complex)
            for index, step in enumerate(rotations):
                total = (step * delays[index % 2]) @ total
            propagators.append(total)
        change = propagators[1] @ propagators[0].conj().swapaxes(-1, -2)
        phases = np.angle(np.linalg.eigvals(change))
        return np.asarray(np.ptp(phases, axis=-1) / (2 * np.pi * SIGNAL_TURNS))

    grid = np.outer(detunings, durations)
    return np.concatenate([block(turns) for turns in _blocks(grid)]).reshape(grid.shape)


def tuned(pulses: list[Pulse], detunings: Values, durations: Values) -> Values:
    """It carries only the first column of each propagator, takes one exponential a point, applies
    pulses by BLAS, works in place, and has the logarithm in closed form.
    """
    rotations = [rotation(pulse) for pulse in pulses]
    kick = np.exp(-1j * np.pi * SIGNAL_TURNS / len(pulses))
    signal = np.diag([kick, kick.conjugate()])
    kicked = [r @ (signal if i % 2 else signal.conj()) for i, r in enumerate(rotations)]

    def block(turns: Values) -> Values:
        phase = np.exp(-1j * np.pi / len(pulses) * turns)
        delay = np.stack([phase, phase.conj()])
        columns = []
        for steps in rotations, kicked:
            column, delayed = np.zeros_like(delay), np.empty_like(delay)
            column[0] = 1
            for step in steps:
                np.multiply(column, delay, out=delayed)
                np.matmul(step, delayed, out=column)
            columns.append(column)
        (a0, b0), (a1, b1) = columns
        a, b = a1 * a0.conj() + b1.conj() * b0, b1 * a0.conj() - a1.conj() * b0
        half_angle = np.arctan2(np.sqrt(a.imag**2 + b.real**2 + b.imag**2), a.real)
        return np.asarray(half_angle / (np.pi * SIGNAL_TURNS))

    grid = np.outer(detunings, durations)
    return np.concatenate([block(turns) for turns in _blocks(grid)]).reshape(grid.shape)

"""The coupling factor and the filter function, from matrix exponentials."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from mpmath import mp

from bench.pulses import SPIN, Pulse

# mpmath has no types.
Matrix = Any
Real = Any
Step = float | Pulse


@dataclass(frozen=True)
class Experiment:
    """Spins 1/2, with the keywords of the baht package. A `rabi` of None means ideal pulses."""

    steps: list[Step]
    detuning: float
    tau: float
    rabi: float | None = None
    angle_error: float = 0
    repeats: int = 1
    spins: int = 1
    dipolar: Mapping[tuple[int, int], float] = field(default_factory=dict)

    def seconds(self, step: Step) -> Real:
        if isinstance(step, Pulse):
            return mp.mpf(step.angle_deg) / 360 / self.rabi if self.rabi else mp.zero
        return mp.mpf(step) * self.tau

    def duration(self) -> Real:
        return self.repeats * mp.fsum(map(self.seconds, self.steps))

    def spin(self, axis: int, index: int | None = None) -> Matrix:
        """One spin's component, or the total."""
        matrix = mp.zeros(2**self.spins)
        for bit in range(self.spins) if index is None else [index]:
            for row in range(2**self.spins):
                for column in row, row ^ 1 << bit:
                    matrix[row, column] += complex(SPIN[axis, row >> bit & 1, column >> bit & 1])
        return matrix

    def exponent(self, step: Step) -> Matrix:
        """-2 pi i H t, without the signal."""
        static = self.detuning * self.spin(2)
        for (i, j), strength in self.dipolar.items():
            xx, yy, zz = (self.spin(axis, i) * self.spin(axis, j) for axis in range(3))
            static += strength * (2 * zz - xx - yy)
        turns = static * self.seconds(step)
        if isinstance(step, Pulse):
            phase = mp.radians(step.phase_deg)
            axis = mp.cos(phase) * self.spin(0) + mp.sin(phase) * self.spin(1)
            turns += axis * step.angle_deg * (mp.one + self.angle_error) / 360
        return -2j * mp.pi * turns

    def components(self, operator: Matrix) -> list[Real]:
        def trace(matrix: Matrix) -> Real:
            return mp.fsum(matrix[i, i] for i in range(matrix.rows))

        return [trace(operator * self.spin(k)) / trace(self.spin(2) ** 2) for k in range(3)]


def _signs(steps: list[Step], ac: bool) -> Iterator[int]:
    sign = 1
    for step in steps:
        if not ac:
            yield 1
        elif isinstance(step, Pulse):
            yield 0
        else:
            yield (sign := -sign)


def _product(experiment: Experiment, ac: bool, exponent: Callable[[Step, int], Matrix]) -> Matrix:
    """With ac, each delay must be a whole interval, and a repeated cycle have an even number."""
    factor = cache(lambda step, sign: mp.expm(exponent(step, sign)))
    total = 1
    for step, sign in zip(experiment.steps, _signs(experiment.steps, ac), strict=True):
        total = factor(step, sign) * total
    return total**experiment.repeats


def coupling(experiment: Experiment, ac: bool, epsilon: float | None = None) -> list[Real]:
    """The vector a by the paper's procedure. With no epsilon, epsilon t = 1e-25 is the limit."""
    duration = experiment.duration()
    signal = mp.mpf("1e-25") / duration if epsilon is None else mp.mpf(epsilon)

    def propagator(strength: Real) -> Matrix:
        rate = -2j * mp.pi * strength * experiment.spin(2)
        return _product(
            experiment,
            ac,
            lambda step, sign: experiment.exponent(step) + sign * experiment.seconds(step) * rate,
        )

    change = mp.logm(propagator(signal) * propagator(0).H)
    return [a.real for a in experiment.components(1j * change / (2 * mp.pi * duration * signal))]


def filter_s2(experiment: Experiment, frequency: float) -> Real:
    """With A = -2 pi i H, the exponential of [[A, Sz], [0, A + 2 pi i f]] t has the integral of
    U(t, u) Sz exp(2 pi i f u) U(u, 0) in its corner.
    """
    size = 2**experiment.spins

    def exponent(step: Step, _: int) -> Matrix:
        seconds, block = experiment.seconds(step), mp.zeros(2 * size)
        block[:size, :size] = block[size:, size:] = experiment.exponent(step)
        block[size:, size:] += 2j * mp.pi * frequency * seconds * mp.eye(size)
        block[:size, size:] = seconds * experiment.spin(2)
        return block

    total = _product(experiment, False, exponent)
    return mp.norm(experiment.components(total[:size, size:] * total[:size, :size].H)) ** 2

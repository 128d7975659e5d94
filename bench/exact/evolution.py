"""The coupling factor and the filter function, from matrix exponentials."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise

from mpmath import mp

from bench.exact.spins import Matrix, System, dipolar_terms, trace
from bench.exact.spins import Real as Real
from bench.pulses import Pulse

Step = float | Pulse


@dataclass(frozen=True)
class Experiment:
    """With the keywords of the baht package. A `rabi` of None means ideal pulses. Without a
    `system` it has `spins` spins 1/2, with `dipolar` couplings.
    """

    steps: list[Step]
    detuning: float
    tau: float
    rabi: float | None = None
    angle_error: float = 0
    repeats: int = 1
    spins: int = 1
    dipolar: Mapping[tuple[int, int], float] = field(default_factory=dict)
    system: System | None = None

    def seconds(self, step: Step) -> Real:
        if isinstance(step, Pulse):
            return mp.mpf(step.angle_deg) / 360 / self.rabi if self.rabi else mp.zero
        return mp.mpf(step) * self.tau

    def duration(self) -> Real:
        return self.repeats * mp.fsum(map(self.seconds, self.steps))

    def spin_system(self) -> System:
        terms = [term for pair, hz in self.dipolar.items() for term in dipolar_terms(*pair, hz)]
        return self.system or System((0.5,) * self.spins, terms=tuple(terms))

    def spin(self, axis: int) -> Matrix:
        return self.spin_system().total(axis)

    def exponent(self, step: Step, scale: Real = 1) -> Matrix:
        """-2 pi i H t, without the signal, and with H0 multiplied by `scale`."""
        turns = 0 * self.spin(2)
        if seconds := self.seconds(step):
            static = self.detuning * self.spin(2) + self.spin_system().hamiltonian()
            turns += static * (scale * seconds)
        if isinstance(step, Pulse):
            phase = mp.radians(step.phase_deg)
            axis = mp.cos(phase) * self.spin(0) + mp.sin(phase) * self.spin(1)
            turns += axis * step.angle_deg * (mp.one + self.angle_error) / 360
        return -2j * mp.pi * turns

    def components(self, operator: Matrix) -> list[Real]:
        return [trace(operator * self.spin(k)) / trace(self.spin(2) ** 2) for k in range(3)]


def _ac_signs(steps: list[Step], first: int) -> tuple[list[int], int]:
    """The signs of one cycle, and that of the first interval in the next."""
    signs, sign = [], first
    for step, following in pairwise([*steps, steps[0]]):
        signs.append(0 if isinstance(step, Pulse) else sign)
        if isinstance(following, Pulse) and not isinstance(step, Pulse):
            sign = -sign
    return signs, sign


def _product(experiment: Experiment, ac: bool, factor: Callable[[Step, int], Matrix]) -> Matrix:
    """Of `factor(step, sign)` over all repeats. No delay or angle may be 0."""
    factor = cache(factor)

    def cycle(signs: list[int]) -> Matrix:
        total = 1
        for step, sign in zip(experiment.steps, signs, strict=True):
            total = factor(step, sign) * total
        return total

    signs, after = _ac_signs(experiment.steps, -1) if ac else ([1] * len(experiment.steps), -1)
    first = cycle(signs)
    if after == -1 or experiment.repeats == 1:
        return first**experiment.repeats
    pairs, odd = divmod(experiment.repeats, 2)
    return first**odd * (cycle([-sign for sign in signs]) * first) ** pairs


@cache
def _exponential(entries: tuple[tuple[Real, ...], ...], _precision: int) -> Matrix:
    return mp.expm(mp.matrix(entries))


def exponential(matrix: Matrix) -> Matrix:
    """The same few pulses come up again and again, so results are kept."""
    return _exponential(tuple(map(tuple, matrix.tolist())), mp.prec)


def logarithm(matrix: Matrix) -> Matrix:
    """The principal one. Near the identity, Mercator's series is quicker than mp.logm."""
    fall = mp.eye(matrix.rows) - matrix
    size = mp.mnorm(fall, 1)
    if size > 0.25:
        return mp.logm(matrix)
    total, power, n = -fall, fall, 1
    while size**n > mp.eps:
        n += 1
        power *= fall
        total -= power / n
    return total


def propagator(
    experiment: Experiment, ac: bool = False, epsilon: Real = 0, scale: Real = 1
) -> Matrix:
    rate = -2j * mp.pi * epsilon * experiment.spin(2)
    return _product(
        experiment,
        ac,
        lambda step, sign: exponential(
            experiment.exponent(step, scale) + sign * experiment.seconds(step) * rate
        ),
    )


def signal_hamiltonian(
    experiment: Experiment, ac: bool, epsilon: float | None = None, scale: Real = 1
) -> Matrix:
    """H_epsilon / epsilon, as in the paper. With no epsilon, epsilon t = 1e-25 is the limit."""
    duration = experiment.duration()
    signal = mp.mpf("1e-25") / duration if epsilon is None else mp.mpf(epsilon)
    change = propagator(experiment, ac, signal, scale) * propagator(experiment, scale=scale).H
    return 1j * logarithm(change) / (2 * mp.pi * duration * signal)


def coupling(experiment: Experiment, ac: bool, epsilon: float | None = None) -> list[Real]:
    """The vector a."""
    return [a.real for a in experiment.components(signal_hamiltonian(experiment, ac, epsilon))]


def sine_coupling(experiment: Experiment, frequency: float) -> list[Real]:
    """The vector c(f), up to a common phase.

    With A = -2 pi i H, the exponential of [[A, Sz], [0, A + 2 pi i f]] t has the integral of
    U(t, u) Sz exp(2 pi i f u) U(u, 0) in its corner.
    """
    size = experiment.spin(2).rows

    def factor(step: Step, _: int) -> Matrix:
        seconds, block = experiment.seconds(step), mp.zeros(2 * size)
        block[:size, :size] = block[size:, size:] = experiment.exponent(step)
        block[size:, size:] += 2j * mp.pi * frequency * seconds * mp.eye(size)
        block[:size, size:] = seconds * experiment.spin(2)
        return exponential(block)

    total = _product(experiment, False, factor)
    return experiment.components(
        total[:size, size:] * total[:size, :size].H / experiment.duration()
    )


def filter_s2(experiment: Experiment, frequency: float) -> Real:
    return (experiment.duration() * mp.norm(sine_coupling(experiment, frequency))) ** 2

"""The Magnus terms of any system and any pulses, from Cauchy's formula in the scale of H0."""

from mpmath import mp

from bench.exact.evolution import Experiment, logarithm, propagator
from bench.exact.spins import Matrix


def magnus_terms(experiment: Experiment, order: int) -> list[Matrix]:
    """The terms in Hz, for each order from 0.

    The series converges while the norm integral is below pi. On a circle of 1/1000 of that radius,
    n points leave an error of 1000^-n, and each order costs three digits.
    """
    points = 2 * max(order // 2 + 1, 5)
    with mp.workdps(30 + 3 * order):
        static = experiment.detuning * experiment.spin(2) + experiment.spin_system().hamiltonian()
        duration = experiment.duration()
        radius = 1 / (2000 * mp.mnorm(static, 1) * duration)
        undo = propagator(experiment, scale=0).H
        terms = [0 * static] * (order + 1)
        # The conjugate of a scale gives the adjoint of its value, so half the circle is enough.
        for k in range(points // 2):
            scale = radius * mp.expjpi(mp.mpf(2 * k + 1) / points)
            value = 1j * logarithm(undo * propagator(experiment, scale=scale))
            terms = [term + value / scale**m for m, term in enumerate(terms)]
        return [(term + term.H) / (2 * mp.pi * duration * points) for term in terms]

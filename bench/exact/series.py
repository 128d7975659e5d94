"""The Magnus terms of one spin 1/2 under ideal pulses, and their radius, from power series in the
scale of H0.
"""

import numpy as np
from mpmath import mp

from bench.exact.evolution import Experiment, Real, exponential
from bench.pulses import Pulse

Series = list[Real]


def _times(first: Series, second: Series) -> Series:
    return [mp.fdot(first[: n + 1], second[n::-1]) for n in range(len(first))]


def _column(experiment: Experiment, order: int) -> tuple[Series, Series]:
    """The first column of U(0)^dagger U(scale)."""
    a, b = [mp.one] + [mp.zero] * order, [mp.zero] * (order + 1)
    for step in experiment.steps:
        exponent = experiment.exponent(step)
        if isinstance(step, Pulse):
            a, b = (exponential(exponent) * mp.matrix([a, b])).tolist()
        else:
            a, b = (
                _times(part, [exponent[i, i] ** n / mp.factorial(n) for n in range(order + 1)])
                for i, part in enumerate((a, b))
            )
    inverse = mp.matrix([[mp.conj(a[0]), mp.conj(b[0])], [-b[0], a[0]]])
    a, b = (inverse * mp.matrix([a, b])).tolist()
    return a, b


def magnus(experiment: Experiment, order: int) -> list[list[Real]]:
    """x, y and z in Hz, for each order from 0.

    U = cos(theta) - i sin(theta) n.sigma, and theta / sin(theta) is the sum over k of
    (1 - cos(theta))^k k! / (2k + 1)!!. That sum cancels, so it gets twice the digits.
    """
    with mp.workdps(2 * mp.dps):
        a, b = _column(experiment, order)
        fall = [mp.zero] + [-term.real for term in a[1:]]
        ratio = [mp.zero] * (order + 1)
        for k in range(order // 2, -1, -1):
            ratio = _times(ratio, fall)
            ratio[0] += mp.factorial(k) / mp.fac2(2 * k + 1)
        ratio = [term / (mp.pi * experiment.duration()) for term in ratio]
        sines = [-term.imag for term in b], [term.real for term in b], [-term.imag for term in a]
        return [list(term) for term in zip(*(_times(ratio, sine) for sine in sines), strict=True)]


def radius_s(experiment: Experiment) -> Real:
    """For a short sequence whose nearest singularity is the nearest root of cos(theta) = -1, at a
    scale of about 1.
    """
    a, _ = _column(experiment, 100)
    polynomial = [term.real for term in reversed(a)]
    polynomial[-1] += 1
    seed = min(np.roots([float(term) for term in polynomial[-31:]]), key=abs)
    root = mp.findroot(lambda scale: mp.polyval(polynomial, scale), (seed, 1.001 * seed))
    return abs(root) * experiment.duration()

"""The operators of a spin system, as docs/systems.md defines them."""

from dataclasses import dataclass
from functools import cache
from math import prod
from typing import Any

from mpmath import mp

# mpmath has no types.
Matrix = Any
Real = Any
# A spin's index, and an axis from 0 to 2.
Factor = tuple[int, int]
# A strength in Hz, times a product of factors.
Term = tuple[Real, tuple[Factor, ...]]


@dataclass(frozen=True)
class System:
    spins: tuple[float, ...] = (0.5,)
    undriven: tuple[int, ...] = ()
    terms: tuple[Term, ...] = ()

    def total(self, axis: int) -> Matrix:
        """One component, summed over the driven spins."""
        return _total(self, axis, mp.prec)

    def hamiltonian(self) -> Matrix:
        return _hamiltonian(self, mp.prec)


def dipolar_terms(first: int, second: int, strength: Real) -> list[Term]:
    """3 Sz Sz - S.S"""
    return [(strength * n, ((first, axis), (second, axis))) for axis, n in enumerate((-1, -1, 2))]


# These are kept for each working precision, so a caller must not change them in place.
@cache
def _total(system: System, axis: int, precision: int) -> Matrix:
    driven = (index for index in range(len(system.spins)) if index not in system.undriven)
    return sum(_component(system.spins, index, axis, precision) for index in driven)


@cache
def _hamiltonian(system: System, precision: int) -> Matrix:
    matrix = 0 * system.total(2)
    for strength, factors in system.terms:
        matrix += strength * prod(_component(system.spins, *each, precision) for each in factors)
    return matrix


@cache
def _component(spins: tuple[float, ...], index: int, axis: int, _precision: int) -> Matrix:
    levels = [round(2 * spin) + 1 for spin in spins]
    spin, stride, size = mp.mpf(spins[index]), prod(levels[index + 1 :]), prod(levels)
    along, raising = mp.zeros(size), mp.zeros(size)
    for state in range(size):
        along[state, state] = m = spin - state // stride % levels[index]
        if m < spin:
            raising[state - stride, state] = mp.sqrt(spin * (spin + 1) - m * (m + 1))
    return ((raising + raising.T) / 2, (raising - raising.T) / 2j, along)[axis]


def trace(matrix: Matrix) -> Real:
    return mp.fsum(matrix[i, i] for i in range(matrix.rows))


def eigenvalues(hermitian: Matrix) -> list[Real]:
    return list(mp.eighe((hermitian + hermitian.H) / 2, eigvals_only=True))

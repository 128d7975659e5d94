"""The paper's procedure in Numba, over the detuning, for ideal or finite pulses.

A tau comes before each pulse, and the signal is ac, so U0 and U1 share each pulse. A matrix of
SU(2) is held as its first column.
"""

import math
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np

from bench.peers.numpy_procedure import SIGNAL_TURNS
from bench.pulses import Matrices, Pulse
from bench.timing import Values

Function = TypeVar("Function", bound=Callable[..., Any])
Column = tuple[complex, complex]
# Points at a time in `_in_lanes`, whose work then fits the first cache.
LANES = 128


def _compiled(**options: object) -> Callable[[Function], Function]:
    return cast(Any, numba.njit(fastmath=True, error_model="numpy", **options))  # type: ignore


@_compiled(forceinline=True)
def _cis(angle: float) -> complex:
    return complex(math.cos(angle), math.sin(angle))


@_compiled(forceinline=True)
def _advance(a: complex, b: complex, delay: complex, p: complex, q: complex) -> Column:
    """The column (a, b) after a delay and then the pulse (p, q)."""
    a, b = a * delay, b * delay.conjugate()
    return p * a - q.conjugate() * b, q * a + p.conjugate() * b


@_compiled(forceinline=True)
def _finite_pulse(half_turn: complex, axis: complex, along: float, across: float) -> Column:
    """`along` and `across` are the parts of the field's direction along z and along the drive."""
    sine = half_turn.imag * across
    p = complex(half_turn.real, -half_turn.imag * along)
    return p, complex(axis.imag * sine, -axis.real * sine)


@_compiled(forceinline=True)
def _alpha(a0: complex, b0: complex, a1: complex, b1: complex) -> float:
    a, b = a1 * a0.conjugate() + b1.conjugate() * b0, b1 * a0.conjugate() - a1.conjugate() * b0
    sine = math.sqrt(a.imag**2 + b.real**2 + b.imag**2)
    return math.atan2(sine, a.real) / (math.pi * SIGNAL_TURNS)


@_compiled(parallel=True)
def _by_point(
    ideal: Matrices, angles: Values, axes: Matrices, kick: complex, turns: Values, drive: float
) -> Values:
    alphas = np.empty_like(turns)
    for i in numba.prange(len(turns)):
        delay = _cis(-math.pi * turns[i])
        a0, b0, a1, b1 = 1 + 0j, 0j, 1 + 0j, 0j
        if drive == 0:
            for k in range(len(angles)):
                a0, b0 = _advance(a0, b0, delay, ideal[k, 0], ideal[k, 1])
                a1, b1 = _advance(a1, b1, delay, ideal[k, 2], ideal[k, 3])
        else:
            field = math.sqrt(drive**2 + turns[i] ** 2)
            along, across, stretch = turns[i] / field, drive / field, field / drive / 2
            kicked, other = delay * kick.conjugate(), delay * kick
            for k in range(len(angles)):
                p, q = _finite_pulse(_cis(angles[k] * stretch), axes[k], along, across)
                a0, b0 = _advance(a0, b0, delay, p, q)
                a1, b1 = _advance(a1, b1, kicked, p, q)
                kicked, other = other, kicked
        alphas[i] = _alpha(a0, b0, a1, b1)
    return alphas


# The rows of `_in_lanes`'s work. With fixed offsets in one array, the compiler sees no aliasing.
A0, B0, A1, B1, DELAY, TILT, HALF_TURN, END = range(0, 16 * LANES, 2 * LANES)


@_compiled(forceinline=True)
def _get(work: Values, place: int) -> complex:
    return complex(work[place], work[place + LANES])


@_compiled(forceinline=True)
def _put(work: Values, place: int, value: complex) -> None:
    work[place], work[place + LANES] = value.real, value.imag


@_compiled(forceinline=True)
def _advance_lane(work: Values, place: int, delay: complex, p: complex, q: complex) -> None:
    a, b = _advance(_get(work, place), _get(work, place + B0), delay, p, q)
    _put(work, place, a)
    _put(work, place + B0, b)


@_compiled()
def _block(
    ideal: Matrices, angles: Values, axes: Matrices, kick: complex, turns: Values, drive: float
) -> Values:
    work = np.zeros(END)
    stretch = np.zeros(LANES)
    for j in range(len(turns)):
        work[A0 + j] = work[A1 + j] = 1
        _put(work, DELAY + j, _cis(-math.pi * turns[j]))
    if drive == 0:
        for k in range(len(angles)):
            p0, q0, p1, q1 = ideal[k, 0], ideal[k, 1], ideal[k, 2], ideal[k, 3]
            for j in range(LANES):
                _advance_lane(work, A0 + j, _get(work, DELAY + j), p0, q0)
            for j in range(LANES):
                _advance_lane(work, A1 + j, _get(work, DELAY + j), p1, q1)
    else:
        for j in range(len(turns)):
            field = math.sqrt(drive**2 + turns[j] ** 2)
            _put(work, TILT + j, complex(turns[j] / field, drive / field))
            stretch[j] = field / drive / 2
        for k in range(len(angles)):
            angle, axis, kick = angles[k], axes[k], kick.conjugate()
            for j in range(LANES):
                _put(work, HALF_TURN + j, _cis(angle * stretch[j]))
            for j in range(LANES):
                delay, tilt = _get(work, DELAY + j), _get(work, TILT + j)
                p, q = _finite_pulse(_get(work, HALF_TURN + j), axis, tilt.real, tilt.imag)
                _advance_lane(work, A0 + j, delay, p, q)
                _advance_lane(work, A1 + j, delay * kick, p, q)
    for j in range(len(turns)):
        a0, b0 = _get(work, A0 + j), _get(work, B0 + j)
        work[j] = _alpha(a0, b0, _get(work, A1 + j), _get(work, B1 + j))
    return work[: len(turns)]


@_compiled(parallel=True)
def _in_lanes(
    ideal: Matrices, angles: Values, axes: Matrices, kick: complex, turns: Values, drive: float
) -> Values:
    alphas = np.empty_like(turns)
    for block in numba.prange((len(turns) + LANES - 1) // LANES):
        part = slice(block * LANES, (block + 1) * LANES)
        alphas[part] = _block(ideal, angles, axes, kick, turns[part], drive)
    return alphas


def alphas(
    pulses: list[Pulse], detunings: tuple[float, float, int], tau: float, rabi: float, lanes: bool
) -> Values:
    """`rabi` is 0 for ideal pulses. With `lanes` the points make the inner loop, which the compiler
    vectorises; otherwise each point's arithmetic stays in registers.
    """
    angles, phases = np.radians(pulses).T.copy()
    axes = np.exp(1j * phases)
    duration = len(pulses) * tau + (angles.sum() / (2 * np.pi * rabi) if rabi else 0)
    kick = np.exp(-1j * np.pi * SIGNAL_TURNS * tau / duration)
    # An ideal pulse takes in the signal of the delay before it.
    p, q = np.cos(angles / 2), -1j * axes * np.sin(angles / 2)
    kicks = np.resize([kick.conjugate(), kick], len(pulses))
    ideal = np.stack([p, q, p * kicks, q * kicks], axis=1)
    start, stop, count = detunings
    turns = np.linspace(start * tau, stop * tau, count)
    return (_in_lanes if lanes else _by_point)(ideal, angles, axes, kick, turns, rabi * tau)

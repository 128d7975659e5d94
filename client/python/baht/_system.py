"""The ways to give spins and their state."""

import json
import os
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np

from baht._errors import InvalidInput
from baht._schema import Fields
from baht._values import FileLike, MatrixLike, complexes, file, matrix, packed, real, refusal, whole

# Strengths by product, such as "z0 z1" or "+0 -1", or by dipolar pair, such as (0, 1).
Terms = Mapping[str, float] | Mapping[tuple[int, int], float] | Mapping[Any, float]


@dataclass(frozen=True)
class Spin:
    """Unless told otherwise a spin is driven, if no channel turns it as a whole."""

    spin: float
    driven: bool | None = None


@dataclass(frozen=True)
class Channel:
    """A drive of its own for some spins, or for the transition between two values of m."""

    name: str
    spins: Sequence[int]
    _: KW_ONLY
    transition: tuple[float, float] | None = None
    rabi_hz: float | None = None
    detuning_hz: float = 0


@dataclass(frozen=True)
class System:
    """Spins whose static Hamiltonian is detuning * Sz + terms + matrix, in Hz.

    With no `spins`, they follow from a QuTiP matrix's dims; otherwise there is one, as large as
    the matrices make it. `signal` takes the place of Sz in the signal.
    """

    spins: Sequence[float | Spin] = ()
    _: KW_ONLY
    terms: Terms = field(default_factory=dict)
    matrix: MatrixLike | None = None
    signal: Terms | MatrixLike | None = None
    channels: Sequence[Channel] = ()


SystemLike = System | Mapping[str, Any] | FileLike | str | MatrixLike


def _terms(terms: Terms) -> list[Fields]:
    listed = []
    for key, strength in terms.items():
        term: Fields = {"strength": real(strength, f"the strength of {key!r}")}
        if isinstance(key, str):
            term["product"] = key
        elif isinstance(key, tuple) and len(key) == 2:
            first, second = (whole(index, "a spin's number", 0) for index in key)
            term["dipolar"] = {"first": first, "second": second}
        else:
            raise refusal("a term", key, "a product such as 'z0 z1', or a pair such as (0, 1)")
        listed.append(term)
    return listed


def _channel(channel: Channel) -> Fields:
    fields: Fields = {
        "name": channel.name,
        "spins": [whole(index, "a spin's number", 0) for index in channel.spins],
        "detuning_hz": real(channel.detuning_hz, "a Channel's detuning_hz"),
    }
    if channel.transition is not None:
        fields["transition"] = packed(channel.transition, "a Channel's transition")
    if channel.rabi_hz is not None:
        fields["rabi_hz"] = real(channel.rabi_hz, "a Channel's rabi_hz")
    return fields


def _spins_of(*operators: Any) -> list[float]:
    for operator in operators:
        if hasattr(operator, "full") and hasattr(operator, "dims"):
            return [(real(side, "an entry of dims") - 1) / 2 for side in operator.dims[0]]
    return []


def _spins(system: System) -> Fields:
    given = list(system.spins) or _spins_of(system.matrix, system.signal)
    spins = [spin if isinstance(spin, Spin) else Spin(spin) for spin in given]
    fields: Fields = {
        "spins": [{"spin": real(spin.spin, "a spin"), "driven": spin.driven} for spin in spins],
        "hamiltonian": {"terms": _terms(system.terms)},
        "channels": [_channel(channel) for channel in system.channels],
    }
    if system.matrix is not None:
        fields["hamiltonian"]["matrix"] = matrix(system.matrix, "the system's matrix")
    if isinstance(system.signal, Mapping):
        fields["signal"] = {"terms": _terms(system.signal)}
    elif system.signal is not None:
        fields["signal"] = {"matrix": matrix(system.signal, "the system's signal")}
    return fields


def _plain(value: Any) -> Any:
    """What a system file has in the place of a value that JSON lacks."""
    if isinstance(value, complex | Fraction):
        return str(value)
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    return complexes(value, "a value in the system").tolist()


def system_fields(system: SystemLike) -> Fields:
    if isinstance(system, str | bytes | os.PathLike):
        return {"file": file(system, "system")}
    if isinstance(system, Mapping):
        content = json.dumps(dict(system), default=_plain, ensure_ascii=False).encode()
        return {"file": {"content": content, "name": "system"}}
    return {"spins": _spins(system if isinstance(system, System) else System(matrix=system))}


def state_fields(state: str | MatrixLike) -> Fields:
    if isinstance(state, str):
        return {"text": state}
    array = complexes(state, "state")
    if array.ndim == 1 or (array.ndim == 2 and array.shape[1] == 1):
        if array.size > 1024:
            raise InvalidInput(f"state has {array.size} entries, past the limit of 1024")
        array = np.outer(array, array.conj())
    return {"density_matrix": matrix(array, "state")}

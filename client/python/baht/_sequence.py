"""The ways to give a sequence."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np
from numpy.typing import ArrayLike

from baht._errors import InvalidInput
from baht._schema import Fields
from baht._values import MOST_EXACT, FileLike, MatrixLike, file, matrix, real, reals, refusal, whole

# Protobuf reads messages 100 deep, and a group takes two levels.
MOST_NESTING = 40


@dataclass(frozen=True)
class Pulse:
    """A rotation about an axis in the xy plane. Phases of 0 and 90 degrees are x and y."""

    angle_deg: float
    phase_deg: float = 0
    channel: str = ""


@dataclass(frozen=True)
class ZRotation:
    """A change of phase, which takes no time."""

    angle_deg: float
    channel: str = ""


@dataclass(frozen=True, kw_only=True)
class Delay:
    """Free evolution for taus * tau + seconds."""

    taus: float = 0
    seconds: float = 0


@dataclass(frozen=True, kw_only=True)
class Segment:
    """A constant drive, and a control field along z, for taus * tau + seconds."""

    taus: float = 0
    seconds: float = 0
    rabi_hz: float = 0
    phase_deg: float = 0
    z_hz: float = 0
    channel: str = ""


@dataclass(frozen=True)
class Unitary:
    """A matrix of the system's dimension, applied in no time."""

    matrix: MatrixLike


@dataclass(frozen=True)
class Group:
    """Steps that run `count` times."""

    steps: "Sequence[Step]"
    count: int


@dataclass(frozen=True)
class Frames:
    """Toggling frames: a row (x, y, z) of `fields` for each, lasting taus * tau + seconds.

    A length is one number for all frames, or one for each; with neither, each lasts one tau.
    The fields multiply the detuning, unless they are `in_hz`. `signals` has the signal's
    direction in each frame, which is otherwise along the field.
    """

    fields: ArrayLike
    _: KW_ONLY
    taus: ArrayLike | None = None
    seconds: ArrayLike | None = None
    signals: ArrayLike | None = None
    in_hz: bool = False


Step = Pulse | ZRotation | Delay | Segment | Unitary | Group
SequenceLike = str | FileLike | Sequence[Step] | Group | Frames


def _numbers(step: Step, *names: str) -> Fields:
    kind = type(step).__name__
    return {name: real(getattr(step, name), f"a {kind}'s {name}") for name in names}


def _step(step: Step, depth: int) -> Fields:
    match step:
        case Pulse():
            return {"pulse": _numbers(step, "angle_deg", "phase_deg") | {"channel": step.channel}}
        case ZRotation():
            return {"z_rotation": _numbers(step, "angle_deg") | {"channel": step.channel}}
        case Delay():
            return {"delay": _numbers(step, "taus", "seconds")}
        case Segment():
            rest = {"length": _numbers(step, "taus", "seconds"), "channel": step.channel}
            return {"segment": _numbers(step, "rabi_hz", "phase_deg", "z_hz") | rest}
        case Unitary():
            return {"unitary": matrix(step.matrix, "a Unitary's matrix")}
        case Group():
            if depth == MOST_NESTING:
                raise InvalidInput(f"groups are nested past the limit of {MOST_NESTING}")
            steps = [_step(inner, depth + 1) for inner in step.steps]
            return {"group": {"steps": steps, "count": whole(step.count, "count", most=MOST_EXACT)}}
    raise refusal("a step", step, "a Pulse, ZRotation, Delay, Segment, Unitary or Group")


def _vectors(rows: ArrayLike, name: str) -> list[Fields]:
    array = reals(rows, name)
    if array.ndim != 2 or array.shape[1] != 3:
        raise InvalidInput(f"{name} has the shape {array.shape}; it must be (frames, 3)")
    return [{"x": x, "y": y, "z": z} for x, y, z in array.tolist()]


def _frames(given: Frames) -> Fields:
    frames: list[Fields] = [{"field": v, "length": {}} for v in _vectors(given.fields, "fields")]
    taus = 1 if given.taus is None and given.seconds is None else given.taus
    for name, length in (("taus", taus), ("seconds", given.seconds)):
        lengths = reals(0 if length is None else length, name)
        if lengths.shape not in ((), (len(frames),)):
            raise refusal(name, length, f"one number, or one for each of {len(frames)} frames")
        for frame, value in zip(frames, np.broadcast_to(lengths, len(frames)), strict=True):
            frame["length"][name] = float(value)
    if given.signals is not None:
        signals = _vectors(given.signals, "signals")
        if len(signals) != len(frames):
            raise InvalidInput(f"signals has {len(signals)} rows, but fields has {len(frames)}")
        for frame, signal in zip(frames, signals, strict=True):
            frame["signal"] = signal
    return {"frames": frames, "in_hz": bool(given.in_hz)}


def sequence_fields(sequence: SequenceLike) -> Fields:
    if isinstance(sequence, str):
        return {"text": sequence}
    if isinstance(sequence, bytes | os.PathLike):
        return {"file": file(sequence, "sequence")}
    if isinstance(sequence, Frames):
        return {"frames": _frames(sequence)}
    steps = sequence if isinstance(sequence, Iterable) else [sequence]
    return {"steps": {"steps": [_step(step, 0) for step in steps]}}

"""Checks a keyword's value, and puts it in the form of its field. _keywords.py says which is used.

An encoder takes the value, and the keyword's name for its refusals.
"""

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from baht._schema import Fields, choices
from baht._system import state_fields, system_fields
from baht._values import MOST_EXACT, file, reals, refusal, whole
from baht._values import packed as packed
from baht._values import real as real

Encoder = Callable[[Any, str], Any]
SIGNS = {"+": 1, "+1": 1, "1": 1, "-": -1, "-1": -1, "0": 0}


@dataclass(frozen=True)
class Keyword:
    """The field at `path` in a request. The last three are as in the proto's FlagOptions."""

    path: str
    encode: Encoder
    sweepable: bool = False
    in_band: bool = False
    adds_column: str = ""


@dataclass(frozen=True)
class Signature:
    """What one call takes."""

    keywords: dict[str, Keyword]
    # These fill no field.
    own_keywords: list[str]
    # The axis that a result has besides the swept ones. It may be empty.
    row_axis: str


def text(value: Any, name: str) -> str:
    if not isinstance(value, str):
        raise refusal(name, value, "a string")
    return value


def word(value: Any, name: str) -> str:
    return text(value, name).strip().lower()


def words(value: Any, name: str) -> list[str]:
    items = value.split(",") if isinstance(value, str) else value
    # The keyword is a plural, such as "columns".
    one = f"a {name.removesuffix('s')}'s name"
    if not isinstance(items, Iterable):
        raise refusal(name, value, f"{one}, or a list of them")
    return [word(item, one) for item in items]


def integer(*, least: int, bits: int) -> Encoder:
    return lambda value, name: whole(value, name, least, min(2**bits - 1, MOST_EXACT))


def integers(*, least: int, bits: int) -> Encoder:
    one = integer(least=least, bits=bits)
    return lambda value, name: [
        one(item, name) for item in np.frombuffer(packed(value, name)[0], "<f8").tolist()
    ]


def switch(value: Any, name: str) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise refusal(name, value, "True or False")
    return bool(value)


def choice(enum: str) -> Encoder:
    def encode(value: Any, name: str) -> int:
        typed = word(value, name).replace("center", "centre").replace("_", "-")
        number = choices(enum).get(typed)
        if number is None:
            raise refusal(name, value, " or ".join(map(repr, choices(enum))))
        return number

    return encode


def signal(value: Any, name: str) -> Fields:
    signs: list[Any]
    if isinstance(value, str):
        typed = word(value, name).replace("\N{MINUS SIGN}", "-")
        if typed in choices("Waveform"):
            return {"waveform": choices("Waveform")[typed]}
        signs = [SIGNS.get(item.strip()) for item in typed.split(",")]
    else:
        signs = np.atleast_1d(reals(value, name)).tolist()
    if not signs or any(sign not in (-1, 0, 1) for sign in signs):
        raise refusal(name, value, "'dc', 'ac', 'sine', or -1, 0 or 1 for each interval")
    return {"signs": [int(sign) for sign in signs]}


def noise(value: Any, name: str) -> Fields:
    if isinstance(value, str | bytes | os.PathLike):
        return text_or_file_message(value, name)
    if not isinstance(value, tuple) or len(value) != 2:
        raise refusal(name, value, "text, a Path, or a tuple (frequencies, densities)")
    names = "frequencies_hz", "densities_hz2_per_hz"
    return {"table": {key: packed(row, key) for key, row in zip(names, value, strict=True)}}


def notations(value: Any, name: str) -> list[str]:
    array = np.asarray(value, object)
    if array.ndim > 1 or not all(isinstance(item, str) for item in array.flat):
        raise refusal(name, value, "sequences in notation")
    return list(array.flat)


def system(value: Any, name: str) -> Fields:
    return system_fields(value)


def state(value: Any, name: str) -> Fields:
    return state_fields(value)


def text_message(value: Any, name: str) -> Fields:
    return {"text": text(value, name)}


def path_or_bytes(value: Any, name: str) -> Fields:
    if not isinstance(value, str | bytes | os.PathLike):
        raise refusal(name, value, "a path, or a file's bytes")
    return file(value, name)


def file_message(value: Any, name: str) -> Fields:
    return {"file": path_or_bytes(value, name)}


def text_or_file_message(value: Any, name: str) -> Fields:
    is_text = isinstance(value, str) and not os.path.isfile(value)
    return (text_message if is_text else file_message)(value, name)

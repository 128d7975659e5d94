"""Checks numbers, matrices and files, and puts them in the form that messages take."""

import os
from pathlib import Path
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from baht._errors import InvalidInput
from baht._schema import Fields

MOST_FILE_BYTES = 63 << 20
# Past this, a double no longer tells whole numbers apart.
MOST_EXACT = 2**53 - 1


class QuantumObject(Protocol):
    """Such as QuTiP's Qobj."""

    def full(self) -> Any: ...


MatrixLike = ArrayLike | QuantumObject
FileLike = os.PathLike[str] | bytes


def refusal(name: str, value: object, rule: str) -> InvalidInput:
    shown = repr(value)
    return InvalidInput(f"{name} is {shown[:80]}{'...' * (len(shown) > 80)}; it must be {rule}")


def _array(value: Any, name: str, kinds: str, rule: str) -> NDArray[Any]:
    # NumPy would drop the unit of a Pint or Astropy quantity, and a mask.
    if hasattr(value, "magnitude") or hasattr(value, "unit") or hasattr(value, "filled"):
        raise refusal(name, value, f"{rule}, with no unit or mask attached")
    try:
        array = np.asarray(value)
    except ValueError:
        raise refusal(name, value, rule) from None
    if array.dtype.kind not in kinds:
        raise refusal(name, value, rule)
    return array


def reals(value: Any, name: str) -> NDArray[np.float64]:
    """A copy, as little-endian doubles."""
    return _array(value, name, "iuf", "real and in SI units, such as 1e6 for 1 MHz").astype("<f8")


def real(value: Any, name: str) -> float:
    if isinstance(value, float):
        return value
    if type(value) is int and abs(value) < 2**63:
        return float(value)
    array = reals(value, name)
    if array.ndim != 0:
        raise refusal(name, value, "one number, since it cannot be swept")
    return float(array)


def whole(value: Any, name: str, least: int = 1, most: int = 2**32 - 1) -> int:
    number = real(value, name)
    if not (number.is_integer() and least <= number <= most):
        raise refusal(name, value, f"a whole number from {least} to {most}")
    return int(number)


def packed(value: Any, name: str) -> list[bytes]:
    array = reals(value, name)
    if array.ndim > 1 or array.size == 0:
        raise InvalidInput(f"{name} has the shape {array.shape}; it must be one row of numbers")
    return [array.tobytes()]


def complexes(value: Any, name: str) -> NDArray[np.complex128]:
    if hasattr(value, "full"):
        value = value.full()
    elif hasattr(value, "toarray"):
        value = value.toarray()
    return _array(value, name, "iufc", "an array of numbers or a QuTiP object").astype("<c16")


def matrix(value: MatrixLike, name: str) -> Fields:
    array = complexes(value, name)
    if array.ndim != 2 or array.shape[0] != array.shape[1] or array.size == 0:
        raise InvalidInput(f"{name} has the shape {array.shape}; it must be a square matrix")
    return {"real": [array.real.tobytes()], "imag": [array.imag.tobytes()]}


def read(path: str | os.PathLike[str], called: str) -> bytes:
    try:
        with Path(path).expanduser().open("rb") as stream:
            content = stream.read(MOST_FILE_BYTES + 1)
    except OSError as error:
        raise InvalidInput(f"cannot read {called} '{path}': {error.strerror}") from error
    if len(content) > MOST_FILE_BYTES:
        raise InvalidInput(f"{called} '{path}' is over the limit of {MOST_FILE_BYTES >> 20} MiB")
    return content


def file(source: FileLike | str, name: str) -> Fields:
    if isinstance(source, bytes):
        return {"content": source}
    label = os.fspath(source).encode(errors="replace").decode()
    return {"content": read(source, f"the {name} file"), "name": label}

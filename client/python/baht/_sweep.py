"""The values of a swept parameter."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from baht._errors import InvalidInput
from baht._schema import Fields
from baht._values import MOST_EXACT, packed, real, whole


@dataclass(frozen=True)
class Range:
    """`count` values with both ends, in equal steps or ratios. Only these four fields are sent."""

    start: float
    stop: float
    count: int
    logarithmic: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "start", real(self.start, "a Range's start"))
        object.__setattr__(self, "stop", real(self.stop, "a Range's stop"))
        object.__setattr__(self, "count", whole(self.count, "a Range's count", most=MOST_EXACT))
        if self.logarithmic and not self.start * self.stop > 0:
            raise InvalidInput(f"{self} is logarithmic, so it must not reach or cross 0")

    def values(self) -> NDArray[np.float64]:
        """The values, rounded as the server rounds them."""
        steps = max(self.count - 1, 1)
        values = np.arange(self.count, dtype=np.float64)
        if self.logarithmic:
            ratio = np.longdouble(self.stop) / self.start
            values[:] = self.start * ratio ** (values.astype(np.longdouble) / steps)
        else:
            values *= self.stop - self.start
            values /= steps
            values += self.start
        values[-1] = self.stop
        return values


Parameter = ArrayLike | Range
Points = NDArray[np.float64] | Range


def as_range(value: Any) -> Any:
    """The Range that a NumPy array of equal steps or ratios is, up to rounding; else `value`."""
    if type(value) is not np.ndarray or value.dtype.kind not in "iuf" or value.ndim != 1:
        return value
    if value.size < 2 or value[0] == value[-1] or not np.isfinite(value).all():
        return value
    start, stop = float(value[0]), float(value[-1])
    linear = Range(start, stop, value.size)
    # np.arange gains an error with each step.
    slack = (16 + value.size) * float(
        np.finfo(value.dtype if value.dtype.kind == "f" else float).eps
    )
    if np.abs(linear.values() - value).max() <= slack * max(abs(start), abs(stop)):
        return linear
    if start * stop > 0:
        logarithmic = Range(start, stop, value.size, logarithmic=True)
        if np.abs(value / logarithmic.values() - 1).max() <= 4 * slack:
            return logarithmic
    return value


def axis(parameter: str, points: Points, name: str) -> Fields:
    if not isinstance(points, Range):
        return {"parameter": parameter, "list": {"values": packed(points, name)}}
    ends = {"start": points.start, "stop": points.stop}
    spacing = {"count": points.count, "logarithmic": bool(points.logarithmic)}
    return {"parameter": parameter, "range": ends | spacing}


def size(points: Points) -> int:
    return points.count if isinstance(points, Range) else points.size


def coordinate(parameter: str, points: Points) -> NDArray[np.float64] | NDArray[np.int64]:
    values = points.values() if isinstance(points, Range) else points
    return np.floor(values + 0.5).astype(np.int64) if parameter == "repeats" else values

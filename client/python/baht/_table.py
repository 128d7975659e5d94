"""Joins a result's chunks, across broken streams too."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from baht._errors import BahtError, error_for

# The values of ColumnKind.
NUMBER, INTEGER, FLAG, TEXT, MATRIX = range(1, 6)
_DOUBLE = np.dtype("<f8")
_STORED = {
    NUMBER: _DOUBLE,
    INTEGER: _DOUBLE,
    FLAG: np.dtype(np.bool_),
    TEXT: np.dtype(object),
    MATRIX: _DOUBLE,
}


def _mismatch(what: str) -> BahtError:
    return error_for(
        "DATA_LOSS",
        f"the parts of the result differ in their {what}, so they cannot be joined; replicas "
        "should have the same version and CPU type",
    )


def _heading(part: Any) -> tuple[str, str, int, int]:
    return part.name, part.unit, part.kind, part.matrix_dimension


class Column:
    """Room for `rows` rows, made at once so that no value has to move."""

    __slots__ = "filled", "kind", "name", "side", "unit", "values", "width"

    def __init__(self, part: Any, rows: int) -> None:
        self.name, self.unit, self.kind, self.side = _heading(part)
        if self.kind not in _STORED:
            raise BahtError(f"the column {self.name} is of a kind that needs a newer baht package")
        # The values in a row, and those that have come.
        self.width = 2 * self.side**2 if self.kind == MATRIX else 1
        self.filled = 0
        try:
            self.values = np.empty(rows * self.width, _STORED[self.kind])
        except (MemoryError, ValueError):
            raise MemoryError(
                f"the result's {rows} rows do not fit in memory; use columns, top or baht.dask"
            ) from None

    def add(self, part: Any) -> None:
        if self.kind == TEXT:
            self._append(list(part.texts))
            return
        for piece in part.flags if self.kind == FLAG else part.numbers:
            self._append(np.frombuffer(piece, self.values.dtype))

    def _append(self, values: Any) -> None:
        end = self.filled + len(values)
        if end > len(self.values):
            raise _mismatch("number of values")
        self.values[self.filled : end] = values
        self.filled = end

    def array(self, shape: tuple[int, ...], rows: slice | None = None) -> NDArray[Any]:
        """All rows or some, in the type that users get. A matrix adds two axes to `shape`."""
        values = self.values
        if rows is not None:
            values = values[rows.start * self.width : rows.stop * self.width]
        if self.kind == MATRIX:
            return values.view("<c16").reshape(*shape, self.side, self.side)
        return (values.astype(np.int64) if self.kind == INTEGER else values).reshape(shape)


class Table:
    """The rows from `offset` on, up to `limit` of them."""

    def __init__(self, offset: int = 0, limit: int | None = None) -> None:
        self.offset, self.limit = offset, limit
        self.columns: list[Column] = []
        self.dimensions: dict[str, int] = {}
        self.notes: list[str] = []
        self.rows = self.total_rows = self.chunks = 0
        # Of the whole call. It never falls.
        self.progress = 0.0
        self._wanted_rows = 0
        self._head_start = 0.0
        self._resuming = False

    @property
    def complete(self) -> bool:
        return self.chunks > 0 and self.rows == self._wanted_rows

    def add(self, chunk: Any) -> None:
        parts = chunk.columns[:]
        if self.chunks == 0:
            self.total_rows = chunk.total_rows
            self.dimensions = {axis.name: axis.size for axis in chunk.dimensions[:]}
            rest = self.total_rows - self.offset
            self._wanted_rows = min(rest, self.limit or rest)
            self.columns = [Column(part, self._wanted_rows) for part in parts]
        elif self._resuming:
            self._check_shape(chunk)
            self._resuming = False
        if chunk.offset != self.offset + self.rows or len(parts) != len(self.columns):
            raise _mismatch("offsets or columns")
        self.rows += chunk.rows
        for column, part in zip(self.columns, parts, strict=True):
            column.add(part)
            if column.filled < self.rows * column.width:
                raise _mismatch("number of values")
        self.chunks += 1
        self.notes += [note for note in chunk.notes[:] if note not in self.notes]
        self.progress = max(self.progress, chunk.progress + self._head_start * (1 - chunk.progress))

    def _check_shape(self, chunk: Any) -> None:
        headings = [(c.name, c.unit, c.kind, c.side) for c in self.columns]
        dimensions = {axis.name: axis.size for axis in chunk.dimensions}
        shape = [*map(_heading, chunk.columns)], dimensions, chunk.total_rows
        if shape != (headings, self.dimensions, self.total_rows):
            raise _mismatch("columns, axes or number of rows")

    def rewind(self, *, ranked: bool) -> int:
        """Drops what a new stream will send again, and returns the row that it must start at."""
        if ranked:
            self.rows = 0
        for column in self.columns:
            column.filled = self.rows * column.width
        self._head_start = self.rows / max(self._wanted_rows, 1)
        self._resuming = True
        return self.offset + self.rows

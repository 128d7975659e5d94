"""Joins a result's chunks, across broken streams too."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from baht._errors import BahtError, error_for

# The values of ColumnKind.
NUMBER, INTEGER, FLAG, TEXT, MATRIX = range(1, 6)


@dataclass(slots=True)
class Column:
    name: str
    unit: str
    kind: int
    side: int
    content: bytearray = field(default_factory=bytearray, compare=False)
    texts: list[str] = field(default_factory=list, compare=False)

    @property
    def width(self) -> int:
        """The bytes of `content` in a row."""
        return {FLAG: 1, MATRIX: 16 * self.side**2}.get(self.kind, 8)

    def truncate(self, rows: int) -> None:
        del self.content[rows * self.width :], self.texts[rows:]

    def part(self, first: int, end: int) -> "Column":
        content = self.content[first * self.width : end * self.width]
        return replace(self, content=content, texts=self.texts[first:end])

    def array(self, shape: tuple[int, ...]) -> NDArray[Any]:
        if self.kind == NUMBER:
            return np.frombuffer(self.content, "<f8").reshape(shape)
        if self.kind == INTEGER:
            return np.frombuffer(self.content, "<f8").astype(np.int64).reshape(shape)
        if self.kind == FLAG:
            return np.frombuffer(self.content, np.bool_).reshape(shape)
        if self.kind == TEXT:
            return np.array(self.texts, object).reshape(shape)
        if self.kind == MATRIX:
            return np.frombuffer(self.content, "<c16").reshape(*shape, self.side, self.side)
        raise BahtError(f"the column {self.name} is of a kind that needs a newer baht package")


def _mismatch(what: str) -> BahtError:
    return error_for(
        "DATA_LOSS",
        f"the parts of the result differ in their {what}, so they cannot be joined; replicas "
        "should have the same version and CPU type",
    )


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
        self._head_start = 0.0
        self._starting = True

    @property
    def complete(self) -> bool:
        rest = self.total_rows - self.offset
        return self.chunks > 0 and self.rows == min(rest, self.limit or rest)

    def add(self, chunk: Any) -> None:
        parts = list(chunk.columns)
        if self._starting:
            columns = [Column(c.name, c.unit, c.kind, c.matrix_dimension) for c in parts]
            shape = columns, {d.name: d.size for d in chunk.dimensions}, chunk.total_rows
            if self.chunks == 0:
                self.columns, self.dimensions, self.total_rows = shape
            elif shape != (self.columns, self.dimensions, self.total_rows):
                raise _mismatch("columns, axes or number of rows")
            self._starting = False
        if chunk.offset != self.offset + self.rows or len(parts) != len(self.columns):
            raise _mismatch("offsets or columns")
        for column, part in zip(self.columns, parts, strict=True):
            if column.kind == TEXT:
                column.texts += part.texts
            else:
                for piece in part.flags if column.kind == FLAG else part.numbers:
                    column.content += piece
        self.rows += chunk.rows
        self.chunks += 1
        self.notes += [note for note in chunk.notes if note not in self.notes]
        self.progress = max(self.progress, chunk.progress + self._head_start * (1 - chunk.progress))

    def rewind(self, *, ranked: bool) -> int:
        """Drops what a new stream will send again, and returns the row that it must start at."""
        if ranked:
            self.rows = 0
        for column in self.columns:
            column.truncate(self.rows)
        self._head_start = self.rows / max(self.total_rows, 1)
        self._starting = True
        return self.offset + self.rows

"""A sweep as Dask arrays, whose blocks are runs of consecutive rows of the one result."""

import itertools
import math
import operator
import uuid
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np
import xarray as xr
from dask.array.core import Array
from dask.highlevelgraph import HighLevelGraph
from numpy.typing import NDArray

from baht._dataset import MATRIX_AXES
from baht._labels import attributes, parameter_unit
from baht._sweep import Points, coordinate
from baht._table import MATRIX, TEXT, Table

MOST_BLOCK_BYTES = 32 << 20
# Tells xarray that these objects are strings. It would otherwise load them all to find out.
STRINGS = np.dtype(object, metadata={"element_type": str})

# Gets the rows from an offset, up to a limit.
Fetch = Callable[[int, int], Table]


def block_sizes(shape: tuple[int, ...], rows: int) -> tuple[tuple[int, ...], ...]:
    """Along each axis, for blocks of at most `rows`. An axis is only cut if earlier ones are."""
    sizes = []
    for size in reversed(shape):
        step = min(max(rows, 1), size)
        sizes.append((step,) * (size // step) + (size % step,) * (size % step > 0))
        rows //= size
    return tuple(reversed(sizes))


def _block(offset: int, shape: tuple[int, ...], fetch: Fetch) -> dict[str, NDArray[Any]]:
    return {column.name: column.array(shape) for column in fetch(offset, math.prod(shape)).columns}


def usual_rows(first: Table, tasks: int) -> int:
    """Enough blocks for `tasks`, and more if those would be large."""
    row_bytes = sum(
        500 if column.kind == TEXT else column.width * column.values.itemsize
        for column in first.columns
    )
    return min(MOST_BLOCK_BYTES // row_bytes, -(-first.total_rows // tasks))


def lazy_dataset(first: Table, swept: Mapping[str, Points], fetch: Fetch, rows: int) -> xr.Dataset:
    """`first` has the rows of the sweep's first point."""
    dims, shape = tuple(first.dimensions), tuple(first.dimensions.values())
    sizes = block_sizes(shape, rows)
    starts = [[0, *itertools.accumulate(along)] for along in sizes]
    strides = [math.prod(shape[axis + 1 :]) for axis in range(len(shape))]
    indexes = list(itertools.product(*(range(len(along)) for along in sizes)))
    token = uuid.uuid4().hex
    request, source = f"baht_request-{token}", f"baht-{token}"
    # The request may hold long arrays, so the graph has it only once.
    blocks: dict[Any, Any] = {request: fetch}
    for index in indexes:
        offset = sum(starts[axis][i] * strides[axis] for axis, i in enumerate(index))
        extent = tuple(sizes[axis][i] for axis, i in enumerate(index))
        blocks[source, *index] = partial(_block, offset, extent), request

    coords = {
        name: (name, coordinate(name, points), attributes(name, parameter_unit(name)))
        for name, points in swept.items()
    }
    data = {}
    for column in first.columns:
        if column.name in swept:
            continue
        sample, labels = column.array((first.rows,)), attributes(column.name, column.unit)
        if column.name in dims:
            coords[column.name] = column.name, sample, labels
            continue
        own = MATRIX_AXES if column.kind == MATRIX else ()
        name, pick = f"{column.name}-{token}", operator.itemgetter(column.name)
        parts: Any = {(name, *i, *(0,) * len(own)): (pick, (source, *i)) for i in indexes}
        graph = HighLevelGraph({source: blocks, name: parts}, {source: set(), name: {source}})
        chunks = sizes + ((column.side,),) * len(own)
        meta = np.empty((0,) * len(chunks), STRINGS if column.kind == TEXT else sample.dtype)
        array = Array(graph, name, chunks, meta=meta)  # type: ignore[no-untyped-call]
        data[column.name] = (*dims, *own), array, labels
    return xr.Dataset(data, coords, {"notes": first.notes})

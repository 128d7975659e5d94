"""Gives a table its axes and labels."""

from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import NDArray
from xarray.indexes import PandasIndex

from baht._labels import attributes, parameter_unit
from baht._sweep import Points, coordinate
from baht._table import MATRIX, Table

MATRIX_AXES = "row", "column"


class Axis(NamedTuple):
    lookup: PandasIndex
    variable: xr.Variable


def _axis(name: str, values: NDArray[Any], unit: str) -> Axis:
    labels = pd.Index(values, object if values.dtype.hasobject else None, copy=False, name=name)
    lookup = PandasIndex(labels, name, values.dtype, fastpath=True)
    variable = lookup.create_variables()[name]
    variable.attrs = attributes(name, unit)
    return Axis(lookup, variable)


def swept_axes(swept: Mapping[str, Points]) -> dict[str, Axis]:
    """They need nothing from the server, which may yet refuse their values."""
    with np.errstate(all="ignore"):
        return {
            name: _axis(name, coordinate(name, points), parameter_unit(name))
            for name, points in swept.items()
        }


def _assemble(
    data: dict[Hashable, xr.Variable],
    axes: dict[str, Axis],
    sizes: dict[str, int],
    notes: list[str],
) -> xr.Dataset:
    coords = {name: axis.variable for name, axis in axes.items()}
    direct = getattr(xr.Dataset, "_construct_direct", None)
    if direct is None:
        return xr.Dataset(data, coords, {"notes": notes})
    # The public constructor aligns and merges its arguments, which takes as long as a call.
    indexes = {name: axis.lookup for name, axis in axes.items()}
    dataset: xr.Dataset = direct(data | coords, set(axes), sizes, {"notes": notes}, indexes)
    return dataset


def _label(table: Table, axes: dict[str, Axis], sizes: dict[str, int]) -> xr.Dataset:
    dims, shape = tuple(sizes), tuple(sizes.values())
    data: dict[Hashable, xr.Variable] = {}
    for column in table.columns:
        name = column.name
        if name in axes:
            continue
        values = column.array(shape)
        if name in dims:
            line = tuple(slice(None) if dim == name else 0 for dim in dims)
            axes[name] = _axis(name, values[line].copy(), column.unit)
            continue
        own = dims
        if column.kind == MATRIX:
            own += MATRIX_AXES
            sizes |= dict.fromkeys(MATRIX_AXES, column.side)
        data[name] = xr.Variable(own, values, attributes(name, column.unit), fastpath=True)
    return _assemble(data, axes, sizes, table.notes)


def grid_dataset(table: Table, swept: Mapping[str, Axis]) -> xr.Dataset:
    """With a dimension for each swept axis, and for each of the result's own."""
    return _label(table, dict(swept), dict(table.dimensions))


def ranked_dataset(table: Table, swept: Mapping[str, Points]) -> xr.Dataset:
    """With the one dimension `rank`, and the swept parameters as coordinates along it."""
    ranks = {"rank": _axis("rank", np.arange(1, table.rows + 1), "")}
    dataset = _label(table, ranks, {"rank": table.rows})
    return dataset.set_coords([name for name in swept if name in dataset])

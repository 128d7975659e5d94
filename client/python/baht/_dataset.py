"""Gives a table its axes and labels."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from xarray.indexes import PandasIndex

from baht._labels import attributes, parameter_unit
from baht._sweep import Points, coordinate
from baht._table import MATRIX, Table


def _assemble(
    data: dict[Hashable, xr.Variable], axes: dict[str, tuple[Any, dict[str, str]]], notes: list[str]
) -> xr.Dataset:
    direct = getattr(xr.Dataset, "_construct_direct", None)
    if direct is None:
        coords = {name: (name, *axis) for name, axis in axes.items()}
        return xr.Dataset(data, coords, {"notes": notes})
    # The public constructor aligns and merges its arguments, which takes as long as a call.
    indexes = {}
    for name, (values, labels) in axes.items():
        index = pd.Index(values, values.dtype, copy=False, name=name)
        indexes[name] = PandasIndex(index, name, values.dtype, fastpath=True)
        data[name] = indexes[name].create_variables()[name]
        data[name].attrs = labels
    dataset: xr.Dataset = direct(data, set(axes), attrs={"notes": notes}, indexes=indexes)
    return dataset


def make_dataset(table: Table, swept: Mapping[str, Points], *, ranked: bool) -> xr.Dataset:
    sizes = table.dimensions
    axes: dict[str, tuple[Any, dict[str, str]]] = {}
    if ranked:
        sizes = {"rank": table.rows}
        axes["rank"] = np.arange(1, table.rows + 1), attributes("rank", "")
    for name in sizes:
        if name in swept:
            axes[name] = coordinate(name, swept[name]), attributes(name, parameter_unit(name))
    dims, shape = tuple(sizes), tuple(sizes.values())
    data: dict[Hashable, xr.Variable] = {}
    for column in table.columns:
        if column.name in axes:
            continue
        values, labels = column.array(shape), attributes(column.name, column.unit)
        if column.name in sizes:
            line = tuple(slice(None) if name == column.name else 0 for name in dims)
            axes[column.name] = values[line].copy(), labels
        else:
            own = (*dims, "row", "column") if column.kind == MATRIX else dims
            data[column.name] = xr.Variable(own, values, labels, fastpath=True)
    dataset = _assemble(data, axes, table.notes)
    return dataset.set_coords([name for name in swept if name in data]) if ranked else dataset

"""The calls whose result is one table: from keywords to a request, and from that to a Dataset."""

import math
import time
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import xarray as xr

from baht._dataset import Axis, grid_dataset, ranked_dataset, swept_axes
from baht._keywords import SIGNATURES
from baht._link import Link
from baht._progress import Progress
from baht._request import Request, make_request
from baht._sequence import SequenceLike
from baht._sweep import size
from baht._table import Table

# From this many points on, asking for the columns' names costs less than receiving the axes.
MANY_POINTS = 20_000
# Up to this many, axes are made while the server works, before it has accepted them.
MOST_EARLY_POINTS = 10_000_000


def analysis_request(
    rpc: str, sequence: SequenceLike | None, keywords: Mapping[str, Any]
) -> Request:
    """Chosen columns gain those that label them, and lose those whose values are known."""
    request = make_request(rpc, sequence, keywords)
    spectrum = request.fields.get("spectrum")
    if spectrum:
        # Its rows are frequencies, not the sweep's points.
        request.axes = {}
    if chosen := request.columns:
        signature = SIGNATURES[rpc]
        for name, keyword in signature.keywords.items():
            if keyword.adds_column and keyword.adds_column in chosen and keywords.get(name) is None:
                request.put(keyword.path, True)
        own = "frequency_hz" if spectrum else signature.row_axis
        unknown = [name for name in chosen if name not in request.axes]
        wanted = [*request.axes, *chosen] if request.ranked else unknown or chosen
        request.choose([own, *wanted] if own else wanted)
    return request


def without_axes(request: Request, sample: Table) -> Request:
    """The request for those columns of `sample` whose values the caller does not know."""
    names = [column.name for column in sample.columns if column.name not in request.axes]
    return replace(request, fields=request.fields | {"selection": {"columns": names}})


def tabulate(link: Link, request: Request) -> xr.Dataset:
    connection = link.connection()
    started = time.monotonic()
    points = math.prod(map(size, request.axes.values()))
    if points >= MANY_POINTS and not request.columns and not request.ranked:
        request = without_axes(request, connection.stream(request, limit=1))
    axes: dict[str, Axis] = {}

    def make_axes() -> None:
        if request.axes and not axes:
            axes.update(swept_axes(request.axes))

    early = points <= MOST_EARLY_POINTS and not request.ranked
    progress = Progress(request.rpc.lower(), link.options.progress)
    try:
        table = connection.stream(
            request,
            lambda part: progress.report(part.progress),
            meanwhile=make_axes if early else None,
            started=started,
        )
    finally:
        progress.close()
    if request.ranked:
        return ranked_dataset(table, request.axes)
    make_axes()
    return grid_dataset(table, axes)

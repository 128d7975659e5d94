"""The same calls, spread over the workers of a Dask cluster. It needs the extra `baht[dask]`."""

import math
from dataclasses import asdict, dataclass, replace
from functools import partial
from typing import Any, Unpack

import numpy as np
import xarray as xr

try:
    from baht._cluster import cluster, dask, on_worker, submit, usual_tasks
except ModuleNotFoundError as error:
    error.add_note("baht.dask needs Dask: install baht with its [dask] extra.")
    raise

from baht import _client
from baht._analysis import tabulate, without_axes
from baht._cluster_multistart import run_multistart_on_cluster
from baht._errors import BahtWarning, warnings_in
from baht._lazy import lazy_dataset, usual_rows
from baht._link import Link
from baht._multistart import BestSoFar, Multistart
from baht._options import Options, OptionsKeywords
from baht._request import Request
from baht._table import Table
from baht._values import whole

__all__ = ["Client"]

MOST_CANDIDATES = 10_000


def _rows(link: Link, request: Request, offset: int, limit: int) -> Table:
    return link.connection().stream(request, offset=offset, limit=limit)


@dataclass(frozen=True)
class _Fetch:
    """Gets a block of a sweep, and sends warnings that are not `known` to the Dask client."""

    options: Options
    request: Request
    known: list[str]

    def __call__(self, offset: int, limit: int) -> Table:
        table = on_worker(self.options, _rows, self.request, offset, limit)
        for text in warnings_in([note for note in table.notes if note not in self.known]):
            dask.warn(text, BahtWarning)
        return table


class Client(_client.Client):
    """A `baht.Client` whose calls run on the current `distributed.Client`'s workers.

    Each worker calls `server`, or else a private server of its own. A task takes at most
    `rows_per_task` rows of a sweep or candidates of a batch, or one round. Sweeps come back lazy.
    """

    def __init__(
        self,
        server: str | list[str] | None = None,
        *,
        rows_per_task: int | None = None,
        **options: Unpack[OptionsKeywords],
    ) -> None:
        super().__init__(server, **options)
        self._rows = None if rows_per_task is None else whole(rows_per_task, "rows_per_task")

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Client, rows_per_task=self._rows, **asdict(self.options)), ()

    def _run_multistart(self, multistart: Multistart, best_so_far: BestSoFar) -> None:
        run_multistart_on_cluster(self.options, multistart, best_so_far)

    def _tabulate(self, request: Request) -> xr.Dataset:
        if request.axes and not request.ranked:
            return self._sweep(request)
        if request.rpc == "Score" and not request.ranked:
            return self._batch(request)
        result: xr.Dataset = submit(self.options, tabulate, request).result()
        return result

    def _sweep(self, request: Request) -> xr.Dataset:
        # The fields have the axes' values too, and workers need them only once.
        bare = replace(request, axes={})
        first = submit(self.options, _rows, bare, 0, 1).result()
        own = math.prod(size for name, size in first.dimensions.items() if name not in request.axes)
        if own > 1:
            first = submit(self.options, _rows, bare, 0, own).result()
        fetch = _Fetch(self.options, replace(without_axes(request, first), axes={}), first.notes)
        rows = self._rows or usual_rows(first, usual_tasks())
        return lazy_dataset(first, request.axes, fetch, rows)

    def _batch(self, request: Request) -> xr.Dataset:
        candidates = request.fields["candidates"]
        count = max(len(candidates), 1)
        step = self._rows or min(math.ceil(count / usual_tasks()), MOST_CANDIDATES)
        shares = [
            replace(request, fields=request.fields | {"candidates": candidates[i : i + step]})
            for i in range(0, count, step)
        ]
        futures = [submit(self.options, tabulate, share) for share in shares]
        parts: list[xr.Dataset] = cluster().gather(futures)
        notes = dict.fromkeys(note for part in parts for note in part.attrs["notes"])
        data = {
            name: ("candidate", np.concatenate([part[name].values for part in parts]), column.attrs)
            for name, column in parts[0].data_vars.items()
        }
        index = "candidate", np.arange(count), parts[0]["candidate"].attrs
        return xr.Dataset(data, {"candidate": index}, {"notes": list(notes)})

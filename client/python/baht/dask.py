"""The same calls, spread over the workers of a Dask cluster. It needs the extra `baht[dask]`."""

import math
import time
import uuid
from collections import deque
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any, TypeVar, Unpack

import numpy as np
import xarray as xr

try:
    import distributed
except ModuleNotFoundError as error:
    error.add_note("baht.dask needs Dask: install baht with its [dask] extra.")
    raise

from baht import _client
from baht._design import Contest, Standings, found
from baht._errors import BahtError, BahtWarning, Unavailable
from baht._lazy import lazy_dataset, usual_rows
from baht._options import Options, OptionsKeywords, addresses
from baht._schema import Fields, message_type
from baht._sequence import SequenceLike
from baht._sweep import Points
from baht._table import Table
from baht._values import whole

__all__ = ["Client"]

T = TypeVar("T")

TASKS_PER_THREAD = 4
# A cluster that waits in a queue, or grows with its work, has no threads yet.
FEWEST_TASKS = 16
MOST_CANDIDATES = 10_000
MOST_KEPT = 256
MOST_KNOWN = 10_000
JOIN_EVERY_S = 1.0
THINNED = (
    f"warning: the trade-off was thinned to {MOST_KEPT} sequences between rounds, so one server "
    "might have kept others"
)

# Dask's own methods are only partly typed.
_dask: Any = distributed


@cache
def _worker_client(options: Options) -> _client.Client:
    if options.threads is None and not addresses(options):
        # Several workers may share a machine.
        options = replace(options, threads=_dask.get_worker().state.nthreads)
    return _client._shared_client(replace(options, progress=False))


def _on_worker(options: Options, method: Callable[..., T], *arguments: Any) -> T:
    client = _worker_client(options)
    try:
        return method(client, *arguments)
    except Unavailable:
        if addresses(options):
            raise
        # This starts a new private server.
        return method(client, *arguments)


def _rows(
    client: _client.Client, rpc: str, request: bytes, offset: int, limit: int, timeout: float | None
) -> Table:
    message = message_type(f"{rpc}Request").FromString(request)
    message.selection.offset, message.selection.limit = offset, limit
    with client._connected() as connection:
        table = Table(offset, limit)
        return connection.stream(rpc, message, connection.deadline(timeout), lambda _: None, table)


@dataclass(frozen=True)
class _Fetch:
    """Gets a block of a sweep, and sends warnings that are not `known` to the Dask client."""

    options: Options
    rpc: str
    request: bytes
    timeout: float | None
    known: list[str]

    def __call__(self, offset: int, limit: int) -> Table:
        table = _on_worker(self.options, _rows, self.rpc, self.request, offset, limit, self.timeout)
        for note in table.notes:
            if note.startswith("warning: ") and note not in self.known:
                _dask.warn(note.removeprefix("warning: "), BahtWarning)
        return table


def _cluster() -> Any:
    try:
        return _dask.get_client()
    except ValueError:
        raise BahtError("there is no Dask cluster; make a distributed.Client first") from None


def _tasks() -> int:
    return max(TASKS_PER_THREAD * int(sum(_cluster().nthreads().values())), FEWEST_TASKS)


def _varied(contest: Contest, *, widest: bool, **effort: Any) -> Contest:
    fields = contest.fields | {"effort": contest.fields["effort"] | effort}
    if widest and contest.rpc == "Search":
        fields["keep"] = MOST_KEPT
    return Contest(contest.rpc, fields, contest.timeout)


def _play(client: _client.Client, contest: Contest) -> xr.Dataset:
    standings = Standings(contest, shown=False)
    client._compete(contest, standings)
    return standings.result()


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

    def _submit(self, method: Callable[..., Any], *arguments: Any, priority: int = 1) -> Any:
        # Dask would search bare arguments for keys and futures.
        task = partial(_on_worker, self.options, method, *arguments)
        return _cluster().submit(task, key=f"baht-{uuid.uuid4().hex}", priority=priority)

    def _tabulate(
        self,
        rpc: str,
        fields: Fields,
        swept: Mapping[str, Points],
        timeout: float | None,
        sequence: SequenceLike | None = None,
    ) -> xr.Dataset:
        if rpc == "Score":
            return self._batch(fields, timeout)
        if not swept or "top" in fields.get("selection", {}):
            whole_call = self._submit(_client.Client._tabulate, rpc, fields, swept, timeout)
            result: xr.Dataset = whole_call.result()
            return result
        message = message_type(f"{rpc}Request")(**fields)
        request = message.SerializeToString()
        first = self._submit(_rows, rpc, request, 0, 1, timeout).result()
        own = math.prod(size for name, size in first.dimensions.items() if name not in swept)
        if own > 1:
            first = self._submit(_rows, rpc, request, 0, own, timeout).result()
        if names := [column.name for column in first.columns if column.name not in swept]:
            message.selection.columns[:] = names
        fetch = _Fetch(self.options, rpc, message.SerializeToString(), timeout, first.notes)
        return lazy_dataset(first, swept, fetch, self._rows or usual_rows(first, _tasks()))

    def _batch(self, fields: Fields, timeout: float | None) -> xr.Dataset:
        candidates = fields["candidates"]
        count = max(len(candidates), 1)
        step = self._rows or min(math.ceil(count / _tasks()), MOST_CANDIDATES)
        shares = [fields | {"candidates": candidates[i : i + step]} for i in range(0, count, step)]
        futures = [self._submit(_client.Client._tabulate, "Score", s, {}, timeout) for s in shares]
        parts: list[xr.Dataset] = _cluster().gather(futures)
        notes = dict.fromkeys(note for part in parts for note in part.attrs["notes"])
        data = {
            name: ("candidate", np.concatenate([part[name].values for part in parts]), column.attrs)
            for name, column in parts[0].data_vars.items()
        }
        index = "candidate", np.arange(count), parts[0]["candidate"].attrs
        return xr.Dataset(data, {"candidate": index}, {"notes": list(notes)})

    def _compete(self, contest: Contest, standings: Standings) -> None:
        """Takes the rounds in order, so that an early end gives what as many rounds would give."""
        effort = contest.fields["effort"]
        first, known = effort.get("first_round", 0), dict.fromkeys(effort.get("known", []))
        end = time.monotonic() + (contest.budget or math.inf)
        waiting: deque[Any] = deque()
        notes: dict[str, None] = {}
        done, joined, due = 0, 0, time.monotonic() + JOIN_EVERY_S

        def sequences(part: xr.Dataset) -> dict[str, None]:
            rows = found(part)["sequence"].values
            if len(rows) == MOST_KEPT:
                notes[THINNED] = None
            return dict.fromkeys(rows)

        def join(*, widest: bool) -> xr.Dataset:
            # With nothing found there is nothing to join, and one round says the same.
            call = _varied(contest, widest=widest, known=[*known], rounds=int(done and not known))
            part: xr.Dataset = self._submit(_play, call).result()
            return part.assign_attrs(rounds=done, notes=[*part.attrs["notes"], *notes])

        try:
            while done < contest.rounds and time.monotonic() < end:
                for index in range(done + len(waiting), min(done + _tasks(), contest.rounds)):
                    one = _varied(
                        contest, widest=True, known=[], rounds=1, first_round=first + index
                    )
                    waiting.append(self._submit(_play, one, priority=-index))
                try:
                    _dask.wait(waiting[0], end - time.monotonic() if contest.budget else None)
                except TimeoutError:
                    break
                known, done = known | sequences(waiting.popleft().result()), done + 1
                if len(known) > MOST_KNOWN - MOST_KEPT:
                    known = sequences(join(widest=True))
                if contest.on_round or time.monotonic() > due:
                    part, joined = join(widest=False), done
                    standings.accept(part)
                    due = time.monotonic() + JOIN_EVERY_S
        except KeyboardInterrupt:
            if not done:
                raise
        finally:
            _cluster().cancel(list(waiting))
        if done > joined or not contest.rounds:
            standings.accept(join(widest=False))

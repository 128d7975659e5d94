"""One method for each RPC."""

import math
import os
import threading
import time
import warnings
import weakref
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from typing import Any, Self, Unpack

import xarray as xr

from baht import _keywords
from baht._connection import Connection
from baht._dataset import make_dataset
from baht._design import Contest, Standings, make_contest, score_request
from baht._errors import BahtWarning, DeadlineExceeded, InvalidInput, Unavailable
from baht._options import Options, OptionsKeywords
from baht._progress import Progress
from baht._request import Request, make_request
from baht._schema import Fields, message_type
from baht._sequence import SequenceLike
from baht._sweep import Points, size

# From this many points on, asking for the columns' names costs less than receiving the axes.
MANY_POINTS = 20_000
# The axis that a result has of its own, besides the swept ones.
OWN_AXES = {"Magnus": "order", "Frames": "frame", "Sequences": "name"}


@dataclass(frozen=True)
class Info:
    """What a server is, and what it takes on."""

    version: str
    simd_target: str
    threads: int
    limits: dict[str, int]


class Client:
    """Calls `server`: one address or several. With none, nor $BAHT_SERVER, it starts its own.

    It connects at the first call, may be shared by threads, and pickles as its options.

    Every analysis takes a sequence and the keywords `detuning`, `duration` or `tau`, `repeats`,
    `rabi`, `angle_error`, `spacing`, `signal`, `system`, `dt`, `columns` and `timeout`. An array or
    a `Range` in place of a number becomes a dimension of the result, in the order written.
    """

    def __init__(
        self, server: str | list[str] | None = None, **options: Unpack[OptionsKeywords]
    ) -> None:
        listed = server if server is None or isinstance(server, str) else ",".join(server)
        self.options = Options(listed, **options)
        self._connection: Connection | None = None
        self._lock = threading.Lock()
        _clients.add(self)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __reduce__(self) -> tuple[Any, ...]:
        return _shared_client, (self.options,)

    def close(self) -> None:
        """Disconnects, and stops the private server. A later call connects again."""
        with self._lock:
            connection, self._connection = self._connection, None
        if connection:
            connection.close()

    def coupling(
        self, sequence: SequenceLike, **keywords: Unpack[_keywords.Coupling]
    ) -> xr.Dataset:
        """The exact coupling factor `alpha`, beside the first-order prediction `alpha_aht`.

        Besides the keywords that `Client` lists, it takes `epsilon` and `top`.
        """
        return self._analyse("Coupling", sequence, keywords, _keywords.Coupling)

    def magnus(self, sequence: SequenceLike, **keywords: Unpack[_keywords.Magnus]) -> xr.Dataset:
        """The Magnus terms up to `order`: `norm_hz`, components and `error_hz`.

        `matrices=True` adds each term as `matrix_hz`, and `products=N` its largest spin products.
        """
        return self._analyse("Magnus", sequence, keywords, _keywords.Magnus)

    def convergence(
        self, sequence: SequenceLike, **keywords: Unpack[_keywords.Convergence]
    ) -> xr.Dataset:
        """Whether average Hamiltonian theory can be trusted; with `verdict=True`, in words too."""
        return self._analyse("Convergence", sequence, keywords, _keywords.Convergence)

    def dynamics(
        self, sequence: SequenceLike, **keywords: Unpack[_keywords.Dynamics]
    ) -> xr.Dataset:
        """How `state` evolves, exactly and at each `order`; or an `observable`'s `spectrum`."""
        return self._analyse("Dynamics", sequence, keywords, _keywords.Dynamics)

    def response(
        self, sequence: SequenceLike, **keywords: Unpack[_keywords.Response]
    ) -> xr.Dataset:
        """The response and the filter function at `frequency`, or the coherence under `noise`."""
        return self._analyse("Response", sequence, keywords, _keywords.Response)

    def sensitivity(
        self, sequence: SequenceLike, **keywords: Unpack[_keywords.Sensitivity]
    ) -> xr.Dataset:
        """The coupling, fringe and sensitivity of an ensemble with a `linewidth`."""
        return self._analyse("Sensitivity", sequence, keywords, _keywords.Sensitivity)

    def score(
        self, candidates: Iterable[SequenceLike], **keywords: Unpack[_keywords.Score]
    ) -> xr.Dataset:
        """Each candidate's `alpha_min`, `alpha_mean` and `dipolar_residual_max` over a band.

        Arrays of `detuning`, `angle_error` and `rabi` make the band. A candidate that is refused
        has the reason in `refusal`, and the worst scores.
        """
        fields, unsent = score_request(candidates, keywords, _keywords.Score.__optional_keys__)
        result = self._tabulate("Score", fields, {}, keywords.get("timeout"))
        if unsent and "refusal" in result:
            errors = result["refusal"].values.copy()
            errors[list(unsent)] = list(unsent.values())
            result["refusal"] = result["error"].copy(data=errors)
        _warn(result.attrs["notes"], stacklevel=3)
        return result

    def optimize(
        self, sequence: SequenceLike, **keywords: Unpack[_keywords.Optimize]
    ) -> xr.Dataset:
        """The delays and phases with the largest `alpha_min`, then the catalogue's best sequence.

        It ends after `rounds`, after `budget` seconds or on Ctrl-C, with the last complete round.
        `on_round` is called with each.
        """
        known = _keywords.Optimize.__optional_keys__
        return self._design(make_contest("Optimize", sequence, keywords, known))

    def search(self, frames: int, **keywords: Unpack[_keywords.Search]) -> xr.Dataset:
        """Up to `keep` sequences of `frames` equal delays, then the catalogue's best.

        No other that was found beats them in both alpha and residual. It ends as `optimize` does.
        """
        known = _keywords.Search.__optional_keys__ | {"frames"}
        return self._design(make_contest("Search", None, {"frames": frames, **keywords}, known))

    def frames(
        self, sequence: SequenceLike, **keywords: Unpack[_keywords.Experiment]
    ) -> xr.Dataset:
        """The toggling frames."""
        return self._analyse("Frames", sequence, keywords, _keywords.Experiment)

    def convert(self, sequence: SequenceLike, **keywords: Unpack[_keywords.Convert]) -> str:
        """The text of a file: `to` is "notation" (the default), "open-controls" or "qasm"."""
        request = make_request("Convert", sequence, keywords, _keywords.Convert.__optional_keys__)
        if request.axes:
            raise InvalidInput(f"{min(request.axes)} is an array, but a file holds one value")
        message = message_type("ConvertRequest")(**request.fields)
        with self._connected(sequence) as connection:
            deadline = connection.deadline(keywords.get("timeout"))
            table = connection.stream("Convert", message, deadline, lambda _: None)
        _warn(table.notes, stacklevel=3)
        return "".join(f"{line}\n" for line in table.columns[0].texts)

    def sequences(self, **keywords: Unpack[_keywords.Table]) -> xr.Dataset:
        """The catalogue of named sequences."""
        return self._analyse("Sequences", None, keywords, _keywords.Table)

    def info(self, *, timeout: float | None = None) -> Info:
        """The server's version, SIMD target, threads and limits."""
        with self._connected() as connection:
            request = message_type("InfoRequest")()
            reply = connection.unary("Info", request, connection.deadline(timeout))
        return Info(reply.version, reply.simd_target, reply.threads, dict(reply.limits))

    @contextmanager
    def _connected(self, sequence: SequenceLike | None = None) -> Iterator[Connection]:
        with self._lock:
            connection = self._connection = self._connection or Connection(self.options)
        try:
            yield connection
        except Unavailable:
            # The next call starts a new one.
            if connection.private and connection is self._connection:
                self.close()
            raise
        except InvalidInput as error:
            if isinstance(sequence, str) and os.path.isfile(sequence):
                error.add_note(f"A string is a name or notation. A file is Path({sequence!r}).")
            raise

    def _analyse(
        self, rpc: str, sequence: SequenceLike | None, keywords: Mapping[str, Any], known: Any
    ) -> xr.Dataset:
        request = make_request(rpc, sequence, keywords, known.__optional_keys__)
        ranked = keywords.get("top") is not None
        # A spectrum's rows are frequencies, not the sweep's points.
        swept = {} if request.fields.get("spectrum") else request.axes
        _fit_columns(rpc, request, list(swept), ranked)
        result = self._tabulate(rpc, request.fields, swept, keywords.get("timeout"), sequence)
        _warn(result.attrs["notes"], stacklevel=4)
        return result

    def _tabulate(
        self,
        rpc: str,
        fields: Fields,
        swept: Mapping[str, Points],
        timeout: float | None,
        sequence: SequenceLike | None = None,
    ) -> xr.Dataset:
        message = message_type(f"{rpc}Request")(**fields)
        ranked = message.selection.HasField("top")
        progress = Progress(rpc.lower(), self.options.progress)
        with self._connected(sequence) as connection:
            deadline = connection.deadline(timeout)
            many = math.prod(map(size, swept.values())) >= MANY_POINTS
            if many and not ranked and not message.selection.columns:
                names = connection.column_names(rpc, message, deadline)
                message.selection.columns.extend(name for name in names if name not in swept)
            try:
                table = connection.stream(
                    rpc, message, deadline, lambda t: progress.report(t.progress)
                )
            finally:
                progress.close()
        return make_dataset(table, swept, ranked=ranked)

    def _design(self, contest: Contest) -> xr.Dataset:
        standings = Standings(contest, self.options.progress)
        try:
            self._compete(contest, standings)
        except KeyboardInterrupt:
            if standings.latest is None:
                raise
        finally:
            standings.progress.close()
        result = standings.result()
        _warn(result.attrs["notes"], stacklevel=4)
        return result

    def _compete(self, contest: Contest, standings: Standings) -> None:
        """Gives `standings` each round, until the rounds or the budget run out."""
        message = message_type(f"{contest.rpc}Request")(**contest.fields)
        with self._connected() as connection:
            deadline = connection.deadline(contest.timeout)
            end = time.monotonic() + (contest.budget or math.inf)
            budgeted = end < (deadline or math.inf)
            try:
                connection.stream(
                    contest.rpc, message, end if budgeted else deadline, standings.read
                )
            except DeadlineExceeded:
                if not budgeted:
                    raise


def _warn(notes: list[str], stacklevel: int) -> None:
    for note in notes:
        if note.startswith("warning: "):
            warnings.warn(note.removeprefix("warning: "), BahtWarning, stacklevel)


def _fit_columns(rpc: str, request: Request, swept: list[str], ranked: bool) -> None:
    """Adds the columns that label the chosen ones, and drops those whose values are known."""
    fields = request.fields
    chosen = fields.get("selection", {}).get("columns")
    if not chosen:
        return
    if rpc == "Magnus" and "matrix_hz" in chosen:
        fields.setdefault("matrices", True)
    if rpc == "Convergence" and "verdict" in chosen:
        fields.setdefault("verdict", True)
    own = "frequency_hz" if fields.get("spectrum") else OWN_AXES.get(rpc)
    wanted = swept + chosen if ranked else [name for name in chosen if name not in swept] or chosen
    fields["selection"]["columns"] = list(dict.fromkeys([own, *wanted] if own else wanted))


@cache
def _shared_client(options: Options) -> Client:
    """A worker that unpickles a client for each task connects only once."""
    client = Client()
    client.options = options
    return client


_clients: "weakref.WeakSet[Client]" = weakref.WeakSet()
# A fork must neither use its parent's channels nor destroy them.
_inherited: list[Connection] = []


def _forget_connections() -> None:
    for client in _clients:
        connection, client._connection, client._lock = client._connection, None, threading.Lock()
        if connection:
            _inherited.append(connection)
            if connection.private:
                connection.private.disown()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_connections)

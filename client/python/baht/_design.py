"""The requests of score, optimize and search, and the standings that the last two send back."""

import os
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr

from baht._errors import DeadlineExceeded, InvalidInput
from baht._labels import attributes
from baht._options import seconds
from baht._progress import Progress
from baht._request import make_request
from baht._schema import Fields
from baht._sequence import Frames, Group, SequenceLike, sequence_fields
from baht._sweep import as_range
from baht._table import Table
from baht._values import refusal

BAND = "detuning", "angle_error", "rabi"
USUAL_ROUNDS = 16
MOST_ROUNDS = 10_000


def _fields(
    rpc: str, sequence: SequenceLike | None, keywords: Mapping[str, Any], known: Collection[str]
) -> Fields:
    # The server looks between a band's points only if it is a range.
    given = {name: as_range(value) if name in BAND else value for name, value in keywords.items()}
    return make_request(rpc, sequence, given, known).fields


def score_request(
    candidates: Iterable[SequenceLike], keywords: Mapping[str, Any], known: Collection[str]
) -> tuple[Fields, dict[int, str]]:
    """Also why some candidates could not be sent. Each is left empty, which the server refuses."""
    fields = _fields("Score", None, keywords, known)
    # In the experiment, dt would make a candidate of its own.
    shared = fields.get("experiment", {}).pop("sequence", {})
    if columns := fields.get("selection", {}).get("columns"):
        columns[:] = dict.fromkeys(["candidate", *columns])
    alone = isinstance(candidates, str | bytes | os.PathLike | Group | Frames)
    given: Any = [candidates] if alone else candidates
    fields["candidates"], errors = [], {}
    for index, candidate in enumerate(given):
        try:
            fields["candidates"].append(sequence_fields(candidate) | shared)
        except InvalidInput as error:
            fields["candidates"].append({})
            errors[index] = str(error)
    return fields, errors


@dataclass(frozen=True)
class Contest:
    """An optimisation or a search. Its fields always state the number of rounds."""

    rpc: str
    fields: Fields
    timeout: float | None
    budget: float | None = None
    on_round: Callable[[xr.Dataset], object] | None = None

    @property
    def rounds(self) -> int:
        return int(self.fields["effort"]["rounds"])


def make_contest(
    rpc: str, sequence: SequenceLike | None, keywords: Mapping[str, Any], known: Collection[str]
) -> Contest:
    rest = dict(keywords)
    budget, on_round = rest.pop("budget", None), rest.pop("on_round", None)
    if on_round is not None and not callable(on_round):
        raise refusal("on_round", on_round, "a function that takes a Dataset")
    if budget is not None:
        budget = seconds(budget, "budget")
    if rest.get("rounds") is None:
        rest["rounds"] = USUAL_ROUNDS if budget is None else MOST_ROUNDS
    return Contest(rpc, _fields(rpc, sequence, rest, known), rest.get("timeout"), budget, on_round)


def found(standings: xr.Dataset) -> xr.Dataset:
    """Without the catalogue's row."""
    return standings.isel(row=standings["source"].values == "found")


class Standings:
    """The latest complete round, which is passed on to the callback and the progress bar."""

    def __init__(self, contest: Contest, shown: bool | None) -> None:
        self.latest: xr.Dataset | None = None
        self.progress = Progress(contest.rpc.lower(), shown)
        self._contest = contest
        self._rows_read = 0

    def read(self, table: Table) -> None:
        """Takes the rounds that the table has gained."""
        places = table.total_rows // max(self._contest.rounds, 1)
        while places and self._rows_read + places <= table.rows:
            first, self._rows_read = self._rows_read, self._rows_read + places
            values = {c.name: c.part(first, self._rows_read).array((-1,)) for c in table.columns}
            done, real = int(values.pop("round")[0]), values["source"] != ""
            data = {name: ("row", row[real], attributes(name, "")) for name, row in values.items()}
            self.accept(xr.Dataset(data, attrs={"rounds": done, "notes": [*table.notes]}))
        self._report()

    def accept(self, standings: xr.Dataset) -> None:
        self.latest = standings
        ours = found(standings)
        alpha, residual = ours["alpha_min"].values, ours["dipolar_residual_max"].values
        if alpha.size:
            best = np.argmax(alpha - residual)
            self.progress.remark = f"best alpha {alpha[best]:.4f}, residual {residual[best]:.2g}"
        self._report()
        if self._contest.on_round:
            self._contest.on_round(standings.copy(deep=True))

    def _report(self) -> None:
        done = 0 if self.latest is None else self.latest.attrs["rounds"]
        spent = self.progress.seconds / self._contest.budget if self._contest.budget else 0
        self.progress.report(min(max(done / max(self._contest.rounds, 1), spent), 1))

    def result(self) -> xr.Dataset:
        if self.latest is None:
            raise DeadlineExceeded(
                f"budget is {self._contest.budget} s, but no round ended in that time; raise it"
            )
        return self.latest

"""An optimisation or a search, which sends back its best sequences after each round."""

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import xarray as xr

from baht._labels import attributes
from baht._link import Link
from baht._options import seconds
from baht._progress import Progress
from baht._request import Request, make_band_request
from baht._sequence import SequenceLike
from baht._table import Table
from baht._values import refusal

USUAL_ROUNDS = 16
MOST_ROUNDS = 10_000
# What it takes to follow the rounds, and to join those of several servers.
NEEDED_COLUMNS = "round", "source", "alpha_min", "dipolar_residual_max", "sequence"
# An optimisation's result and its start.
COMPARED_COLUMNS = "alpha_ensemble", "start_alpha_ensemble"


@dataclass(frozen=True)
class Multistart:
    """A call that restarts its optimiser in rounds. Its request always states how many."""

    request: Request
    budget: float = math.inf
    on_round: Callable[[xr.Dataset], object] | None = None
    # Those that the caller sees. Empty means all.
    columns: list[str] = field(default_factory=list)

    @property
    def rounds(self) -> int:
        return int(self.request.fields["effort"]["rounds"])


def make_multistart(
    rpc: str, sequence: SequenceLike | None, keywords: Mapping[str, Any]
) -> Multistart:
    budget, on_round = keywords.get("budget"), keywords.get("on_round")
    if on_round is not None and not callable(on_round):
        raise refusal("on_round", on_round, "a function that takes a Dataset")
    limit = None if budget is None else seconds(budget, "budget")
    request = make_band_request(rpc, sequence, keywords)
    effort = request.fields.setdefault("effort", {})
    effort.setdefault("rounds", MOST_ROUNDS if limit else USUAL_ROUNDS)
    if chosen := request.columns:
        request.choose([*chosen, *NEEDED_COLUMNS, *(COMPARED_COLUMNS if rpc == "Optimize" else ())])
    return Multistart(request, limit or math.inf, on_round, chosen)


def found(ranking: xr.Dataset) -> xr.Dataset:
    """Without the catalogue's row."""
    return ranking.isel(row=ranking["source"].values == "found")


def _warnings_so_far(ranking: xr.Dataset) -> list[str]:
    """The server holds a result against its start only in the last round that was asked for."""
    if any(name not in ranking for name in COMPARED_COLUMNS):
        return []
    ours = found(ranking)
    return [
        f"warning: the best so far has an alpha_ensemble of {best:.4g}, "
        f"below the start's {start:.4g}"
        for best, start in zip(*(ours[name].values for name in COMPARED_COLUMNS), strict=True)
        if best < start * (1 - 1e-3)
    ]


class BestSoFar:
    """The latest complete round, which is passed on to the callback and the progress bar."""

    def __init__(self, multistart: Multistart, shown: bool | None) -> None:
        self.latest: xr.Dataset | None = None
        self.progress = Progress(multistart.request.rpc.lower(), shown)
        self._multistart = multistart
        self._rows_read = 0

    @property
    def seconds_left(self) -> float:
        """Of the budget."""
        return self._multistart.budget - self.progress.seconds

    def read(self, table: Table) -> None:
        """Takes the rounds that the table has gained."""
        places = table.total_rows // max(self._multistart.rounds, 1)
        while places and self._rows_read + places <= table.rows:
            rows = slice(self._rows_read, self._rows_read + places)
            self._rows_read = rows.stop
            values = {column.name: column.array((places,), rows) for column in table.columns}
            done, real = int(values.pop("round")[0]), values["source"] != ""
            data = {name: ("row", row[real], attributes(name, "")) for name, row in values.items()}
            ranking = xr.Dataset(data, attrs={"rounds": done, "notes": [*table.notes]})
            if done < self._multistart.rounds:
                ranking.attrs["notes"] += _warnings_so_far(ranking)
            self.accept(ranking)
        self._report()

    def accept(self, ranking: xr.Dataset) -> None:
        self.latest = ranking
        ours = found(ranking)
        alpha, residual = ours["alpha_min"].values, ours["dipolar_residual_max"].values
        if alpha.size:
            row = np.argmax(alpha - residual)
            self.progress.remark = f"best alpha {alpha[row]:.4f}, residual {residual[row]:.2g}"
        self._report()
        if self._multistart.on_round:
            self._multistart.on_round(self.result().copy(deep=True))

    def _report(self) -> None:
        done = 0 if self.latest is None else self.latest.attrs["rounds"]
        spent = self.progress.seconds / self._multistart.budget
        self.progress.report(min(max(done / max(self._multistart.rounds, 1), spent), 1))

    def result(self) -> xr.Dataset:
        """The latest round, with the columns that were chosen."""
        assert self.latest is not None
        if not self._multistart.columns:
            return self.latest
        rounds = np.full(self.latest.sizes["row"], self.latest.attrs["rounds"])
        whole = self.latest.assign(round=("row", rounds, attributes("round", "")))
        return whole[self._multistart.columns]


class _BudgetSpent(Exception):
    pass


def run_multistart(link: Link, multistart: Multistart, best_so_far: BestSoFar) -> None:
    """Gives `best_so_far` each round, until the rounds run out or, after one, the budget."""

    def read(table: Table) -> None:
        best_so_far.read(table)
        if best_so_far.seconds_left <= 0 and best_so_far.latest is not None:
            raise _BudgetSpent

    with suppress(_BudgetSpent):
        link.connection().stream(multistart.request, read)

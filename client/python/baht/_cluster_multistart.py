"""An optimisation or a search with a Dask task for each round."""

import math
import time
from collections import deque
from dataclasses import replace
from typing import Any

import xarray as xr

from baht._cluster import cluster, dask, submit, usual_tasks
from baht._link import Link
from baht._multistart import BestSoFar, Multistart, found, run_multistart
from baht._options import Options

MOST_KEPT = 256
MOST_KNOWN = 10_000
JOIN_EVERY_S = 1.0
THINNED = (
    f"warning: the trade-off was thinned to {MOST_KEPT} sequences between rounds, so one server "
    "might have kept others"
)


def _varied(multistart: Multistart, *, widest: bool, **effort: Any) -> Multistart:
    request = multistart.request
    fields = request.fields | {"effort": request.fields["effort"] | effort}
    if widest and request.rpc == "Search":
        fields["keep"] = MOST_KEPT
    return Multistart(replace(request, fields=fields))


def _run_rounds(link: Link, multistart: Multistart) -> xr.Dataset:
    best_so_far = BestSoFar(multistart, shown=False)
    run_multistart(link, multistart, best_so_far)
    return best_so_far.result()


def run_multistart_on_cluster(
    options: Options, multistart: Multistart, best_so_far: BestSoFar
) -> None:
    """Takes the rounds in order, so that an early end gives what as many rounds would give."""
    effort = multistart.request.fields["effort"]
    first, known = effort.get("first_round", 0), dict.fromkeys(effort.get("known", []))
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
        call = _varied(multistart, widest=widest, known=[*known], rounds=int(done and not known))
        part: xr.Dataset = submit(options, _run_rounds, call).result()
        return part.assign_attrs(rounds=done, notes=[*part.attrs["notes"], *notes])

    try:
        while done < multistart.rounds and (not done or best_so_far.seconds_left > 0):
            for index in range(done + len(waiting), min(done + usual_tasks(), multistart.rounds)):
                one = _varied(
                    multistart, widest=True, known=[], rounds=1, first_round=first + index
                )
                waiting.append(submit(options, _run_rounds, one, priority=-index))
            limited = done and math.isfinite(multistart.budget)
            try:
                dask.wait(waiting[0], max(best_so_far.seconds_left, 1e-3) if limited else None)
            except TimeoutError:
                break
            known, done = known | sequences(waiting.popleft().result()), done + 1
            if len(known) > MOST_KNOWN - MOST_KEPT:
                known = sequences(join(widest=True))
            if multistart.on_round or time.monotonic() > due:
                part, joined = join(widest=False), done
                best_so_far.accept(part)
                due = time.monotonic() + JOIN_EVERY_S
    except KeyboardInterrupt:
        if not done:
            raise
    finally:
        cluster().cancel(list(waiting))
    if done > joined or not multistart.rounds:
        best_so_far.accept(join(widest=False))

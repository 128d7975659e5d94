"""baht against one peer on one job."""

from dataclasses import dataclass

import numpy as np

from bench.timing import Side, Values, best_times


class Mismatch(Exception):
    """Two answers that should agree do not."""


@dataclass(frozen=True)
class Row:
    job: str
    peer: str
    baht_seconds: float
    peer_seconds: float
    # The least that the peer's time over baht's should be.
    target: float
    # None if the peer does not compute the same thing.
    difference: float | None = None


def difference(what: str, ours: Values, theirs: Values, tolerance: float) -> float:
    """The largest difference along the last axis, over the largest value there."""
    if ours.shape != theirs.shape:
        raise Mismatch(f"{what}: the answers have the shapes {ours.shape} and {theirs.shape}")
    found = float(np.max(abs(ours - theirs).max(axis=-1) / abs(theirs).max(axis=-1)))
    if not found <= tolerance:
        raise Mismatch(f"{what}: the answers differ by {found:.1e}, and {tolerance:.0e} is allowed")
    return found


def compare(
    job: str, ours: Side, peer: Side, target: float, quick: bool, tolerance: float = 1e-9
) -> Row:
    found = difference(f"{job}, against {peer.name}", ours.answer, peer.answer, tolerance)
    baht_seconds, peer_seconds = best_times([ours, peer], quick)
    return Row(job, peer.name, baht_seconds, peer_seconds, target, found)

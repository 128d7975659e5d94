"""The table of speeds against the peers."""

import importlib
from collections.abc import Iterator

import baht
from bench import figures

# The modules of bench/jobs. Each is imported only if it runs, since the peers are slow to load.
JOBS = ("kernel", "sweep", "delivery", "magnus", "response", "spins", "startup")
HEADER = ("job", "peer", "baht's time", "peer's time", "ratio", "target", "", "difference")


def lines(job: str, client: baht.Client, quick: bool) -> Iterator[tuple[str, ...]]:
    for row in importlib.import_module(f"bench.jobs.{job}").rows(client, quick):
        ratio = row.peer_seconds / row.baht_seconds
        yield (
            row.job,
            row.peer,
            figures.time(row.baht_seconds),
            figures.time(row.peer_seconds),
            figures.number(ratio),
            f"{row.target:,}",
            "met" if ratio >= row.target else "**missed**",
            "" if row.difference is None else figures.error(row.difference),
        )

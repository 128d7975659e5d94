"""Times baht against its peers, and measures its growth, latency and accuracy.

Only a run with no arguments rewrites docs/performance.md.
"""

import argparse
import sys
from collections.abc import Callable, Iterator
from functools import partial

import baht
from bench import accuracy, growth, latency, page, speed
from bench.comparison import Mismatch

Cells = tuple[str, ...]

# Each job's table on the page, that table's header, and the source of the job's lines.
JOBS: dict[str, tuple[str, Cells, Callable[[baht.Client, bool], Iterator[Cells]]]] = {
    **{job: ("speed", speed.HEADER, partial(speed.lines, job)) for job in speed.JOBS},
    "latency": ("latency", latency.HEADER, latency.lines),
    "growth": ("growth", growth.HEADER, growth.lines),
    "accuracy": ("accuracy", accuracy.HEADER, accuracy.lines),
}


def measure(jobs: list[str], quick: bool) -> dict[str, list[str]]:
    """The parts of the page. Each line is printed as it comes."""
    with baht.Client(threads=1, progress=False) as client:
        parts = {"machine": page.machine(client.info())}
        print(*parts["machine"], sep="\n", flush=True)
        for job in jobs:
            table, header, lines = JOBS[job]
            if table not in parts:
                parts[table] = page.heading(header)
                print("", *parts[table], sep="\n", flush=True)
            for cells in lines(client, quick):
                parts[table].append(page.line(cells))
                print(parts[table][-1], flush=True)
    return parts


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    parser.add_argument("jobs", nargs="*", metavar="JOB", help=f"any of {', '.join(JOBS)}")
    parser.add_argument("--quick", action="store_true", help="smaller jobs and fewer turns")
    arguments = parser.parse_args()
    if unknown := set(arguments.jobs) - set(JOBS):
        parser.error(f"unknown job {min(unknown)}; the jobs are {', '.join(JOBS)}")
    try:
        parts = measure([job for job in JOBS if job in (arguments.jobs or JOBS)], arguments.quick)
    except Mismatch as mismatch:
        sys.exit(f"bench/run: {mismatch}")
    if not arguments.jobs and not arguments.quick:
        page.write(parts)
        print(f"\nWrote {page.PATH}")


if __name__ == "__main__":
    main()

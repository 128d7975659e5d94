"""Times baht against other tools on the same jobs, and checks that the results agree."""

import argparse
import importlib
import os
import sys
import time
from collections.abc import Callable
from typing import TypeVar

# A job is a module here with a function `make(client, quick) -> Job`.
JOBS = ("dipolar_cluster", "filter_function", "sweep")

SECONDS_PER_SIDE = 3.0
Result = TypeVar("Result")


def best_time(work: Callable[[], Result]) -> tuple[float, Result]:
    """The shortest of as many runs as fit a few seconds, and the last result."""
    times: list[float] = []
    while True:
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
        if sum(times) > SECONDS_PER_SIDE:
            return min(times), result


def main() -> int:
    parser = argparse.ArgumentParser(prog="bench/peers/run", description=__doc__)
    parser.add_argument("jobs", nargs="*", metavar="JOB", help=f"any of {', '.join(JOBS)}")
    parser.add_argument("--threads", type=int, default=1, help="for each side (default 1)")
    parser.add_argument("--quick", action="store_true", help="fewer points, to check agreement")
    arguments = parser.parse_args()
    if unknown := set(arguments.jobs) - set(JOBS):
        parser.error(f"unknown job {min(unknown)}; the jobs are {', '.join(JOBS)}")
    if arguments.threads < 1:
        parser.error("--threads must be at least 1")

    # BLAS reads these as NumPy loads, so the imports come after.
    for library in ("OMP", "OPENBLAS", "MKL", "NUMBA"):
        os.environ[f"{library}_NUM_THREADS"] = str(arguments.threads)
    from job import Job

    import baht

    row = "{:<46} {:<30} {:>10} {:>10} {:>7} {:>10}"
    print(f"threads on each side: {arguments.threads}")
    print(row.format("job", "peer", "peer (s)", "baht (s)", "ratio", "difference"))
    status = 0
    with baht.Client(threads=arguments.threads, progress=False) as client:
        for name in arguments.jobs or JOBS:
            job: Job = importlib.import_module(name).make(client, arguments.quick)
            ours, result = best_time(job.baht)
            for peer, work in job.peers.items():
                theirs, expected = best_time(work)
                stride = job.strides.get(peer, 1)
                theirs, part = theirs * stride, result[::stride]
                peer += f", 1 in {stride}" if stride > 1 else ""
                difference = abs(part - expected).max() / abs(expected).max()
                figures = f"{theirs:.4g}", f"{ours:.4g}", f"{theirs / ours:.1f}"
                print(row.format(job.title, peer, *figures, f"{difference:.1e}"), flush=True)
                if part.shape != expected.shape or not difference <= job.tolerance:
                    print(f"{name}: the results of baht and {peer} differ", file=sys.stderr)
                    status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())

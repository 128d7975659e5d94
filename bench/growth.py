"""How the engine's time and memory grow. Each case has a fresh process."""

import os
from collections.abc import Iterator
from contextlib import ExitStack

import baht
from bench import engine, figures
from bench.pulses import equally_spaced, random_pulses
from bench.timing import best_times

HEADER = ("what grows", "job", "size", "time", "over the first", "peak memory")


def _task(
    sequence: str, points: int, repeats: int = 1, order: int = 0, spins: int = 1, threads: int = 1
) -> engine.Task:
    tau = (20e-9, 100e-9, points) if points > 1 else 25e-9
    parameters = {"detuning_hz": 1e6, "tau_s": tau, "repeats": repeats}
    return engine.Task(sequence, parameters, order, spins, threads, keep=False)


def _series() -> Iterator[tuple[str, str, dict[int, engine.Task]]]:
    def random(frames: int = 48) -> str:
        return equally_spaced(random_pulses(frames))

    yield (
        "frames",
        "coupling, 10⁴ points",
        {n: _task(random(n), 10**4) for n in (48, 480, 4800, 48_000)},
    )
    yield (
        "frames",
        "coupling, 6 spins, 10 points",
        {n: _task(random(n), 10, spins=6) for n in (12, 48, 192, 768)},
    )
    yield "points", "coupling", {n: _task(random(), n) for n in (10**4, 10**5, 10**6, 10**7)}
    yield (
        "repeats",
        "coupling, 10⁵ points",
        {n: _task(random(), 10**5, repeats=n) for n in (1, 10**3, 10**6, 10**9)},
    )
    yield "order", "Magnus terms", {n: _task(random(), 1, order=n) for n in (4, 8, 16, 32, 64)}
    yield (
        "order",
        "Magnus terms, 4 spins",
        {n: _task(random(), 1, order=n, spins=4) for n in (4, 8, 16, 32)},
    )
    yield (
        "dimension",
        "coupling, DROID-60, 2 points",
        {2**n: _task("droid60", 2, spins=n) for n in (2, 4, 6, 8, 10)},
    )
    cores = len(os.sched_getaffinity(0))
    threads = sorted({cores, *(2**n for n in range(cores.bit_length()))})
    yield "threads", "coupling, 10⁷ points", {n: _task(random(), 10**7, threads=n) for n in threads}
    yield (
        "threads",
        "coupling, DROID-60, 6 spins, 500 points",
        {n: _task("droid60", 500, spins=6, threads=n) for n in threads},
    )


def lines(_: baht.Client, quick: bool) -> Iterator[tuple[str, ...]]:
    for what, job, tasks in _series():
        sizes = list(tasks)[: 3 if quick else None]
        with ExitStack() as stack:
            workers = [stack.enter_context(engine.start(tasks[size])) for size in sizes]
            times = best_times(workers, quick)
            for size, worker, seconds in zip(sizes, workers, times, strict=True):
                yield (
                    *((what, job) if size == sizes[0] else ("", "")),
                    f"{size:,}",
                    figures.time(seconds),
                    figures.number(seconds / times[0]),
                    f"{figures.number(worker.peak_bytes() / 2**20)} MiB",
                )

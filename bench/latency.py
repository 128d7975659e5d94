"""What a control loop waits for a call, as bench/latency.cc measures it."""

import subprocess
from collections.abc import Iterator
from functools import cache

import baht
from bench import figures
from bench.pulses import equally_spaced, random_pulses

HEADER = ("call", "time", "against", "ratio")
# A call and what it is set against, by the names that the program prints.
CALLS = (
    ("empty call, median", "empty", "", ""),
    ("one point of WAHUHA, median", "wahuha", "the empty call", "empty"),
    ("one point of DROID-60, median", "droid", "the empty call", "empty"),
    ("Magnus terms of Cory-48 to order 30, median", "cory", "one point of WAHUHA", "wahuha"),
    ("WAHUHA while two large sweeps fill the cores, median", "busy", "an idle server", "wahuha"),
    ("the same, 99th percentile", "busy_99", "an idle server's median", "wahuha"),
)


@cache
def measure(quick: bool) -> dict[str, float]:
    """In seconds. "given" is for the Magnus terms of 48 random frames to order 30."""
    command = ["latency_bench", "300" if quick else "3000", equally_spaced(random_pulses(48))]
    lines = subprocess.check_output(command, text=True).splitlines()
    return {name: float(seconds) for name, seconds in map(str.split, lines)}


def lines(_: baht.Client, quick: bool) -> Iterator[tuple[str, ...]]:
    seconds = measure(quick)
    for call, name, against, other in CALLS:
        ratio = figures.number(seconds[name] / seconds[other]) if other else ""
        yield call, figures.time(seconds[name]), against, ratio

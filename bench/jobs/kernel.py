"""The coupling kernel against one core's multiply-add peak, as bench/kernel.cc counts them."""

import json
import subprocess
from collections.abc import Iterator

import baht
from bench.comparison import Row
from bench.timing import TURN_SECONDS

OPERATIONS_IN_POINT = 48 * 13


def rows(_: baht.Client, quick: bool) -> Iterator[Row]:
    command = [
        "kernel_bench",
        "--benchmark_format=json",
        "--benchmark_enable_random_interleaving=true",
        f"--benchmark_min_time={TURN_SECONDS}",
        f"--benchmark_repetitions={5 if quick else 30}",
    ]
    turns = json.loads(subprocess.check_output(command))["benchmarks"]

    def point_seconds(name: str) -> float:
        rates = [turn["items_per_second"] for turn in turns if turn["name"] == f"{name}/real_time"]
        return OPERATIONS_IN_POINT / float(max(rates))

    job = "coupling, 48 random ideal pulses, a point in the kernel"
    peer = "one core's multiply-add peak"
    yield Row(job, peer, point_seconds("kernel"), point_seconds("peak"), 0.85)

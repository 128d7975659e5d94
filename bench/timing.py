"""Times several ways to do one job, so that a busy moment falls on all alike."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.float64]

# Turns of like length give a fast side no more chances of a quiet moment than a slow one.
TURN_SECONDS = 0.1


@dataclass(frozen=True)
class Side:
    """One way to do a job. It has run once, which compiled what it needs and gave the answer."""

    name: str
    answer: Values
    # Does the job again until so many seconds have passed, and returns the mean time.
    turn: Callable[[float], float]


def local(name: str, work: Callable[[], Values]) -> Side:
    """A side in this process."""

    def turn(seconds: float) -> float:
        start, runs = time.perf_counter(), 0
        while True:
            work()
            runs += 1
            if (elapsed := time.perf_counter() - start) >= seconds:
                return elapsed / runs

    return Side(name, work(), turn)


def best_times(sides: Sequence[Side], quick: bool) -> list[float]:
    """Each side's best turn. All take the same number of turns, in rotation."""
    least_rounds, seconds = (1, 1.0) if quick else (3, 6.0)
    end = time.perf_counter() + seconds
    rounds: list[list[float]] = []
    while len(rounds) < least_rounds or time.perf_counter() < end:
        rounds.append([side.turn(TURN_SECONDS) for side in sides])
    return [min(turns) for turns in zip(*rounds, strict=True)]

"""baht's engine as a side, with no server: the other end of bench/engine.cc."""

from contextlib import AbstractContextManager
from dataclasses import asdict, dataclass

from bench import worker


@dataclass(frozen=True)
class Task:
    """The timed part runs from the parsed sequence to the last result."""

    sequence: str
    # By their names in the API. A range is a start, a stop and a count.
    parameters: dict[str, float | tuple[float, float, int]]
    # 0 asks for alpha with the ac signal, and any other for the Magnus terms' x, y and z.
    order: int = 0
    # More than one make a dipolar chain.
    spins: int = 1
    threads: int = 1
    # Whether the rows are collected, or dropped as a server drops those that it has sent.
    keep: bool = True


def start(task: Task) -> AbstractContextManager[worker.Worker]:
    return worker.start(["engine_bench"], asdict(task))

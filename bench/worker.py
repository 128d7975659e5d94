"""A side in a process of its own.

Each message is a line of JSON. The worker reads its task, and writes its `name` and `answer`. Then,
until its input ends, it reads the seconds of a turn and writes the mean time of a job in that turn.
"""

import json
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from bench.timing import Side


@dataclass(frozen=True)
class Worker(Side):
    pid: int

    def peak_bytes(self) -> int:
        """The most memory that the process has had resident."""
        status = Path(f"/proc/{self.pid}/status").read_text()
        return 1024 * int(status.partition("VmHWM:")[2].split()[0])


@contextmanager
def start(command: list[str], task: object) -> Iterator[Worker]:
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as job:

        def ask(message: object) -> Any:
            assert job.stdin and job.stdout
            print(json.dumps(message), file=job.stdin, flush=True)
            if not (line := job.stdout.readline()):
                raise subprocess.CalledProcessError(job.wait(), command)
            return json.loads(line)

        first = ask(task)
        yield Worker(first["name"], np.array(first["answer"]), ask, job.pid)


def serve(prepare: Callable[[Any], Side]) -> None:
    """The worker's end."""
    side = prepare(json.loads(sys.stdin.readline()))
    print(json.dumps({"name": side.name, "answer": side.answer.tolist()}), flush=True)
    for line in sys.stdin:
        print(side.turn(float(line)), flush=True)

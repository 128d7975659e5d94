"""One point from the command line, private server included, against importing NumPy."""

import csv
import subprocess
import sys
from collections.abc import Iterator
from functools import partial

import numpy as np

import baht
from bench.comparison import Row, difference
from bench.jobs import DEBIAN_PYTHON
from bench.timing import Values, best_times, local

COMMAND = ["baht", "coupling", "wahuha", "--detuning=1MHz", "--duration=1us", "--threads=1"]
# WAHUHA's is sqrt(1 + c^2 + c^4) / 3, and here c = cos(pi / 3).
ALPHA = np.sqrt([21.0]) / 12


def ours() -> Values:
    lines = subprocess.check_output([*COMMAND, "--format=csv"], text=True).splitlines()
    return np.array([float(row["alpha"]) for row in csv.DictReader(lines)])


def import_numpy(python: str) -> Values:
    subprocess.check_output([python, "-c", "import numpy"])
    return np.empty(0)


def rows(_: baht.Client, quick: bool) -> Iterator[Row]:
    job = "`baht coupling` for one point, with its private server"
    side = local("baht", ours)
    difference(job, side.answer, ALPHA, 1e-12)
    for source, python in ("PyPI", sys.executable), ("Debian", DEBIAN_PYTHON):
        ask = [python, "-c", "import numpy; print(numpy.__version__)"]
        version = subprocess.check_output(ask, text=True).strip()
        # The first run has written NumPy's bytecode.
        name = f'`python -c "import numpy"`, {version} from {source}'
        peer = local(name, partial(import_numpy, python))
        baht_seconds, peer_seconds = best_times([side, peer], quick)
        yield Row(job, name, baht_seconds, peer_seconds, 1)

"""DROID-60 on a cluster of dipolar spins, against QuTiP and hand-written NumPy."""

from collections.abc import Iterator
from importlib.metadata import version

import numpy as np
import scipy

import baht
from bench import catalogue, pulses, worker
from bench.comparison import Row, compare
from bench.jobs import DEBIAN_PYTHON
from bench.peers import cluster, qutip_cluster
from bench.timing import Values, local


def rows(client: baht.Client, quick: bool) -> Iterator[Row]:
    durations = np.linspace(1e-6, 20e-6, 10 if quick else 100)
    terms = cluster.COUPLINGS_HZ | {f"z{i}": shift for i, shift in enumerate(cluster.DISORDER_HZ)}

    def call() -> Values:
        return client.coupling(
            "droid60",
            system=baht.System([0.5] * cluster.SPINS, terms=terms),
            signal="ac",
            detuning=cluster.DETUNING_HZ,
            duration=durations,
            columns="alpha",
        )["alpha"].values

    ours = local("baht", call)
    job = (
        f"coupling, DROID-60, {cluster.SPINS} dipolar spins, {len(durations)} durations, to Python"
    )
    sequence = catalogue.notation(client, "droid60")
    legs = cluster.legs(pulses.read(sequence))
    blas = scipy.show_config("dicts")["Build Dependencies"]["blas"]["version"]
    name = f"QuTiP {version('qutip')}, on SciPy's OpenBLAS {blas}"
    yield compare(job, ours, local(name, lambda: qutip_cluster.alphas(legs, durations)), 20, quick)

    task = {"sequence": sequence, "durations": durations.tolist()}
    with worker.start([DEBIAN_PYTHON, "-m", "bench.peers.numpy_cluster"], task) as peer:
        yield compare(job, ours, peer, 3, quick)

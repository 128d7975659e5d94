"""A sweep of the detuning in the engine, against the paper's procedure in Numba."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from importlib.metadata import version

import baht
from bench import engine
from bench.comparison import Row, compare
from bench.peers import numba_procedure
from bench.pulses import equally_spaced, random_pulses
from bench.timing import local

TAU_S = 100e-9
RABI_HZ = 25e6


def rows(_: baht.Client, quick: bool) -> Iterator[Row]:
    pulses = random_pulses(48)
    detunings = 0, 2e6, 100_000 if quick else 1_000_000
    for kind, rabi, target in ("ideal", 0.0, 15), ("finite", RABI_HZ, 8):
        job = f"coupling, 48 random {kind} pulses, {detunings[2]:,} detunings, in process"
        task = engine.Task(equally_spaced(pulses), {"detuning_hz": detunings, "tau_s": TAU_S})
        if rabi:
            task.parameters["rabi_hz"] = rabi
        with engine.start(task) as worker:
            ours = replace(worker, answer=worker.answer[0])
            for style, lanes in ("a point at a time", False), ("vectorised across points", True):
                work = partial(numba_procedure.alphas, pulses, detunings, TAU_S, rabi, lanes)
                peer = local(f"Numba {version('numba')}, {style}", work)
                yield compare(job, ours, peer, target, quick, tolerance=1e-6)

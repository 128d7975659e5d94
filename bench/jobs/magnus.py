"""The Magnus terms of 48 random frames: against qiskit-dynamics, and against a one-point call."""

from collections.abc import Iterator
from dataclasses import replace
from importlib.metadata import version

import numpy as np

import baht
from bench import engine, latency
from bench.comparison import Row, compare
from bench.peers import qiskit_magnus
from bench.pulses import equally_spaced, random_pulses
from bench.timing import Values, local

DETUNING_HZ = 1e6
TAU_S = 25e-9
ORDER = 5
COMPONENTS = ["x_hz", "y_hz", "z_hz"]


def rows(client: baht.Client, quick: bool) -> Iterator[Row]:
    pulses = random_pulses(48)
    sequence = equally_spaced(pulses)
    name = ", ".join(f"{tool} {version(tool)}" for tool in ("qiskit-dynamics", "jax"))
    peers = [
        local(f"{name}, {style}", qiskit_magnus.prepare(pulses, DETUNING_HZ, TAU_S, ORDER, tuned))
        for style, tuned in (("adaptive steps", False), ("one step a frame", True))
    ]
    job = f"Magnus terms to order {ORDER}, 48 random frames"

    task = engine.Task(sequence, {"detuning_hz": DETUNING_HZ, "tau_s": TAU_S}, ORDER)
    with engine.start(task) as worker:
        ours = replace(worker, answer=worker.answer.T)
        for peer in peers:
            yield compare(f"{job}, in process", ours, peer, 1000, quick)

    def call() -> Values:
        terms = client.magnus(
            sequence, detuning=DETUNING_HZ, tau=TAU_S, order=ORDER, columns=COMPONENTS
        )
        return np.stack([terms[component].values for component in COMPONENTS], axis=1)

    for peer in peers:
        yield compare(f"{job}, to Python", local("baht", call), peer, 1000, quick)

    seconds = latency.measure(quick)
    yield Row(
        "Magnus terms to order 30, 48 random frames, as a call from C++",
        "baht's own call for one point of WAHUHA",
        seconds["given"],
        seconds["wahuha"],
        0.1,
    )

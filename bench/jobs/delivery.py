"""A large grid delivered to Python, against the paper's procedure in NumPy."""

from collections.abc import Iterator
from functools import partial

import numpy as np

import baht
from bench.comparison import Row, compare
from bench.peers.numpy_procedure import stacked, tuned
from bench.pulses import equally_spaced, random_pulses
from bench.timing import Values, local


def rows(client: baht.Client, quick: bool) -> Iterator[Row]:
    pulses = random_pulses(48)
    sequence = equally_spaced(pulses)
    # A quick run shrinks only the slow peer's grid, since a small one times mostly the call.
    for style, peer, side in (
        ("stacks of 2 by 2 matrices", stacked, 100 if quick else 1000),
        ("tuned", tuned, 1000),
    ):
        detunings, durations = np.linspace(0, 2e6, side), np.linspace(1e-6, 20e-6, side)

        def ours(detunings: Values = detunings, durations: Values = durations) -> Values:
            return client.coupling(
                sequence, signal="ac", detuning=detunings, duration=durations, columns="alpha"
            )["alpha"].values

        yield compare(
            f"coupling, 48 random ideal pulses, {side**2:,} points, to Python",
            local("baht", ours),
            local(f"NumPy {np.__version__}, {style}", partial(peer, pulses, detunings, durations)),
            75,
            quick,
            tolerance=1e-6,
        )

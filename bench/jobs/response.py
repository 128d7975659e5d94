"""The filter function of DROID-60, with finite pulses and a detuning, against filter_functions."""

from collections.abc import Iterator
from functools import partial
from importlib.metadata import version

import baht
from bench import catalogue, pulses
from bench.comparison import Row, compare
from bench.peers.filter_function import filter_s2
from bench.timing import Values, local

DETUNING_HZ = 1e6
RABI_HZ = 25e6
TAU_S = 100e-9
FREQUENCIES = baht.Range(0, 20e6, 1000)


def rows(client: baht.Client, quick: bool) -> Iterator[Row]:
    def ours() -> Values:
        return client.response(
            "droid60",
            detuning=DETUNING_HZ,
            rabi=RABI_HZ,
            tau=TAU_S,
            frequency=FREQUENCIES,
            columns="filter_s2",
        )["filter_s2"].values

    steps = pulses.read(catalogue.notation(client, "droid60"))
    peer = partial(filter_s2, steps, DETUNING_HZ, RABI_HZ, TAU_S, FREQUENCIES.values())
    yield compare(
        f"filter function, 60 finite pulses, {FREQUENCIES.count:,} frequencies, to Python",
        local("baht", ours),
        local(f"filter_functions {version('filter_functions')}", peer),
        60,
        quick,
    )

"""The filter function of DROID-60's sixty pulses, at a finite Rabi frequency and a detuning."""

import filter_functions
import numpy as np
from job import Job, Values
from pulses import Pulse, pulse_groups

import baht

DETUNING_HZ = 1e6
RABI_HZ = 25e6
TAU_S = 100e-9
HIGHEST_HZ = 20e6


def with_filter_functions(groups: list[tuple[Pulse, ...]], frequencies: Values) -> Values:
    """One piecewise-constant pulse. Its rates are angular, and its F is half of filter_s2."""
    rabi = 2 * np.pi * RABI_HZ
    segments = []
    for group in groups:
        segments.append((TAU_S, 0.0, 0.0))
        for pulse in group:
            drive = rabi * np.cos(pulse.phase), rabi * np.sin(pulse.phase)
            segments.append((pulse.angle / rabi, *drive))
    lengths, x, y = np.array(segments).T
    sx, sy, sz = filter_functions.util.paulis[1:] / 2
    always = np.ones_like(lengths)
    control = [[sx, x], [sy, y], [sz, 2 * np.pi * DETUNING_HZ * always]]
    sequence = filter_functions.PulseSequence(control, [[sz, always]], lengths)
    return np.array(2 * sequence.get_filter_function(2 * np.pi * frequencies)[0, 0].real)


def make(client: baht.Client, quick: bool) -> Job:
    sweep = baht.Range(0, HIGHEST_HZ, 100 if quick else 1000)
    frequencies = sweep.values()
    groups = pulse_groups(client, "droid60")
    peer = f"filter_functions {filter_functions.__version__}"
    return Job(
        f"filter function, 60 pulses, {sweep.count} frequencies",
        lambda: (
            client.response(
                "droid60",
                detuning=DETUNING_HZ,
                rabi=RABI_HZ,
                tau=TAU_S,
                frequency=sweep,
                columns="filter_s2",
            )["filter_s2"].values
        ),
        {peer: lambda: with_filter_functions(groups, frequencies)},
    )

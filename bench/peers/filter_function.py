"""The filter function of DROID-60's sixty pulses, at a finite Rabi frequency and a detuning."""

import filter_functions
import numpy as np
from job import Job, Values

from server import Pulse, Server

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


def make(server: Server, quick: bool) -> Job:
    count = 100 if quick else 1000
    experiment = {
        "sequence": {"text": "droid60"},
        "detuning_hz": DETUNING_HZ,
        "rabi_hz": RABI_HZ,
        "tau_s": TAU_S,
        "spacing": "SPACING_GAP",
    }
    sweep = [{"parameter": "frequency_hz", "range": {"stop": HIGHEST_HZ, "count": count}}]
    frequencies = np.linspace(0, HIGHEST_HZ, count)
    groups = server.pulse_groups("droid60")
    peer = f"filter_functions {filter_functions.__version__}"
    return Job(
        f"filter function, 60 pulses, {count} frequencies",
        lambda: server.column("filter_s2", "Response", experiment=experiment, sweep=sweep),
        {peer: lambda: with_filter_functions(groups, frequencies)},
    )

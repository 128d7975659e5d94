"""A filter function by filter_functions."""

import warnings

import filter_functions
import numpy as np

from bench.pulses import SPIN, Pulse
from bench.timing import Values

warnings.filterwarnings("ignore", "'where' used without 'out'", module="filter_functions")


def filter_s2(
    steps: list[float | Pulse], detuning: float, rabi: float, tau: float, frequencies: Values
) -> Values:
    """One piecewise-constant pulse. Its rates are angular, and its F is half of filter_s2."""
    segments = []
    for step in steps:
        if isinstance(step, Pulse):
            drive = 2 * np.pi * rabi * np.exp(1j * np.radians(step.phase_deg))
            segments.append((step.angle_deg / (360 * rabi), drive.real, drive.imag))
        else:
            segments.append((step * tau, 0.0, 0.0))
    lengths, x, y = np.array(segments).T
    sx, sy, sz = SPIN
    always = np.ones_like(lengths)
    control = [[sx, x], [sy, y], [sz, 2 * np.pi * detuning * always]]
    sequence = filter_functions.PulseSequence(control, [[sz, always]], lengths)
    return np.array(2 * sequence.get_filter_function(2 * np.pi * frequencies)[0, 0].real)

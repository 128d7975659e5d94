"""A catalogue sequence's pulses, for the peers."""

import math
import re
from dataclasses import dataclass

import baht


@dataclass(frozen=True)
class Pulse:
    """In radians."""

    angle: float
    phase: float


def pulse_groups(client: baht.Client, sequence: str) -> list[tuple[Pulse, ...]]:
    """The pulses after each tau, for a catalogue sequence that has only that form."""
    before, *groups = client.sequences().notation.sel(name=sequence).item().split("tau")
    if before:
        raise ValueError(f"{sequence} does not start with tau")
    return [tuple(read_pulse(word) for word in group.split()) for group in groups]


def read_pulse(word: str) -> Pulse:
    match = re.fullmatch(r"(\d+)(-?[xy])", word)
    if match is None:
        raise ValueError(f"{word} is not a pulse about x or y")
    return Pulse(math.radians(int(match[1])), ["x", "y", "-x", "-y"].index(match[2]) * math.pi / 2)

"""Reads the command line of a case into experiments for bench.exact.

It knows only the spellings that the cases use. baht is asked for nothing but the steps that a name
in its catalogue stands for.
"""

import re
import subprocess
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from itertools import groupby

from mpmath import mp

from bench.exact.evolution import Experiment, Step
from bench.exact.spins import Real, System, Term, dipolar_terms
from bench.pulses import Pulse

PREFIXES = {"": 0, "k": 3, "m": 6, "u": -6, "µ": -6, "n": -9}
AXES = {"x": 0, "y": 90, "-x": 180, "-y": 270}


def number(text: str) -> Real:
    """Exactly the decimal that is written. An m is mega, as in MHz, except in ms."""
    match = re.fullmatch(r"([-+.\de]+) ?(?:(ms)|([kmuµn]?)(?:hz|s))?", text.lower())
    if not match:
        raise ValueError(f"{text!r} is not a value")
    return mp.mpf(match[1]) * mp.mpf(10) ** (-3 if match[2] else PREFIXES[match[3] or ""])


def numbers(text: str) -> list[Real]:
    """A value, a list or an even range."""
    if match := re.fullmatch(r"([\d.]+?)\.\.([\d.]+)(\w*)/(\d+)", text):
        start, stop = (number(match[end] + match[3]) for end in (1, 2))
        return list(mp.linspace(start, stop, int(match[4])))
    return [number(part) for part in text.split(",")]


@cache
def _catalogue_notation(name: str) -> str:
    return subprocess.check_output(["baht", "convert", name], encoding="utf-8")


def read_steps(text: str) -> list[Step]:
    """Delays are in taus, or if all have a unit, in seconds."""
    text = re.sub("#.*|\ufeff", "", text).lower().replace("−", "-").replace(",", " ")
    if re.fullmatch(r"[a-z][\w-]*", text) and text != "tau":
        text = _catalogue_notation(text)
    text = re.sub(r"\(([^()]*)\)\*(\d+)", lambda group: f" {group[1]} " * int(group[2]), text)
    steps: list[Step] = []
    for word in text.split():
        if pulse := re.fullmatch(r"([\d.]+)(?:(-?[xy])|@([\d.]+))", word):
            steps.append(Pulse(mp.mpf(pulse[1]), AXES[pulse[2]] if pulse[2] else mp.mpf(pulse[3])))
        elif delay := number(word.removesuffix("tau") or "1"):
            steps.append(delay)
    return steps


def read_system(text: str) -> System:
    """YAML with each spin and each term in braces."""
    spins = re.findall(r"\{spin: ([\d.]+)(, driven: false)?\}", text)
    terms: list[Term] = []
    entries = re.findall(r"\{strength: (\S+), (dipolar|product): \[?([^\]}]+)", text)
    if len(spins) + len(entries) != text.count("{"):
        raise ValueError(f"the system has an entry that is not understood:\n{text}")
    for strength, form, operators in entries:
        if form == "dipolar":
            first, second = map(int, operators.split(","))
            terms += dipolar_terms(first, second, number(strength))
        else:
            factors = tuple((int(word[1:]), "xyz".index(word[0])) for word in operators.split())
            terms.append((number(strength), factors))
    undriven = tuple(index for index, (_, mark) in enumerate(spins) if mark)
    return System(tuple(float(spin) for spin, _ in spins), undriven, tuple(terms))


def _centred(experiment: Experiment) -> Experiment:
    """Each group of pulses takes half its width from the delay on either side, round the cycle."""
    runs = [
        (is_pulse, list(steps))
        for is_pulse, steps in groupby(experiment.steps, lambda step: isinstance(step, Pulse))
    ]
    lengths = [mp.fsum(map(experiment.seconds, steps)) for _, steps in runs]
    if runs[0][0] and runs[-1][0]:
        raise ValueError("centre spacing needs a delay at one end here")
    widths = [length * is_pulse for length, (is_pulse, _) in zip(lengths, runs, strict=True)]
    steps: list[Step] = []
    for k, (is_pulse, run) in enumerate(runs):
        taken = (widths[k - 1] + widths[(k + 1) % len(runs)]) / 2
        steps += run if is_pulse else [lengths[k] - taken]
    return replace(experiment, steps=steps, tau=1)


@dataclass(frozen=True)
class Call:
    command: str
    # One for each duration.
    experiments: list[Experiment]
    ac: bool
    epsilon: Real | None
    orders: list[int]
    frequencies: list[Real]


def read_call(arguments: list[str], files: Mapping[str, str]) -> Call:
    command, sequence, *rest = arguments
    words = [part for word in rest for part in word.split("=", 1)]
    flags = dict(zip(words[::2], words[1::2], strict=True))

    def take(flag: str) -> list[Real]:
        return numbers(flags.pop(flag)) if flag in flags else []

    def take_one(flag: str, default: Real) -> Real:
        (value,) = take(flag) or [default]
        return value

    given = Experiment(
        read_steps(files.get(sequence, sequence)),
        detuning=take_one("--detuning", 0),
        tau=take_one("--tau", 1),
        rabi=take_one("--rabi", None),
        angle_error=take_one("--angle-error", 0),
        repeats=int(take_one("--repeats", 1)),
        system=read_system(files[flags.pop("--system")]) if "--system" in flags else None,
    )
    centre = {"gap": False, "centre": True}[flags.pop("--spacing", "gap")]
    pulses_s = 0 if centre else replace(given, tau=0).duration()
    taus = replace(given, tau=1, rabi=None).duration()
    experiments = [replace(given, tau=(t - pulses_s) / taus) for t in take("--duration")] or [given]
    call = Call(
        command,
        [_centred(each) for each in experiments] if centre else experiments,
        ac={"dc": False, "ac": True}[flags.pop("--signal", "dc")],
        epsilon=take_one("--epsilon", None),
        orders=[int(order) for order in take("--order")],
        frequencies=take("--frequency"),
    )
    if flags:
        raise ValueError(f"these flags are not understood: {', '.join(flags)}")
    return call

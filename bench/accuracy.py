"""baht's answers against values that mpmath computes from the definitions."""

from collections.abc import Iterator
from typing import Any

from mpmath import mp

import baht
from bench import catalogue, figures, pulses
from bench.comparison import Mismatch
from bench.exact import evolution, series
from bench.exact.evolution import Experiment, Real

HEADER = ("quantity", "case", "exact value", "relative error")
# Past this a result is wrong, and the run fails.
TOLERANCE = 1e-9
DETUNING_HZ = 1e6
RABI_HZ = 25e6

# A quantity, a case, baht's components and the exact ones.
Case = tuple[str, str, list[float], list[Real]]


def _pose(client: baht.Client, sequence: str, **keywords: Any) -> tuple[Experiment, Any]:
    """One experiment for mpmath, and as baht's keywords."""
    notation = sequence if " " in sequence else catalogue.notation(client, sequence)
    keywords["detuning"] = DETUNING_HZ
    experiment = Experiment(pulses.read(notation), **keywords)
    if "spins" in keywords:
        spins = [0.5] * keywords.pop("spins")
        keywords["system"] = baht.System(spins, terms=keywords.pop("dipolar"))
    return experiment, keywords


def _couplings(client: baht.Client) -> Iterator[Case]:
    random = pulses.equally_spaced(pulses.random_pulses(48))
    dipolar = {(0, 1): 350e3, (0, 2): -120e3, (1, 2): 80e3}
    cases: list[tuple[str, str, float | None, dict[str, Any]]] = [
        ("48 random ideal pulses", random, None, {}),
        ("48 random finite pulses", random, None, {"rabi": RABI_HZ}),
        ("48 random ideal pulses, εt = 0.48", random, 1e5, {}),
        ("48 random ideal pulses, εt = 4.8·10⁻⁹", random, 1e-3, {}),
        ("48 random ideal pulses, 10⁹ repeats", random, None, {"repeats": 10**9}),
        ("DROID-60, 3 dipolar spins", "droid60", None, {"spins": 3, "dipolar": dipolar}),
    ]
    for case, sequence, epsilon, settings in cases:
        experiment, keywords = _pose(client, sequence, tau=100e-9, **settings)
        result = client.coupling(sequence, signal="ac", epsilon=epsilon, **keywords)
        ours = [result[name].item() for name in ("ax", "ay", "az")]
        yield "coupling vector, ac", case, ours, evolution.coupling(experiment, True, epsilon)


def _terms(client: baht.Client) -> Iterator[Case]:
    for case, sequence, settings in (
        ("WAHUHA", "wahuha", {"tau": 200e-9}),
        ("Cory-48", "cory48", {"tau": 50e-9}),
        ("XY8, 2% angle error", "xy8", {"tau": 100e-9, "angle_error": 0.02}),
    ):
        experiment, keywords = _pose(client, sequence, **settings)
        terms = series.magnus(experiment, 61)
        for least in 5, 21, 30, 60:
            # A term that symmetry cancels has no relative error, so the next stands in.
            order = least + (mp.norm(terms[least]) < 1e-40 * mp.norm(terms[least + 1]))
            result = client.magnus(sequence, order=order, **keywords).sel(order=order)
            ours = [result[name].item() for name in ("x_hz", "y_hz", "z_hz")]
            yield "Magnus term, in Hz", f"{case}, order {order}", ours, terms[order]


def _others(client: baht.Client) -> Iterator[Case]:
    experiment, keywords = _pose(client, "wahuha", tau=200e-9)
    ours = client.convergence("wahuha", **keywords)["radius_s"].item()
    yield "true radius, in s", "WAHUHA", [ours], [series.radius_s(experiment)]

    experiment, keywords = _pose(client, "droid60", tau=100e-9, rabi=RABI_HZ)
    for frequency in 1e3, 4e6:
        ours = client.response("droid60", frequency=frequency, **keywords)["filter_s2"].item()
        case = f"DROID-60, finite pulses, {frequency / 1e3:,.0f} kHz"
        yield "filter function, in s²", case, [ours], [evolution.filter_s2(experiment, frequency)]

    width, duration = 3e5, 2e-6
    decay = mp.pi * width * duration
    for shape, exponent in ("Lorentzian", decay), ("Gaussian", decay**2 / mp.log(16)):
        keywords = {"detuning": DETUNING_HZ, "linewidth": width, "lineshape": shape.lower()}
        ours = client.sensitivity("ramsey", duration=duration, **keywords)["alpha_ensemble"].item()
        yield "an ensemble's coupling", f"Ramsey, {shape} line", [ours], [mp.exp(-exponent)]


def lines(client: baht.Client, _: bool) -> Iterator[tuple[str, ...]]:
    for cases in _couplings, _terms, _others:
        for quantity, case, ours, exact in cases(client):
            error = float(mp.norm(mp.matrix(ours) - mp.matrix(exact)) / mp.norm(exact))
            if not error <= TOLERANCE:
                raise Mismatch(f"{quantity}, {case}: the relative error is {error:.1e}")
            yield quantity, case, mp.nstr(mp.norm(exact), 10), figures.error(error)

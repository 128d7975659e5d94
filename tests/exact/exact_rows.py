"""The rows of each command, from the definitions in docs/conventions.md."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from mpmath import mp

from bench.exact import contour, evolution, series
from bench.exact.evolution import Experiment
from bench.exact.spins import Matrix, Real, eigenvalues
from case_arguments import Call

Row = dict[str, Real]


def _spread(operator: Matrix) -> Real:
    values = eigenvalues(operator)
    return max(values) - min(values)


def spectral_norm(operator: Matrix) -> Real:
    return max(map(abs, eigenvalues(operator)))


def _require_one_ideal_spin(experiment: Experiment) -> None:
    if experiment.system or experiment.rabi:
        raise ValueError("this is computed only for one spin 1/2 with ideal pulses")


def _coupling(call: Call, experiment: Experiment) -> Iterator[Row]:
    if experiment.duration() == 0:
        # The limit of a short time is the first-order result.
        experiment = replace(experiment, detuning=0, tau=1, system=None)
    exact = evolution.signal_hamiltonian(experiment, call.ac, call.epsilon)
    vector = [a.real for a in experiment.components(exact)]
    first_order = evolution.signal_hamiltonian(experiment, call.ac, scale=0)
    yield dict(zip(("ax", "ay", "az"), vector, strict=True)) | {
        "alpha": mp.norm(vector),
        "alpha_gap": _spread(exact) / _spread(experiment.spin(2)),
        "alpha_aht": mp.norm(experiment.components(first_order)),
    }


def _terms(experiment: Experiment, order: int) -> list[Matrix]:
    """For each order from 0. Power series are far quicker where they apply."""
    if experiment.system or experiment.rabi:
        return contour.magnus_terms(experiment, order)
    unrolled = replace(experiment, steps=experiment.steps * experiment.repeats, repeats=1)
    return [
        sum(hz * experiment.spin(axis) for axis, hz in enumerate(term))
        for term in series.magnus(unrolled, order)
    ]


def _magnus(call: Call, experiment: Experiment) -> Iterator[Row]:
    (most,) = call.orders
    for order, term in list(enumerate(_terms(experiment, most)))[1:]:
        x, y, z = (hz.real for hz in experiment.components(term))
        yield {"order": order, "norm_hz": spectral_norm(term), "x_hz": x, "y_hz": y, "z_hz": z}


def _dynamics(call: Call, experiment: Experiment) -> Iterator[Row]:
    _require_one_ideal_spin(experiment)
    start = mp.matrix([1, 1]) / mp.sqrt(2)

    def bloch(state: Matrix, axis: int) -> Real:
        return 2 * (state.H * experiment.spin(axis) * state)[0].real

    exact = evolution.propagator(experiment) * start
    row = {name: bloch(exact, axis) for axis, name in enumerate(("sx", "sy", "sz"))}
    terms = _terms(experiment, max(call.orders))
    for order in call.orders:
        exponent = -2j * mp.pi * experiment.duration() * sum(terms[1 : order + 1])
        state = evolution.propagator(experiment, scale=0) * mp.expm(exponent) * start
        row[f"sx_aht{order}"] = bloch(state, 0)
        row[f"fidelity_aht{order}"] = abs((exact.H * state)[0]) ** 2
    yield row


def _response(call: Call, experiment: Experiment) -> Iterator[Row]:
    for frequency in call.frequencies:
        c = evolution.sine_coupling(experiment, frequency)
        yield {
            "alpha": mp.sqrt((mp.norm(c) ** 2 + abs(mp.fdot(c, c))) / 2),
            "filter_s2": (experiment.duration() * mp.norm(c)) ** 2,
        }


def radius_s(experiment: Experiment) -> Real:
    """Running a closed cycle n times multiplies its radius by n."""
    _require_one_ideal_spin(experiment)
    cycle = replace(experiment, repeats=1)
    if experiment.repeats > 1 and 1 - abs(evolution.propagator(cycle, scale=0)[0, 0].real) > 1e-40:
        raise ValueError("the radius is computed only for repeats of a closed cycle")
    # The radius does not depend on tau, and series.radius_s wants its root near a scale of 1.
    near_root = replace(cycle, tau=1.5 * cycle.tau / abs(cycle.detuning * cycle.duration()))
    return experiment.repeats * series.radius_s(near_root)


def _convergence(_: Call, experiment: Experiment) -> Iterator[Row]:
    _require_one_ideal_spin(experiment)
    yield {"norm_integral": mp.pi * abs(experiment.detuning) * experiment.duration()}


COMMANDS: dict[str, Callable[[Call, Experiment], Iterator[Row]]] = {
    "convergence": _convergence,
    "coupling": _coupling,
    "dynamics": _dynamics,
    "magnus": _magnus,
    "response": _response,
}


def exact_rows(call: Call, columns: set[str]) -> Iterator[Row]:
    """The radius is found only if `columns` has it, since some sequences have none."""
    for experiment in call.experiments:
        shared = {"duration_s": experiment.duration()}
        if "radius_s" in columns:
            shared["radius_s"] = radius_s(experiment)
        for row in COMMANDS[call.command](call, experiment):
            yield shared | row

"""What comes back, against closed forms."""

from typing import Any

import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal

import baht


def test_one_point_has_no_dimensions() -> None:
    result = baht.coupling("wahuha", tau=1e-7)
    assert result.alpha.dims == ()
    assert result.alpha.item() == pytest.approx(3**-0.5)
    assert result.duration_s.attrs == {"long_name": "duration", "units": "s"}


@pytest.mark.parametrize("count", [3, 20_000])
def test_a_grid_follows_the_keywords_and_keeps_their_values(count: int) -> None:
    durations, detunings = np.array([3e-7, 1e-7]), np.random.default_rng(1).normal(0, 1e5, count)
    result = baht.coupling("tau 90x tau", duration=durations, detuning=detunings)
    assert result.alpha.dims == ("duration_s", "detuning_hz")
    assert list(result) == ["alpha", "ax", "ay", "az", "alpha_gap", "alpha_aht", "tau_s"]
    assert_array_equal(result.duration_s, durations)
    assert_array_equal(result.detuning_hz, detunings)
    # The first half's field is turned into the plane, and then precesses.
    angle = np.pi * np.outer(durations, detunings)
    assert_allclose(result.ax, np.sin(angle) / 2, atol=1e-14)
    result.alpha[0, 0] = 0


@pytest.mark.parametrize("log", [False, True])
def test_a_range_has_the_values_that_the_server_used(log: bool) -> None:
    sweep = baht.Range(1.3e-9, 7.1e-3, 997, log)
    result = baht.coupling("tau", tau=sweep)
    assert_array_equal(result.duration_s, sweep.values())
    assert_array_equal(result.tau_s, sweep.values())


def test_repeats_are_whole() -> None:
    result = baht.coupling("tau", tau=1.0, repeats=baht.Range(1, 10, 3, logarithmic=True))
    assert result.repeats.values.tolist() == result.duration_s.values.tolist() == [1, 3, 10]


def test_the_dataset_is_what_the_public_constructor_makes() -> None:
    result = baht.magnus("wahuha", detuning=[1e5, 2e5], tau=1e-7, matrices=True)
    coords = {name: (name, axis.values, axis.attrs) for name, axis in result.coords.items()}
    data = {name: (v.dims, v.values, v.attrs) for name, v in result.items()}
    public = xr.Dataset(data, coords, result.attrs)
    xr.testing.assert_identical(result, public)
    xr.testing.assert_identical(result.sel(order=3), public.sel(order=3))
    result.order.attrs["long_name"] = result.norm_hz.attrs["long_name"] = "mine"
    again = baht.magnus("wahuha", tau=1e-7)
    assert "mine" not in (again.order.long_name, again.norm_hz.long_name)


def test_top_rows_keep_their_parameters() -> None:
    best = baht.response("xy8-8", tau=25e-8, frequency=[1e6, 2e6, 6e6], top=2, columns="alpha")
    assert best.alpha.frequency_hz.values.tolist() == [2e6, 6e6]
    assert_allclose(best.alpha.sel(rank=[1, 2]), [2 / np.pi, 2 / (3 * np.pi)])


def test_a_matrix_is_complex_and_chosen_columns_keep_their_axes() -> None:
    terms = baht.magnus("wahuha", detuning=[6e5], tau=1e-7, order=2, columns="matrix_hz")
    expected = 1e5 * np.array([[1, 1 - 1j], [1 + 1j, -1]])
    assert_allclose(terms.matrix_hz.sel(order=1, detuning_hz=6e5), expected)


def test_flags_and_texts_arrive() -> None:
    result = baht.convergence("wahuha", detuning=1e6, duration=[1e-6, 2e-6])
    assert result.converges.values.tolist() == [True, False]
    assert result.symmetry.values.tolist() == ["mirror", "mirror"]
    assert baht.sequences().notation.sel(name="hahn").item() == "tau 180x tau"
    assert baht.frames("wahuha").axis.sel(frame=2).item() == "+y"
    assert baht.info().limits["max_dimension"] == 1024


def test_a_spectrum_runs_over_frequencies() -> None:
    sweep = baht.Range(0, 1e-4, 1001)
    result = baht.dynamics("tau", detuning=1e6, duration=sweep, spectrum=True, columns="power")
    assert result.power.idxmax().item() == pytest.approx(1e6, rel=0.01)
    assert result.attrs["notes"]


def test_a_warning_points_at_the_caller() -> None:
    with pytest.warns(baht.BahtWarning, match="^the Magnus series diverges") as caught:
        baht.magnus("wahuha", detuning=1e6, duration=5e-6)
    assert caught[0].filename == __file__


def test_an_ensemble_follows_its_formula() -> None:
    result = baht.sensitivity(
        "ramsey", duration=1e-6, linewidth=[0, 3e5], lineshape="lorentzian", lines=[0.0],
        gamma=1e7, decay=2e-6, decay_exponent=2, contrast=0.5, photons=4, dead_time=3e-6,
    )  # fmt: skip
    alpha = np.exp([0, -np.pi * 0.3])
    expected = np.exp(0.25) * 2e-3 / (2 * np.pi * 10 * alpha)
    assert_allclose(result.sensitivity_t_per_rthz, expected, rtol=1e-7)


def test_noise_is_text_or_a_table() -> None:
    white = baht.response("ramsey", duration=1e-5, noise="white:1e3")
    assert white.coherence.item() == pytest.approx(np.exp(-(np.pi**2) * 1e-2))
    slow = baht.response("ramsey", duration=1e-6, noise=([0, 1], [1e10, 1e10]))
    assert slow.coherence.item() == pytest.approx(np.exp(-2 * np.pi**2 * 1e-2))


def test_converted_text_reads_back_as_the_same_sequence() -> None:
    expected = baht.coupling("wahuha", tau=1e-7, detuning=1e6).alpha.item()
    for to in "notation", "qasm":
        text = baht.convert("wahuha", tau=1e-7, to=to)
        assert baht.coupling(text.encode(), detuning=1e6).alpha.item() == pytest.approx(expected)


def test_dt_times_a_circuit() -> None:
    circuit = b'OPENQASM 3.0;\ninclude "stdgates.inc";\nqubit[1] q;\ndelay[100dt] q[0];\n'
    assert baht.frames(circuit, dt=2e-9).length_s.item() == pytest.approx(2e-7)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"tau": -1}, "tau_s is -1"),
        ({"tau": "1us"}, "tau is '1us'"),
        ({"tau": 1j}, "tau is 1j"),
        ({"tau": [1, np.nan]}, "tau_s is nan"),
        ({"tau": []}, "shape"),
        ({"tau": np.ones((2, 2))}, "shape"),
        ({"tau": np.ma.array([1.0, 2.0], mask=[False, True])}, "mask"),
        ({"tau": 1, "repeats": 1.5}, "repeats is 1.5"),
        ({"tau": 1, "repeats": [1, np.nan]}, "repeats is nan"),
        ({"tau": 1, "columns": 3}, "columns is 3"),
        ({"tau": 1, "spacing": "edge"}, "'gap' or 'centre'"),
        ({"tau": 1, "signal": [1, 0.5]}, "signal is"),
        ({"tau": 1, "columns": "alfa"}, "alfa"),
        ({"tau": 1, "system": "missing.yaml"}, "cannot read"),
    ],
)
@pytest.mark.filterwarnings("error")
def test_bad_input_is_named(keywords: dict[str, Any], message: str) -> None:
    with pytest.raises(baht.InvalidInput, match=message):
        baht.coupling("hahn", **keywords)


def test_a_wrong_keyword_is_not_ignored() -> None:
    with pytest.raises(TypeError, match="did you mean detuning"):
        baht.coupling("hahn", detunning=1)  # type: ignore[call-arg]

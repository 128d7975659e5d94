"""Scoring, optimising and searching."""

import signal
from pathlib import Path
from typing import Any

import numpy as np
import pytest
import xarray as xr

import baht
from baht._sweep import as_range

BAND: dict[str, Any] = {"detuning": np.linspace(0, 1e6, 3), "duration": 1e-6}


def test_scores_are_the_least_and_the_mean_coupling_over_the_band() -> None:
    band: dict[str, Any] = {"detuning": [1e5, 3e5, 2e6], "angle_error": [0, 0.02], "duration": 2e-6}
    scores = baht.score(["ramsey", "wahuha"] * 1000, **band)
    alpha = baht.coupling("wahuha", **band).alpha
    assert scores.candidate.values.tolist() == list(range(2000))
    np.testing.assert_allclose(scores.alpha_min, [1, alpha.min()] * 1000, rtol=1e-12)
    np.testing.assert_allclose(scores.alpha_mean, [1, alpha.mean()] * 1000, rtol=1e-12)
    assert scores.dipolar_residual_max[0].item() == pytest.approx(1)


def test_a_bad_candidate_carries_its_error_and_spares_the_others(tmp_path: Path) -> None:
    scores = baht.score(["tau 90q tau", tmp_path / "missing.txt", "ramsey"], **BAND)
    typo, missing, sound = scores.refusal.values
    assert "90q" in typo and "missing.txt" in missing and sound == ""
    assert scores.alpha_min.values.tolist() == [-np.inf, -np.inf, pytest.approx(1)]


def test_one_string_is_one_candidate_and_chosen_columns_keep_their_index() -> None:
    scores = baht.score("ramsey", columns="alpha_min", **BAND)
    assert list(scores.data_vars) == ["alpha_min"]
    assert scores.candidate.values.tolist() == [0]


def test_the_top_scores_keep_their_candidates_and_refusals(tmp_path: Path) -> None:
    best = baht.score([tmp_path / "missing.txt", "wahuha", "ramsey"], top=3, **BAND)
    assert best.alpha_min.candidate.values.tolist() == [2, 1, 0]
    assert "missing.txt" in best.refusal.sel(rank=3).item()


def test_a_circuit_timed_in_dt_is_scored_and_optimised() -> None:
    circuit = b'OPENQASM 3.0;\ninclude "stdgates.inc";\nqubit[1] q;\ndelay[100dt] q[0];\n'
    assert baht.score([circuit], dt=2e-9).alpha_min.item() == pytest.approx(1)
    tuned = baht.optimize(circuit, dt=2e-9, rounds=1, **BAND)
    assert tuned.alpha_min[0].item() == pytest.approx(1)


def test_a_search_gives_only_the_chosen_columns() -> None:
    chosen = baht.search(3, rounds=2, columns="alpha_mean,round", **BAND)
    assert list(chosen) == ["alpha_mean", "round"] and set(chosen["round"].values) == {2}
    xr.testing.assert_identical(chosen.alpha_mean, baht.search(3, rounds=2, **BAND).alpha_mean)
    with pytest.raises(baht.InvalidInput, match="alfa"):
        baht.search(3, columns="alfa", **BAND)


def test_only_evenly_spaced_arrays_become_ranges() -> None:
    assert as_range(np.linspace(-0.03, 0.07, 31)) == baht.Range(-0.03, 0.07, 31)
    assert as_range(np.geomspace(1e3, 3e6, 9)) == baht.Range(1e3, 3e6, 9, logarithmic=True)
    for kept in np.array([0, 1, 2 + 1e-9]), np.array([5.0]), [0, 1, 2]:
        assert as_range(kept) is kept


def test_an_optimum_holds_between_the_points_of_a_linspace() -> None:
    with pytest.warns(baht.BahtWarning, match="below the start's"):
        result = baht.optimize("wahuha", max_residual=0.5, shortest_delay=2e-8, rounds=1, **BAND)
    assert result.source.values[0] == "found" != result.source.values[1]
    fine = baht.score(result.sequence.values, detuning=baht.Range(0, 1e6, 129), duration=1e-6)
    np.testing.assert_allclose(result.alpha_mean, fine.alpha_mean, rtol=1e-9)
    assert result.within_bound[0] and fine.dipolar_residual_max[0] <= 0.5


def test_a_search_reports_each_round_and_returns_the_last_without_fillers() -> None:
    seen: list[xr.Dataset] = []
    result = baht.search(3, keep=200, rounds=3, on_round=seen.append, **BAND)
    assert [standings.attrs["rounds"] for standings in seen] == [1, 2, 3]
    xr.testing.assert_identical(result, seen[-1])
    *ours, rival = result.source.values
    assert set(ours) == {"found"} and len(ours) < 200 and rival in baht.sequences().name


def test_ctrl_c_gives_the_last_complete_round() -> None:
    def interrupt(standings: xr.Dataset) -> None:
        if standings.attrs["rounds"] == 2:
            signal.raise_signal(signal.SIGINT)

    # A job in the background starts with the signal ignored.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        result = baht.search(4, rounds=1000, on_round=interrupt, **BAND)
    finally:
        signal.signal(signal.SIGINT, before)
    xr.testing.assert_identical(result, baht.search(4, rounds=2, **BAND))


def test_a_spent_budget_gives_the_last_complete_round() -> None:
    result = baht.search(4, budget=1.5, **BAND)
    assert 0 < result.attrs["rounds"] < 10_000
    xr.testing.assert_identical(result, baht.search(4, rounds=result.attrs["rounds"], **BAND))


def test_a_budget_allows_one_round_but_a_timeout_is_an_error() -> None:
    assert baht.search(24, budget=1e-6, **BAND).attrs["rounds"] >= 1
    with pytest.raises(baht.DeadlineExceeded, match="timeout"):
        baht.search(4, budget=100, timeout=0.2, **BAND)


def test_progress_shows_the_best_so_far(
    capsys: pytest.CaptureFixture[str], monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setattr("baht._progress.QUIET_SECONDS", 0)
    with baht.Client(progress=True, threads=1) as client:
        client.search(4, rounds=3, **BAND)
    assert "best alpha 0." in capsys.readouterr().err


def test_a_design_takes_a_sine_and_can_be_closed():
    best = baht.optimize(
        "cpmg", frequency=1e6, duration=1e-6, rabi=1e9, spacing="centre", closed=True, rounds=1
    ).isel(row=0)
    assert best["closes"]
    assert float(best["alpha_ensemble"]) == pytest.approx(2 / np.pi, abs=1e-3)


def test_a_worse_ensemble_is_warned_of_also_when_the_budget_ends_the_work():
    band = {"rabi": 15e6, "detuning": np.linspace(-2.5e6, 2.5e6, 3), "duration": 4e-6}
    with pytest.warns(baht.BahtWarning) as caught:
        baht.optimize("xy4", signal="ac", max_residual=1, budget=1e-3, columns="sequence", **band)
    assert any("below the start's" in str(warning.message) for warning in caught)

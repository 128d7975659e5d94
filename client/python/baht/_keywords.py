"""The keywords of each call, with their types and fields. None is the same as leaving one out."""

# Made from proto/baht/v1 by `tools/api update`. Edit the protos, not this file.
# fmt: off
# ruff: noqa: E501, F401

from collections.abc import Callable, Sequence
from typing import TypedDict

import xarray as xr
from numpy.typing import ArrayLike

from baht import _encoders as encode
from baht._encoders import Keyword, Signature
from baht._sweep import Parameter
from baht._system import SystemLike
from baht._values import FileLike, MatrixLike


class CouplingKeywords(TypedDict, total=False):
    detuning: Parameter | None
    duration: Parameter | None
    tau: Parameter | None
    repeats: Parameter | None
    epsilon: Parameter | None
    signal: str | ArrayLike | None
    rabi: Parameter | None
    spacing: str | None
    angle_error: Parameter | None
    dt: float | None
    system: SystemLike | None
    top: int | None
    columns: str | Sequence[str] | None
    timeout: float | None


class MagnusKeywords(TypedDict, total=False):
    detuning: Parameter | None
    duration: Parameter | None
    tau: Parameter | None
    repeats: Parameter | None
    epsilon: Parameter | None
    signal: str | ArrayLike | None
    rabi: Parameter | None
    spacing: str | None
    angle_error: Parameter | None
    dt: float | None
    system: SystemLike | None
    columns: str | Sequence[str] | None
    order: int | None
    matrices: bool | None
    method: str | None
    products: int | None
    timeout: float | None


class ConvergenceKeywords(TypedDict, total=False):
    detuning: Parameter | None
    duration: Parameter | None
    tau: Parameter | None
    repeats: Parameter | None
    signal: str | ArrayLike | None
    rabi: Parameter | None
    spacing: str | None
    angle_error: Parameter | None
    dt: float | None
    system: SystemLike | None
    columns: str | Sequence[str] | None
    verdict: bool | None
    timeout: float | None


class DynamicsKeywords(TypedDict, total=False):
    detuning: Parameter | None
    duration: Parameter | None
    tau: Parameter | None
    repeats: Parameter | None
    epsilon: Parameter | None
    signal: str | ArrayLike | None
    rabi: Parameter | None
    spacing: str | None
    angle_error: Parameter | None
    dt: float | None
    system: SystemLike | None
    top: int | None
    columns: str | Sequence[str] | None
    order: ArrayLike | None
    state: str | MatrixLike | None
    spectrum: bool | None
    observable: str | None
    timeout: float | None


class ResponseKeywords(TypedDict, total=False):
    detuning: Parameter | None
    duration: Parameter | None
    tau: Parameter | None
    repeats: Parameter | None
    signal: str | ArrayLike | None
    frequency: Parameter | None
    rabi: Parameter | None
    spacing: str | None
    angle_error: Parameter | None
    dt: float | None
    system: SystemLike | None
    top: int | None
    columns: str | Sequence[str] | None
    noise: str | FileLike | tuple[ArrayLike, ArrayLike] | None
    gamma: float | None
    timeout: float | None


class SensitivityKeywords(TypedDict, total=False):
    detuning: Parameter | None
    duration: Parameter | None
    tau: Parameter | None
    repeats: Parameter | None
    signal: str | ArrayLike | None
    frequency: Parameter | None
    rabi: Parameter | None
    spacing: str | None
    angle_error: Parameter | None
    dt: float | None
    system: SystemLike | None
    top: int | None
    columns: str | Sequence[str] | None
    linewidth: Parameter | None
    lineshape: str | None
    lines: ArrayLike | None
    drive_spread: float | None
    gamma: float | None
    decay: float | None
    decay_exponent: float | None
    contrast: float | None
    photons: float | None
    dead_time: float | None
    state: str | MatrixLike | None
    readout: str | None
    timeout: float | None


class ScoreKeywords(TypedDict, total=False):
    detuning: Parameter | None
    duration: float | None
    tau: float | None
    repeats: int | None
    signal: str | ArrayLike | None
    frequency: float | None
    rabi: Parameter | None
    spacing: str | None
    angle_error: Parameter | None
    dt: float | None
    top: int | None
    columns: str | Sequence[str] | None
    timeout: float | None


class OptimizeKeywords(TypedDict, total=False):
    detuning: Parameter | None
    duration: float | None
    tau: float | None
    signal: str | ArrayLike | None
    frequency: float | None
    rabi: Parameter | None
    spacing: str | None
    angle_error: Parameter | None
    dt: float | None
    columns: str | Sequence[str] | None
    max_residual: float | None
    shortest_delay: float | None
    closed: bool | None
    seed: int | None
    rounds: int | None
    first_round: int | None
    known: ArrayLike | None
    budget: float | None
    on_round: Callable[[xr.Dataset], object] | None
    timeout: float | None


class SearchKeywords(TypedDict, total=False):
    detuning: Parameter | None
    duration: float | None
    tau: float | None
    signal: str | ArrayLike | None
    frequency: float | None
    rabi: Parameter | None
    spacing: str | None
    angle_error: Parameter | None
    columns: str | Sequence[str] | None
    keep: int | None
    seed: int | None
    rounds: int | None
    first_round: int | None
    known: ArrayLike | None
    budget: float | None
    on_round: Callable[[xr.Dataset], object] | None
    timeout: float | None


class FramesKeywords(TypedDict, total=False):
    detuning: Parameter | None
    duration: Parameter | None
    tau: Parameter | None
    repeats: Parameter | None
    signal: str | ArrayLike | None
    rabi: Parameter | None
    spacing: str | None
    angle_error: Parameter | None
    dt: float | None
    system: SystemLike | None
    columns: str | Sequence[str] | None
    timeout: float | None


class ConvertKeywords(TypedDict, total=False):
    duration: float | None
    tau: float | None
    repeats: int | None
    rabi: float | None
    spacing: str | None
    dt: float | None
    to: str | None
    timeout: float | None


class SequencesKeywords(TypedDict, total=False):
    columns: str | Sequence[str] | None
    timeout: float | None


SIGNATURES = {
    "Coupling": Signature({
        "detuning": Keyword("experiment.detuning_hz", encode.real, sweepable=True, in_band=True),
        "duration": Keyword("experiment.duration_s", encode.real, sweepable=True),
        "tau": Keyword("experiment.tau_s", encode.real, sweepable=True),
        "repeats": Keyword("experiment.repeats", encode.integer(least=1, bits=64), sweepable=True),
        "epsilon": Keyword("experiment.epsilon_hz", encode.real, sweepable=True),
        "signal": Keyword("experiment.signal", encode.signal),
        "rabi": Keyword("experiment.rabi_hz", encode.real, sweepable=True, in_band=True),
        "spacing": Keyword("experiment.spacing", encode.choice("Spacing")),
        "angle_error": Keyword("experiment.angle_error", encode.real, sweepable=True, in_band=True),
        "dt": Keyword("experiment.sequence.dt_s", encode.real),
        "system": Keyword("experiment.system", encode.system),
        "top": Keyword("selection.top", encode.integer(least=1, bits=64)),
        "columns": Keyword("selection.columns", encode.words),
    }, own_keywords=["timeout"], row_axis=""),
    "Magnus": Signature({
        "detuning": Keyword("experiment.detuning_hz", encode.real, sweepable=True, in_band=True),
        "duration": Keyword("experiment.duration_s", encode.real, sweepable=True),
        "tau": Keyword("experiment.tau_s", encode.real, sweepable=True),
        "repeats": Keyword("experiment.repeats", encode.integer(least=1, bits=64), sweepable=True),
        "epsilon": Keyword("experiment.epsilon_hz", encode.real, sweepable=True),
        "signal": Keyword("experiment.signal", encode.signal),
        "rabi": Keyword("experiment.rabi_hz", encode.real, sweepable=True, in_band=True),
        "spacing": Keyword("experiment.spacing", encode.choice("Spacing")),
        "angle_error": Keyword("experiment.angle_error", encode.real, sweepable=True, in_band=True),
        "dt": Keyword("experiment.sequence.dt_s", encode.real),
        "system": Keyword("experiment.system", encode.system),
        "columns": Keyword("selection.columns", encode.words),
        "order": Keyword("order", encode.integer(least=1, bits=32)),
        "matrices": Keyword("matrices", encode.switch, adds_column="matrix_hz"),
        "method": Keyword("method", encode.choice("Method")),
        "products": Keyword("products", encode.integer(least=0, bits=32)),
    }, own_keywords=["timeout"], row_axis="order"),
    "Convergence": Signature({
        "detuning": Keyword("experiment.detuning_hz", encode.real, sweepable=True, in_band=True),
        "duration": Keyword("experiment.duration_s", encode.real, sweepable=True),
        "tau": Keyword("experiment.tau_s", encode.real, sweepable=True),
        "repeats": Keyword("experiment.repeats", encode.integer(least=1, bits=64), sweepable=True),
        "signal": Keyword("experiment.signal", encode.signal),
        "rabi": Keyword("experiment.rabi_hz", encode.real, sweepable=True, in_band=True),
        "spacing": Keyword("experiment.spacing", encode.choice("Spacing")),
        "angle_error": Keyword("experiment.angle_error", encode.real, sweepable=True, in_band=True),
        "dt": Keyword("experiment.sequence.dt_s", encode.real),
        "system": Keyword("experiment.system", encode.system),
        "columns": Keyword("selection.columns", encode.words),
        "verdict": Keyword("verdict", encode.switch, adds_column="verdict"),
    }, own_keywords=["timeout"], row_axis=""),
    "Dynamics": Signature({
        "detuning": Keyword("experiment.detuning_hz", encode.real, sweepable=True, in_band=True),
        "duration": Keyword("experiment.duration_s", encode.real, sweepable=True),
        "tau": Keyword("experiment.tau_s", encode.real, sweepable=True),
        "repeats": Keyword("experiment.repeats", encode.integer(least=1, bits=64), sweepable=True),
        "epsilon": Keyword("experiment.epsilon_hz", encode.real, sweepable=True),
        "signal": Keyword("experiment.signal", encode.signal),
        "rabi": Keyword("experiment.rabi_hz", encode.real, sweepable=True, in_band=True),
        "spacing": Keyword("experiment.spacing", encode.choice("Spacing")),
        "angle_error": Keyword("experiment.angle_error", encode.real, sweepable=True, in_band=True),
        "dt": Keyword("experiment.sequence.dt_s", encode.real),
        "system": Keyword("experiment.system", encode.system),
        "top": Keyword("selection.top", encode.integer(least=1, bits=64)),
        "columns": Keyword("selection.columns", encode.words),
        "order": Keyword("order", encode.integers(least=1, bits=32)),
        "state": Keyword("state", encode.state),
        "spectrum": Keyword("spectrum", encode.switch),
        "observable": Keyword("observable", encode.word),
    }, own_keywords=["timeout"], row_axis=""),
    "Response": Signature({
        "detuning": Keyword("experiment.detuning_hz", encode.real, sweepable=True, in_band=True),
        "duration": Keyword("experiment.duration_s", encode.real, sweepable=True),
        "tau": Keyword("experiment.tau_s", encode.real, sweepable=True),
        "repeats": Keyword("experiment.repeats", encode.integer(least=1, bits=64), sweepable=True),
        "signal": Keyword("experiment.signal", encode.signal),
        "frequency": Keyword("experiment.frequency_hz", encode.real, sweepable=True),
        "rabi": Keyword("experiment.rabi_hz", encode.real, sweepable=True, in_band=True),
        "spacing": Keyword("experiment.spacing", encode.choice("Spacing")),
        "angle_error": Keyword("experiment.angle_error", encode.real, sweepable=True, in_band=True),
        "dt": Keyword("experiment.sequence.dt_s", encode.real),
        "system": Keyword("experiment.system", encode.system),
        "top": Keyword("selection.top", encode.integer(least=1, bits=64)),
        "columns": Keyword("selection.columns", encode.words),
        "noise": Keyword("noise", encode.noise),
        "gamma": Keyword("noise.gamma_hz_per_t", encode.real),
    }, own_keywords=["timeout"], row_axis=""),
    "Sensitivity": Signature({
        "detuning": Keyword("experiment.detuning_hz", encode.real, sweepable=True, in_band=True),
        "duration": Keyword("experiment.duration_s", encode.real, sweepable=True),
        "tau": Keyword("experiment.tau_s", encode.real, sweepable=True),
        "repeats": Keyword("experiment.repeats", encode.integer(least=1, bits=64), sweepable=True),
        "signal": Keyword("experiment.signal", encode.signal),
        "frequency": Keyword("experiment.frequency_hz", encode.real, sweepable=True),
        "rabi": Keyword("experiment.rabi_hz", encode.real, sweepable=True, in_band=True),
        "spacing": Keyword("experiment.spacing", encode.choice("Spacing")),
        "angle_error": Keyword("experiment.angle_error", encode.real, sweepable=True, in_band=True),
        "dt": Keyword("experiment.sequence.dt_s", encode.real),
        "system": Keyword("experiment.system", encode.system),
        "top": Keyword("selection.top", encode.integer(least=1, bits=64)),
        "columns": Keyword("selection.columns", encode.words),
        "linewidth": Keyword("ensemble.linewidth_hz", encode.real, sweepable=True),
        "lineshape": Keyword("ensemble.lineshape", encode.choice("Lineshape")),
        "lines": Keyword("ensemble.lines_hz", encode.packed),
        "drive_spread": Keyword("ensemble.drive_spread", encode.real),
        "gamma": Keyword("detection.gamma_hz_per_t", encode.real),
        "decay": Keyword("detection.decay_s", encode.real),
        "decay_exponent": Keyword("detection.decay_exponent", encode.real),
        "contrast": Keyword("detection.contrast", encode.real),
        "photons": Keyword("detection.photons", encode.real),
        "dead_time": Keyword("detection.dead_time_s", encode.real),
        "state": Keyword("state", encode.state),
        "readout": Keyword("readout", encode.word),
    }, own_keywords=["timeout"], row_axis=""),
    "Score": Signature({
        "detuning": Keyword("experiment.detuning_hz", encode.real, sweepable=True, in_band=True),
        "duration": Keyword("experiment.duration_s", encode.real, sweepable=True),
        "tau": Keyword("experiment.tau_s", encode.real, sweepable=True),
        "repeats": Keyword("experiment.repeats", encode.integer(least=1, bits=64), sweepable=True),
        "signal": Keyword("experiment.signal", encode.signal),
        "frequency": Keyword("experiment.frequency_hz", encode.real, sweepable=True),
        "rabi": Keyword("experiment.rabi_hz", encode.real, sweepable=True, in_band=True),
        "spacing": Keyword("experiment.spacing", encode.choice("Spacing")),
        "angle_error": Keyword("experiment.angle_error", encode.real, sweepable=True, in_band=True),
        "dt": Keyword("experiment.sequence.dt_s", encode.real),
        "top": Keyword("selection.top", encode.integer(least=1, bits=64)),
        "columns": Keyword("selection.columns", encode.words),
    }, own_keywords=["timeout"], row_axis=""),
    "Optimize": Signature({
        "detuning": Keyword("experiment.detuning_hz", encode.real, sweepable=True, in_band=True),
        "duration": Keyword("experiment.duration_s", encode.real, sweepable=True),
        "tau": Keyword("experiment.tau_s", encode.real, sweepable=True),
        "signal": Keyword("experiment.signal", encode.signal),
        "frequency": Keyword("experiment.frequency_hz", encode.real, sweepable=True),
        "rabi": Keyword("experiment.rabi_hz", encode.real, sweepable=True, in_band=True),
        "spacing": Keyword("experiment.spacing", encode.choice("Spacing")),
        "angle_error": Keyword("experiment.angle_error", encode.real, sweepable=True, in_band=True),
        "dt": Keyword("experiment.sequence.dt_s", encode.real),
        "columns": Keyword("selection.columns", encode.words),
        "max_residual": Keyword("max_residual", encode.real),
        "shortest_delay": Keyword("shortest_delay_s", encode.real),
        "closed": Keyword("closed", encode.switch),
        "seed": Keyword("effort.seed", encode.integer(least=0, bits=64)),
        "rounds": Keyword("effort.rounds", encode.integer(least=0, bits=32)),
        "first_round": Keyword("effort.first_round", encode.integer(least=0, bits=64)),
        "known": Keyword("effort.known", encode.notations),
    }, own_keywords=["budget", "on_round", "timeout"], row_axis=""),
    "Search": Signature({
        "detuning": Keyword("experiment.detuning_hz", encode.real, sweepable=True, in_band=True),
        "duration": Keyword("experiment.duration_s", encode.real, sweepable=True),
        "tau": Keyword("experiment.tau_s", encode.real, sweepable=True),
        "signal": Keyword("experiment.signal", encode.signal),
        "frequency": Keyword("experiment.frequency_hz", encode.real, sweepable=True),
        "rabi": Keyword("experiment.rabi_hz", encode.real, sweepable=True, in_band=True),
        "spacing": Keyword("experiment.spacing", encode.choice("Spacing")),
        "angle_error": Keyword("experiment.angle_error", encode.real, sweepable=True, in_band=True),
        "columns": Keyword("selection.columns", encode.words),
        "frames": Keyword("frames", encode.integer(least=1, bits=32)),
        "keep": Keyword("keep", encode.integer(least=1, bits=32)),
        "seed": Keyword("effort.seed", encode.integer(least=0, bits=64)),
        "rounds": Keyword("effort.rounds", encode.integer(least=0, bits=32)),
        "first_round": Keyword("effort.first_round", encode.integer(least=0, bits=64)),
        "known": Keyword("effort.known", encode.notations),
    }, own_keywords=["budget", "on_round", "timeout"], row_axis=""),
    "Frames": Signature({
        "detuning": Keyword("experiment.detuning_hz", encode.real, sweepable=True, in_band=True),
        "duration": Keyword("experiment.duration_s", encode.real, sweepable=True),
        "tau": Keyword("experiment.tau_s", encode.real, sweepable=True),
        "repeats": Keyword("experiment.repeats", encode.integer(least=1, bits=64), sweepable=True),
        "signal": Keyword("experiment.signal", encode.signal),
        "rabi": Keyword("experiment.rabi_hz", encode.real, sweepable=True, in_band=True),
        "spacing": Keyword("experiment.spacing", encode.choice("Spacing")),
        "angle_error": Keyword("experiment.angle_error", encode.real, sweepable=True, in_band=True),
        "dt": Keyword("experiment.sequence.dt_s", encode.real),
        "system": Keyword("experiment.system", encode.system),
        "columns": Keyword("selection.columns", encode.words),
    }, own_keywords=["timeout"], row_axis="frame"),
    "Convert": Signature({
        "duration": Keyword("experiment.duration_s", encode.real, sweepable=True),
        "tau": Keyword("experiment.tau_s", encode.real, sweepable=True),
        "repeats": Keyword("experiment.repeats", encode.integer(least=1, bits=64), sweepable=True),
        "rabi": Keyword("experiment.rabi_hz", encode.real, sweepable=True, in_band=True),
        "spacing": Keyword("experiment.spacing", encode.choice("Spacing")),
        "dt": Keyword("experiment.sequence.dt_s", encode.real),
        "to": Keyword("to", encode.choice("FileFormat")),
    }, own_keywords=["timeout"], row_axis=""),
    "Sequences": Signature({
        "columns": Keyword("selection.columns", encode.words),
    }, own_keywords=["timeout"], row_axis="name"),
}

"""The keywords of each call, for type checkers and editors. None is the same as leaving one out."""

from collections.abc import Callable, Sequence
from typing import TypedDict

import xarray as xr
from numpy.typing import ArrayLike

from baht._sweep import Parameter
from baht._system import SystemLike
from baht._values import FileLike, MatrixLike


class Table(TypedDict, total=False):
    columns: str | Sequence[str] | None
    timeout: float | None


class Experiment(Table, total=False):
    detuning: Parameter | None
    duration: Parameter | None
    tau: Parameter | None
    repeats: Parameter | None
    rabi: Parameter | None
    angle_error: Parameter | None
    spacing: str | None
    signal: str | ArrayLike | None
    system: SystemLike | None
    dt: float | None


class Convert(TypedDict, total=False):
    to: str | None
    duration: float | None
    tau: float | None
    repeats: int | None
    rabi: float | None
    spacing: str | None
    dt: float | None
    timeout: float | None


class Coupling(Experiment, total=False):
    epsilon: Parameter | None
    top: int | None


class Magnus(Experiment, total=False):
    epsilon: Parameter | None
    order: int | None
    method: str | None
    products: int | None
    matrices: bool | None


class Convergence(Experiment, total=False):
    verdict: bool | None


class Dynamics(Experiment, total=False):
    epsilon: Parameter | None
    order: ArrayLike | None
    state: str | MatrixLike | None
    spectrum: bool | None
    observable: str | None
    top: int | None


class Response(Experiment, total=False):
    frequency: Parameter | None
    noise: str | FileLike | tuple[ArrayLike, ArrayLike] | None
    gamma: float | None
    top: int | None


class Sensitivity(Experiment, total=False):
    frequency: Parameter | None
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
    top: int | None


class Band(Table, total=False):
    detuning: Parameter | None
    angle_error: Parameter | None
    rabi: Parameter | None
    duration: float | None
    tau: float | None
    signal: str | ArrayLike | None
    frequency: float | None
    spacing: str | None


class Score(Band, total=False):
    repeats: int | None
    dt: float | None
    top: int | None


class Effort(Band, total=False):
    seed: int | None
    rounds: int | None
    first_round: int | None
    known: ArrayLike | None
    budget: float | None
    on_round: Callable[[xr.Dataset], object] | None


class Optimize(Effort, total=False):
    max_residual: float | None
    shortest_delay: float | None
    closed: bool | None
    dt: float | None


class Search(Effort, total=False):
    keep: int | None


BY_RPC: dict[str, frozenset[str]] = {
    "Coupling": Coupling.__optional_keys__,
    "Magnus": Magnus.__optional_keys__,
    "Convergence": Convergence.__optional_keys__,
    "Dynamics": Dynamics.__optional_keys__,
    "Response": Response.__optional_keys__,
    "Sensitivity": Sensitivity.__optional_keys__,
    "Score": Score.__optional_keys__,
    "Optimize": Optimize.__optional_keys__,
    "Search": Search.__optional_keys__ | {"frames"},
    "Frames": Experiment.__optional_keys__,
    "Convert": Convert.__optional_keys__,
    "Sequences": Table.__optional_keys__,
}

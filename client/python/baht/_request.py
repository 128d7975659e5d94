"""Turns a call's keywords into a request's fields."""

import difflib
import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from baht._keywords import BY_RPC
from baht._schema import Fields, choices
from baht._sequence import SequenceLike, sequence_fields
from baht._sweep import Points, Range, as_range, axis
from baht._system import state_fields, system_fields
from baht._values import MOST_EXACT, file, packed, real, reals, refusal, whole

Encoder = Callable[[Any, str], Any]
SIGNS = {"+": 1, "+1": 1, "1": 1, "-": -1, "-1": -1, "0": 0}
BAND = "detuning", "angle_error", "rabi"


@dataclass
class Request:
    rpc: str
    fields: Fields = field(default_factory=dict)
    # The swept parameters that are axes of the result, by column name, the last fastest.
    axes: dict[str, Points] = field(default_factory=dict)
    timeout: float | None = None

    @property
    def ranked(self) -> bool:
        return "top" in self.fields.get("selection", ())

    @property
    def columns(self) -> list[str]:
        """The chosen ones. Empty means all."""
        chosen: list[str] = self.fields.get("selection", {}).get("columns", [])
        return chosen

    @property
    def sequence_text(self) -> str:
        return str(self.fields.get("experiment", {}).get("sequence", {}).get("text", ""))

    def choose(self, columns: Iterable[str]) -> None:
        self.fields.setdefault("selection", {})["columns"] = list(dict.fromkeys(columns))

    def put(self, path: str, value: Any) -> None:
        *outer, name = path.split(".")
        fields = self.fields
        for part in outer:
            fields = fields.setdefault(part, {})
        # Another keyword may have set a field of the same message.
        fields[name] = fields.get(name, {}) | value if isinstance(value, dict) else value


def _word(value: Any, name: str) -> str:
    if not isinstance(value, str):
        raise refusal(name, value, "a string")
    return value.strip().lower()


def _switch(value: Any, name: str) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise refusal(name, value, "True or False")
    return bool(value)


def choice(enum: str) -> Encoder:
    def encode(value: Any, name: str) -> int:
        word = _word(value, name).replace("center", "centre").replace("_", "-")
        number = choices(enum).get(word)
        if number is None:
            raise refusal(name, value, " or ".join(map(repr, choices(enum))))
        return number

    return encode


def _signal(value: Any, name: str) -> Fields:
    signs: list[Any]
    if isinstance(value, str):
        word = _word(value, name).replace("\N{MINUS SIGN}", "-")
        if word in choices("Waveform"):
            return {"waveform": choices("Waveform")[word]}
        signs = [SIGNS.get(item.strip()) for item in word.split(",")]
    else:
        signs = np.atleast_1d(reals(value, name)).tolist()
    if not signs or any(sign not in (-1, 0, 1) for sign in signs):
        raise refusal(name, value, "'dc', 'ac', 'sine', or -1, 0 or 1 for each interval")
    return {"signs": [int(sign) for sign in signs]}


def _noise(value: Any, name: str) -> Fields:
    if isinstance(value, str) and not os.path.isfile(value):
        return {"text": value}
    if isinstance(value, str | bytes | os.PathLike):
        return {"file": file(value, name)}
    if not isinstance(value, tuple) or len(value) != 2:
        raise refusal(name, value, "text, a Path, or a tuple (frequencies, densities)")
    names = "frequencies_hz", "densities_hz2_per_hz"
    return {"table": {key: packed(row, key) for key, row in zip(names, value, strict=True)}}


def _orders(value: Any, name: str) -> list[int]:
    return [whole(order, name) for order in np.frombuffer(packed(value, name)[0], "<f8").tolist()]


def _columns(value: Any, name: str) -> list[str]:
    items = value.split(",") if isinstance(value, str) else value
    if not isinstance(items, Iterable):
        raise refusal(name, value, "a column's name, or a list of them")
    return [_word(item, "a column's name") for item in items]


def _known(value: Any, name: str) -> list[str]:
    array = np.asarray(value, object)
    if array.ndim > 1 or not all(isinstance(item, str) for item in array.flat):
        raise refusal(name, value, "sequences in notation")
    return list(array.flat)


PARAMETERS = {
    "detuning": "experiment.detuning_hz",
    "duration": "experiment.duration_s",
    "tau": "experiment.tau_s",
    "repeats": "experiment.repeats",
    "epsilon": "experiment.epsilon_hz",
    "rabi": "experiment.rabi_hz",
    "angle_error": "experiment.angle_error",
    "frequency": "experiment.frequency_hz",
    "linewidth": "ensemble.linewidth_hz",
}

# Every other keyword's field. One named after an RPC holds there alone.
OPTIONS: dict[str, tuple[str, Encoder]] = {
    "signal": ("experiment.signal", _signal),
    "spacing": ("experiment.spacing", choice("Spacing")),
    "system": ("experiment.system", lambda value, _: system_fields(value)),
    "dt": ("experiment.sequence.dt_s", real),
    "noise": ("noise", _noise),
    "lineshape": ("ensemble.lineshape", choice("Lineshape")),
    "lines": ("ensemble.lines_hz", packed),
    "drive_spread": ("ensemble.drive_spread", real),
    "Response.gamma": ("noise.gamma_hz_per_t", real),
    "Sensitivity.gamma": ("detection.gamma_hz_per_t", real),
    "decay": ("detection.decay_s", real),
    "decay_exponent": ("detection.decay_exponent", real),
    "contrast": ("detection.contrast", real),
    "photons": ("detection.photons", real),
    "dead_time": ("detection.dead_time_s", real),
    "Magnus.order": ("order", whole),
    "Dynamics.order": ("order", _orders),
    "method": ("method", choice("Method")),
    "products": ("products", lambda value, name: whole(value, name, 0)),
    "matrices": ("matrices", _switch),
    "verdict": ("verdict", _switch),
    "state": ("state", lambda value, _: state_fields(value)),
    "readout": ("readout", _word),
    "spectrum": ("spectrum", _switch),
    "observable": ("observable", _word),
    "to": ("to", choice("FileFormat")),
    "max_residual": ("max_residual", real),
    "shortest_delay": ("shortest_delay_s", real),
    "closed": ("closed", _switch),
    "frames": ("frames", whole),
    "keep": ("keep", whole),
    "seed": ("effort.seed", lambda value, name: whole(value, name, 0, most=MOST_EXACT)),
    "rounds": ("effort.rounds", lambda value, name: whole(value, name, 0)),
    "first_round": (
        "effort.first_round",
        lambda value, name: whole(value, name, 0, most=MOST_EXACT),
    ),
    "known": ("effort.known", _known),
    "top": ("selection.top", whole),
    "columns": ("selection.columns", _columns),
}
# These go into no field.
LOCAL = "timeout", "budget", "on_round"


def _put_parameter(request: Request, name: str, value: Any) -> None:
    path = PARAMETERS[name]
    if type(value) not in (float, int):
        points = value if isinstance(value, Range) else reals(value, name)
        if isinstance(points, Range) or points.ndim > 0:
            column = path.partition(".")[2]
            request.fields.setdefault("sweep", []).append(axis(column, points, name))
            request.axes[column] = points
            return
    request.put(
        path, whole(value, name, most=MOST_EXACT) if name == "repeats" else real(value, name)
    )


def make_request(rpc: str, sequence: SequenceLike | None, keywords: Mapping[str, Any]) -> Request:
    request, known = Request(rpc, timeout=keywords.get("timeout")), BY_RPC[rpc]
    if sequence is not None:
        request.put("experiment.sequence", sequence_fields(sequence))
    for name, value in keywords.items():
        if name not in known:
            near = difflib.get_close_matches(name, known, 1)
            advice = f"did you mean {near[0]}?" if near else f"it takes {', '.join(sorted(known))}"
            raise TypeError(f"{rpc.lower()}() takes no keyword '{name}'; {advice}")
        if value is None or name in LOCAL:
            continue
        if name in PARAMETERS:
            _put_parameter(request, name, value)
        else:
            path, encode = OPTIONS.get(name) or OPTIONS[f"{rpc}.{name}"]
            request.put(path, encode(value, name))
    return request


def make_band_request(
    rpc: str, sequence: SequenceLike | None, keywords: Mapping[str, Any]
) -> Request:
    """For the design calls, whose sweeps make up a band and are no axes of the result."""
    # The server looks between a band's points only if it is a range.
    given = {name: as_range(value) if name in BAND else value for name, value in keywords.items()}
    request = make_request(rpc, sequence, given)
    request.axes = {}
    return request

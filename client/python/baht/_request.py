"""Turns a call's keywords into a request's fields."""

import difflib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from baht._encoders import Keyword
from baht._keywords import SIGNATURES
from baht._schema import Fields
from baht._sequence import SequenceLike, sequence_fields
from baht._sweep import Points, Range, as_range, axis
from baht._values import reals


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


def _put_keyword(request: Request, keyword: Keyword, name: str, value: Any) -> None:
    if keyword.sweepable and type(value) not in (float, int):
        points = value if isinstance(value, Range) else reals(value, name)
        if isinstance(points, Range) or points.ndim > 0:
            column = keyword.path.rpartition(".")[2]
            request.fields.setdefault("sweep", []).append(axis(column, points, name))
            request.axes[column] = points
            return
    request.put(keyword.path, keyword.encode(value, name))


def make_request(rpc: str, sequence: SequenceLike | None, keywords: Mapping[str, Any]) -> Request:
    request, signature = Request(rpc, timeout=keywords.get("timeout")), SIGNATURES[rpc]
    if sequence is not None:
        request.put("experiment.sequence", sequence_fields(sequence))
    for name, value in keywords.items():
        keyword = signature.keywords.get(name)
        if keyword is None and name not in signature.own_keywords:
            known = sorted([*signature.keywords, *signature.own_keywords])
            near = difflib.get_close_matches(name, known, 1)
            advice = f"did you mean {near[0]}?" if near else f"it takes {', '.join(known)}"
            raise TypeError(f"{rpc.lower()}() takes no keyword '{name}'; {advice}")
        if keyword is not None and value is not None:
            _put_keyword(request, keyword, name, value)
    return request


def make_band_request(
    rpc: str, sequence: SequenceLike | None, keywords: Mapping[str, Any]
) -> Request:
    """For the design calls, whose sweeps make up a band and are no axes of the result."""
    # The server looks between a band's points only if it is a range.
    band = [name for name, keyword in SIGNATURES[rpc].keywords.items() if keyword.in_band]
    given = {name: as_range(value) if name in band else value for name, value in keywords.items()}
    request = make_request(rpc, sequence, given)
    request.axes = {}
    return request

"""Scoring a batch, in which one bad candidate spares the others."""

import os
from collections.abc import Iterable, Mapping
from typing import Any

import xarray as xr

from baht._errors import InvalidInput
from baht._request import Request, make_band_request
from baht._sequence import Frames, Group, SequenceLike, sequence_fields


def score_request(
    candidates: Iterable[SequenceLike], keywords: Mapping[str, Any]
) -> tuple[Request, dict[int, str]]:
    """Also why some candidates could not be sent. Each is left empty, which the server refuses."""
    request = make_band_request("Score", None, keywords)
    # In the experiment, dt would make a candidate of its own.
    shared = request.fields.get("experiment", {}).pop("sequence", {})
    if request.columns:
        request.choose(["candidate", *request.columns])
    alone = isinstance(candidates, str | bytes | os.PathLike | Group | Frames)
    given: Any = [candidates] if alone else candidates
    listed, unsent = request.fields.setdefault("candidates", []), {}
    for index, candidate in enumerate(given):
        try:
            listed.append(sequence_fields(candidate) | shared)
        except InvalidInput as error:
            listed.append({})
            unsent[index] = str(error)
    return request, unsent


def with_refusals(scores: xr.Dataset, unsent: Mapping[int, str]) -> xr.Dataset:
    """The scores labelled by candidate, with the true reason for each that could not be sent."""
    if unsent and "refusal" in scores:
        refusals = scores["refusal"].values
        for row, candidate in enumerate(scores["candidate"].values.tolist()):
            refusals[row] = unsent.get(candidate, refusals[row])
    return scores.set_coords("candidate") if "rank" in scores.dims else scores

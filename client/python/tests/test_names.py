"""A keyword is a flag with _ for -, and a field of the request less its unit."""

import re
import subprocess
from dataclasses import fields
from pathlib import Path
from typing import Any

import pytest

import baht
from baht._keywords import SIGNATURES
from baht._options import OptionsKeywords
from baht._request import make_request
from baht._schema import SERVICE, _pool, message_type

CLIENT = Path(__file__).resolve().parents[2]
# What only one client has, since the other has arguments, formats or functions in its place.
ONLY_FLAGS = {"format", "plot", "out", "candidates"}
ONLY_KEYWORDS = {"matrices", "verdict", "on_round"}
# Fields that are filled from the sequence and from arrays, or that resume a stream.
UNNAMED = r"sweep|candidates|selection\.(offset|limit)|experiment\.sequence"
SHARED_PARTS = "experiment", "selection"


def flags(command: str) -> tuple[set[str], set[str]]:
    """The command's own, and those of the connection."""
    text = subprocess.check_output(["baht", command, "--help"], text=True)
    own, connection = (
        {name.replace("-", "_") for name in re.findall(r"^  --([a-z-]+)", part, re.M)}
        for part in text.split("\nConnection:")
    )
    return own, connection


def paths(message: Any, outer: str = "") -> set[str]:
    """Of the fields, and within those that only group others."""
    found = set()
    for field in message.fields:
        if not outer and field.name in (*SHARED_PARTS, "ensemble", "detection", "effort"):
            found |= paths(field.message_type, f"{field.name}.")
        else:
            found.add(outer + field.name)
    return found


def keyword_paths(rpc: str) -> dict[str, str]:
    return {name: keyword.path for name, keyword in SIGNATURES[rpc].keywords.items()}


def test_every_rpc_is_a_function() -> None:
    rpcs = {method.name for method in _pool().FindServiceByName(SERVICE).methods}
    assert rpcs == {*SIGNATURES, "Info"}
    assert {rpc.lower() for rpc in rpcs} <= set(baht.__all__)


@pytest.mark.parametrize("rpc", SIGNATURES)
def test_a_call_has_the_keywords_that_its_command_has_flags(rpc: str) -> None:
    keywords = {*SIGNATURES[rpc].keywords, *SIGNATURES[rpc].own_keywords}
    assert flags(rpc.lower())[0] - ONLY_FLAGS == keywords - ONLY_KEYWORDS - {"timeout"}


@pytest.mark.parametrize("rpc", SIGNATURES)
def test_a_keyword_is_named_after_its_field(rpc: str) -> None:
    inner = {"experiment.sequence.dt_s", "noise.gamma_hz_per_t"}
    present = paths(message_type(f"{rpc}Request").DESCRIPTOR) | inner
    for name, path in keyword_paths(rpc).items():
        assert path in present
        assert re.fullmatch(rf"(.+\.)?{name}(_s|_hz|_hz_per_t)?", path)


@pytest.mark.parametrize("rpc", SIGNATURES)
def test_every_field_has_a_keyword(rpc: str) -> None:
    own = set(keyword_paths(rpc).values())
    anywhere = {path for other in SIGNATURES for path in keyword_paths(other).values()}
    for path in paths(message_type(f"{rpc}Request").DESCRIPTOR):
        # A call may refuse a field that it shares with the others.
        named = anywhere if path.startswith(SHARED_PARTS) else own
        assert path in named or re.fullmatch(UNNAMED, path)


# A value for each keyword that some call refuses.
REFUSED_SOMEWHERE = {
    "angle_error": 0.01,
    "columns": "alpha",
    "detuning": 1e6,
    "dt": 1e-9,
    "epsilon": 1e3,
    "frequency": 1e6,
    "repeats": 2,
    "signal": "ac",
    "system": baht.System([1]),
    "top": 1,
}
# What these calls need besides a duration.
NEEDED: dict[str, dict[str, Any]] = {
    "Optimize": {"rounds": 1},
    "Response": {"frequency": 1e6},
    "Search": {"frames": 2, "rounds": 1},
}


@pytest.mark.parametrize("rpc", SIGNATURES)
def test_the_server_refuses_each_field_that_a_call_has_no_keyword_for(rpc: str) -> None:
    held, signature = message_type(f"{rpc}Request").DESCRIPTOR.fields_by_name, SIGNATURES[rpc]
    shared = SIGNATURES["Response"].keywords | SIGNATURES["Coupling"].keywords
    sequence = "wahuha" if "dt" in signature.keywords else None
    keywords = NEEDED.get(rpc, {}) | ({"duration": 1e-6} if "experiment" in held else {})
    connection = baht._default._link.connection()
    connection.stream(make_request(rpc, sequence, keywords))
    for name, keyword in shared.items():
        part = keyword.path.partition(".")[0]
        if name in signature.keywords or part not in SHARED_PARTS or part not in held:
            continue
        request = make_request(rpc, sequence, keywords)
        request.put(keyword.path, keyword.encode(REFUSED_SOMEWHERE[name], name))
        with pytest.raises(baht.InvalidInput):
            connection.stream(request)


def test_the_clients_have_the_same_options_and_variables() -> None:
    python = {field.name for field in fields(baht.Options)}
    assert python == OptionsKeywords.__optional_keys__ | {"server"}
    header = (CLIENT / "cpp/options.h").read_text("utf-8")
    assert set(re.findall(r"^  [^/ ]+ (\w+)(?: = \w+)?;", header, re.M)) == python - {"progress"}
    # Other users could read a token on a command line.
    assert flags("info")[1] == python - {"progress", "token"}
    variables = {f"BAHT_{name.upper()}" for name in python - {"progress", "threads"}}
    source = (CLIENT / "cpp/variables.cc").read_text("utf-8")
    assert set(re.findall(r'"(BAHT_\w+)"', source)) == variables

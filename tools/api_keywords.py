"""Reads a buf image as JSON, and writes the Python package's keywords with types and encoders."""

import json
import sys

from api_calls import (
    AnnotatedCall,
    Json,
    annotated_calls,
    flag_options,
    is_repeated,
    keyword_of,
    messages_in,
    type_name,
)

HEAD = '''\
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
'''

# Messages that take objects of their own in Python. Each has a function in _encoders.py.
OBJECT_TYPES = {
    "Noise": "str | FileLike | tuple[ArrayLike, ArrayLike]",
    "Signal": "str | ArrayLike",
    "State": "str | MatrixLike",
    "System": "SystemLike",
}


def message_form(name: str, message: Json) -> tuple[str, str] | None:
    parts = {field["name"] for field in message.get("field", [])}
    if name in OBJECT_TYPES:
        return OBJECT_TYPES[name], name.lower()
    if name == "File":
        return "str | FileLike", "path_or_bytes"
    if "file" in parts:
        return "str | FileLike", "text_or_file_message" if "text" in parts else "file_message"
    return ("str", "text_message") if "text" in parts else None


def python_form(field: Json, messages: dict[str, Json]) -> tuple[str, str]:
    """The type of a keyword that is not swept, and its encoder in _encoders.py."""
    name, repeated = type_name(field), is_repeated(field)
    kind = flag_options(field).get("kind", "").removeprefix("VALUE_KIND_")
    if name == "double":
        return ("ArrayLike", "packed") if repeated else ("float", "real")
    if name in ("uint32", "uint64"):
        bounds = f"(least={0 if kind == 'WHOLE' else 1}, bits={name[4:]})"
        return ("ArrayLike", f"integers{bounds}") if repeated else ("int", f"integer{bounds}")
    if name == "string" and repeated and kind != "TEXT":
        return ("ArrayLike", "notations") if kind else ("str | Sequence[str]", "words")
    if not repeated:
        if name == "string":
            return "str", "text" if kind == "TEXT" else "word"
        if name == "bool":
            return "bool", "switch"
        if field["type"] == "TYPE_ENUM":
            return "str", f'choice("{name}")'
        if name in messages and (form := message_form(name, messages[name])):
            return form
    raise SystemExit(f"{field['name']} has a flag, but no flag can fill its type")


def typed_dict(call: AnnotatedCall, messages: dict[str, Json]) -> list[str]:
    types = {}
    for field in call.flagged.values():
        flag = flag_options(field)
        swept = flag.get("inBand" if call.options.get("band") else "sweepable")
        if swept and "sweep" in call.fields:
            types[keyword_of(field)] = "Parameter"
        elif not flag.get("required"):
            types[keyword_of(field)] = python_form(field, messages)[0]
    types |= own_keywords(call)
    lines = [f"    {name}: {annotation} | None" for name, annotation in types.items()]
    return ["", "", f"class {call.name}Keywords(TypedDict, total=False):", *lines]


def own_keywords(call: AnnotatedCall) -> dict[str, str]:
    """Those that fill no field, with their types."""
    rounds = {"budget": "float", "on_round": "Callable[[xr.Dataset], object]"}
    return (rounds if "effort" in call.fields else {}) | {"timeout": "float"}


def signature(call: AnnotatedCall, messages: dict[str, Json]) -> list[str]:
    lines = [f'    "{call.name}": Signature({{']
    for path, field in call.flagged.items():
        flag = flag_options(field)
        arguments = [f'"{path}"', f"encode.{python_form(field, messages)[1]}"]
        arguments += ["sweepable=True"] if flag.get("sweepable") else []
        arguments += ["in_band=True"] if flag.get("inBand") else []
        arguments += [f'adds_column="{flag["addsColumn"]}"'] if "addsColumn" in flag else []
        lines.append(f'        "{keyword_of(field)}": Keyword({", ".join(arguments)}),')
    own, row_axis = json.dumps(list(own_keywords(call))), call.options.get("rowAxis", "")
    return [*lines, f'    }}, own_keywords={own}, row_axis="{row_axis}"),']


def main() -> None:
    image = json.load(sys.stdin)
    messages = messages_in(image)
    calls = [call for call in annotated_calls(image) if call.flagged]
    lines = HEAD.splitlines()
    lines += [line for call in calls for line in typed_dict(call, messages)]
    lines += ["", "", "SIGNATURES = {"]
    lines += [line for call in calls for line in signature(call, messages)]
    print(*lines, "}", sep="\n")


if __name__ == "__main__":
    main()

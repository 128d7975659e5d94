"""Reads a buf image as JSON, and writes the API's reference page in Markdown."""

import json
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass

from api_calls import Json, command_options, flag_options, keyword_of, own_files

# A comment's place is a path of field numbers in descriptor.proto. Fields, enum values and methods
# are all number 2 of what holds them.
KINDS = {"service": 6, "messageType": 4, "enumType": 5}
MEMBERS = 2

INTRODUCTION = """\
# API reference

<!-- Made from proto/baht/v1 by `tools/api update`. Edit the protos, not this page. -->

Every call, message and result column of `baht.v1`. [The gRPC API](api.md) says how they fit
together. Of the fields that are marked as one of a group, at most one may be set. A field's
flag and Python keyword work in every call whose request holds it, unless the call refuses it.
"""


@dataclass(frozen=True)
class Definition:
    """A service, a message or an enum."""

    kind: str
    description: Json
    comment: str
    member_comments: list[str]

    @property
    def name(self) -> str:
        return str(self.description["name"])


def members(description: Json) -> list[Json]:
    return [one for key in ("method", "field", "value") for one in description.get(key, [])]


def definitions(file: Json) -> Iterator[Definition]:
    comments = {
        tuple(place.get("path", [])): place.get("leadingComments", "")
        for place in file["sourceCodeInfo"]["location"]
    }
    for kind, number in KINDS.items():
        for index, description in enumerate(file.get(kind, [])):
            inner = [comments[number, index, MEMBERS, i] for i in range(len(members(description)))]
            yield Definition(kind, description, comments[number, index], inner)


def prose(comment: str) -> str:
    """Names with underscores and those that head a list item become code, the rest plain text."""
    text = re.sub(r"(?m)^ ", "", comment).strip()
    text = re.sub(r"[*|<>\\]", r"\\\g<0>", text)
    text = re.sub(r"\b\w+_\w+\b", r"`\g<0>`", text)
    return re.sub(
        r"(?m)^- ([\w`, ]+):",
        lambda head: "- " + ", ".join(f"`{name.strip('` ')}`" for name in head[1].split(",")) + ":",
        text,
    )


def link(type_name: str) -> str:
    name = type_name.rpartition(".")[2]
    return f"[{name}](#{name.lower()})"


def type_of(field: Json, message: Json) -> str:
    for entry in message.get("nestedType", []):
        if field.get("typeName", "").endswith(f".{entry['name']}") and entry["options"]["mapEntry"]:
            return "map from {} to {}".format(*(type_of(part, entry) for part in entry["field"]))
    named = field.get("typeName")
    name = link(named) if named else str(field["type"]).removeprefix("TYPE_").lower()
    if field.get("proto3Optional"):
        return f"optional {name}"
    if "oneofIndex" in field:
        return f"{name}, one of `{message['oneofDecl'][field['oneofIndex']]['name']}`"
    return f"repeated {name}" if field["label"] == "LABEL_REPEATED" else name


def client_names(field: Json) -> dict[str, str]:
    options = flag_options(field)
    if not options:
        return {"flag": "", "keyword": ""}
    flag = "" if options.get("pythonOnly") else f"`--{options['name']}`"
    return {"flag": flag, "keyword": f"`{keyword_of(field)}`"}


def cells(member: Json, definition: Definition) -> dict[str, str]:
    name = f"`{member['name']}`"
    if definition.kind == "service":
        stream = "a stream of " if member.get("serverStreaming") else ""
        takes, gives = link(member["inputType"]), stream + link(member["outputType"])
        options = command_options(member)
        refuses = ", ".join(f"`{path}`" for path in options.get("refuses", []))
        command = f"`baht {options['name']}`"
        return {
            "call": name,
            "command": command,
            "takes": takes,
            "gives": gives,
            "refuses": refuses,
        }
    number = str(member.get("number", 0))
    if definition.kind == "enumType":
        return {"value": name, "number": number}
    row = {"field": name, "number": number, "type": type_of(member, definition.description)}
    return (
        row | client_names(member)
        if any(map(flag_options, members(definition.description)))
        else row
    )


def section(definition: Definition) -> str:
    rows = [
        cells(member, definition) | {"meaning": " ".join(prose(comment).split())}
        for member, comment in zip(
            members(definition.description), definition.member_comments, strict=True
        )
    ]
    rows.sort(key=lambda row: int(row.get("number", 0)))
    lines = [f"### {definition.name}", "", prose(definition.comment), ""]
    if rows:
        table = [list(rows[0]), ["---"] * len(rows[0]), *(list(row.values()) for row in rows)]
        lines += [*(f"| {' | '.join(row)} |" for row in table), ""]
    return "\n".join(lines)


def reading_order(files: list[Json]) -> list[Json]:
    """The service, then the file of each call, then what those share."""
    service = next(file for file in files if "service" in file)
    requests = [
        method["inputType"].rpartition(".")[2] for method in service["service"][0]["method"]
    ]

    def rank(file: Json) -> tuple[int, str]:
        names = {message["name"] for message in file.get("messageType", [])}
        first = next((i for i, name in enumerate(requests) if name in names), len(requests))
        return -1 if file is service else first, file["name"]

    return sorted(files, key=rank)


def main() -> None:
    parts = [INTRODUCTION]
    for file in reading_order(own_files(json.load(sys.stdin))):
        parts.append(f"## [{file['name'].rpartition('/')[2]}](../proto/{file['name']})\n")
        parts += map(section, definitions(file))
    sys.stdout.write("\n".join(parts))


if __name__ == "__main__":
    main()

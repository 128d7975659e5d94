"""The service's calls with their annotated fields, read from a buf image in JSON."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

Json = dict[str, Any]


def flag_options(field: Json) -> Json:
    """The field's FlagOptions, with names in camel case. Empty if it has none."""
    return dict(field.get("options", {}).get("[baht.v1.flag]", {}))


def command_options(method: Json) -> Json:
    """The call's CommandOptions, likewise."""
    return dict(method.get("options", {}).get("[baht.v1.command]", {}))


def keyword_of(field: Json) -> str:
    return str(flag_options(field)["name"]).replace("-", "_")


def is_repeated(field: Json) -> bool:
    return bool(field["label"] == "LABEL_REPEATED")


def type_name(field: Json) -> str:
    """The name of a message or an enum, or that of a scalar in lower case."""
    named = str(field.get("typeName", "")).rpartition(".")[2]
    return named or str(field["type"]).removeprefix("TYPE_").lower()


def own_files(image: Json) -> list[Json]:
    return [file for file in image["file"] if file["package"] == "baht.v1"]


def messages_in(image: Json) -> dict[str, Json]:
    return {one["name"]: one for file in own_files(image) for one in file.get("messageType", [])}


@dataclass(frozen=True)
class AnnotatedCall:
    name: str
    options: Json
    # The fields that the call takes, by their paths from the request.
    fields: dict[str, Json]

    @property
    def flagged(self) -> dict[str, Json]:
        return {path: field for path, field in self.fields.items() if flag_options(field)}


def _walk(message: Json, prefix: str, messages: dict[str, Json]) -> Iterator[tuple[str, Json]]:
    for field in message.get("field", []):
        path = prefix + field["name"]
        yield path, field
        if field["type"] == "TYPE_MESSAGE" and not is_repeated(field):
            yield from _walk(messages[type_name(field)], f"{path}.", messages)


def _call(method: Json, messages: dict[str, Json]) -> AnnotatedCall:
    name, options = method["name"], command_options(method)
    if options.get("name") != name.lower() or not options.get("summary"):
        raise SystemExit(f"{name} needs a (command) with a summary and the name '{name.lower()}'")
    fields = dict(_walk(messages[method["inputType"].rpartition(".")[2]], "", messages))
    refused = options.get("refuses", [])
    if unknown := set(refused) - set(fields):
        raise SystemExit(f"{name} refuses {min(unknown)}, which its request does not hold")
    within = tuple(f"{path}." for path in refused)
    taken = {path: field for path, field in fields.items() if not f"{path}.".startswith(within)}
    call = AnnotatedCall(name, options, taken)
    paths: dict[str, str] = {}
    for path, field in call.flagged.items():
        flag = flag_options(field)
        if (other := paths.setdefault(flag["name"], path)) != path:
            raise SystemExit(f"in {name}, {other} and {path} both have the flag {flag['name']}")
        if flag.get("pythonOnly"):
            continue
        if not flag.get("help") or ("valueName" in flag) == (type_name(field) == "bool"):
            raise SystemExit(f"the flag of {path} needs help, and a value_name unless it is a bool")
    return call


def annotated_calls(image: Json) -> list[AnnotatedCall]:
    """In the order of the service. Exits with a message if an annotation is wrong."""
    service = next(file for file in own_files(image) if "service" in file)["service"][0]
    return [_call(method, messages_in(image)) for method in service["method"]]

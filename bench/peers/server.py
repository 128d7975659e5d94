"""A baht-server of the benchmark's own, called through gRPC."""

import math
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import grpc
import numpy as np
from google.protobuf import json_format, message_factory
from job import Values

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = ROOT / "build/release/bin/baht-server"


@dataclass(frozen=True)
class Pulse:
    """In radians."""

    angle: float
    phase: float


class Server:
    def __init__(self, channel: Any) -> None:
        # gRPC compiles the proto files that it finds on the module path.
        sys.path.append(str(ROOT / "proto"))
        messages, services = grpc.protos_and_services("baht/v1/service.proto")
        self._methods = messages.DESCRIPTOR.services_by_name["BahtService"].methods_by_name
        self._stub = services.BahtServiceStub(channel)

    def _chunks(self, rpc: str, fields: dict[str, Any]) -> Iterator[Any]:
        request = message_factory.GetMessageClass(self._methods[rpc].input_type)()
        json_format.ParseDict(fields, request)
        return (response.chunk for response in getattr(self._stub, rpc)(request))

    def column(self, name: str, rpc: str, **fields: Any) -> Values:
        """One column of a result, for the request with these fields."""
        chunks = self._chunks(rpc, fields | {"selection": {"columns": [name]}})
        return np.concatenate([np.fromiter(chunk.columns[0].numbers, float) for chunk in chunks])

    def pulse_groups(self, sequence: str) -> list[tuple[Pulse, ...]]:
        """The pulses after each tau, for a catalogue sequence that has only that form."""
        [chunk] = self._chunks("Sequences", {"selection": {"columns": ["name", "notation"]}})
        names, notations = (list(column.texts) for column in chunk.columns)
        before, *groups = notations[names.index(sequence)].split("tau")
        if before:
            raise ValueError(f"{sequence} does not start with tau")
        return [tuple(read_pulse(word) for word in group.split()) for group in groups]


def read_pulse(word: str) -> Pulse:
    match = re.fullmatch(r"(\d+)(-?[xy])", word)
    if match is None:
        raise ValueError(f"{word} is not a pulse about x or y")
    return Pulse(math.radians(int(match[1])), ["x", "y", "-x", "-y"].index(match[2]) * math.pi / 2)


@contextmanager
def running_server(threads: int) -> Iterator[Server]:
    if not PROGRAM.exists():
        sys.exit(f"{PROGRAM} is missing; run tools/build release first")
    with tempfile.TemporaryDirectory() as folder:
        address = f"unix:{folder}/socket"
        flags = ["--listen", address, "--threads", str(threads), "--log-level", "error"]
        with subprocess.Popen([str(PROGRAM), *flags], stdout=subprocess.PIPE) as process:
            try:
                if process.stdout is None or not process.stdout.readline():
                    sys.exit("baht-server did not start")
                with grpc.insecure_channel(address) as channel:
                    yield Server(channel)
            finally:
                process.terminate()

"""The tests call the baht-server on PATH."""

import os
import subprocess
from collections.abc import Callable, Iterator

import pytest

os.environ["MPLBACKEND"] = "Agg"
for name in [name for name in os.environ if name.startswith("BAHT_")]:
    del os.environ[name]

Server = tuple[str, subprocess.Popen[str]]
Serve = Callable[..., Server]


@pytest.fixture
def serve() -> Iterator[Serve]:
    """Starts a shared server on loopback with these flags, and gives its address and process."""
    processes = []

    def start(*flags: object) -> Server:
        command = ["baht-server", "--listen=127.0.0.1:0", "--threads=1", "--log-level=error"]
        process = subprocess.Popen([*command, *map(str, flags)], stdout=subprocess.PIPE, text=True)
        processes.append(process)
        assert process.stdout
        return process.stdout.readline().split()[2], process

    yield start
    for process in processes:
        with process:
            process.kill()

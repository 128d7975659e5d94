"""Shared servers, private ones, and what goes wrong with them."""

import os
import pickle
import select
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import grpc
import numpy as np
import pytest
import xarray as xr
from conftest import Serve

import baht
from baht import _progress
from baht._schema import SERVICE, message_type
from baht._table import Table

ENDLESS: dict[str, Any] = {"tau": 1e-7, "detuning": baht.Range(0, 1e6, 10**11), "top": 1}


def on_chunk(monkeypatch: pytest.MonkeyPatch, action: Callable[[Table], None]) -> None:
    add = Table.add

    def add_then_act(table: Table, chunk: Any) -> None:
        add(table, chunk)
        action(table)

    monkeypatch.setattr(Table, "add", add_then_act)


def test_a_sweep_survives_its_replica(serve: Serve, monkeypatch: pytest.MonkeyPatch) -> None:
    servers = dict([serve(), serve()])
    sweep: dict[str, Any] = {"detuning": [1e6, 2e6], "tau": baht.Range(0, 1e-6, 500_000)}
    expected = baht.coupling("wahuha", **sweep)
    offsets = []
    rewind = Table.rewind

    def record(table: Table, *, ranked: bool) -> int:
        offsets.append(rewind(table, ranked=ranked))
        return offsets[-1]

    with baht.Client(list(servers)) as client:

        def kill_the_one_in_use(table: Table) -> None:
            if table.chunks == 2:
                list(servers.values())[client._link.connection()._turn % 2].kill()

        monkeypatch.setattr(Table, "rewind", record)
        on_chunk(monkeypatch, kill_the_one_in_use)
        xr.testing.assert_identical(client.coupling("wahuha", **sweep), expected)
    assert 0 < offsets[0] < 1_000_000


def test_half_a_matrix_is_dropped_and_other_columns_are_refused() -> None:
    def chunk(rows: int, numbers: list[float], name: str = "m") -> Any:
        packed = [np.array(numbers, "<f8").tobytes()]
        column = {"name": name, "kind": 5, "matrix_dimension": 1, "numbers": packed}
        return message_type("Chunk")(rows=rows, total_rows=1, columns=[column])

    table = Table()
    table.add(chunk(0, [1]))
    assert table.rewind(ranked=False) == 0
    table.add(chunk(1, [1, 2]))
    assert table.columns[0].array(()).item() == 1 + 2j
    assert table.rewind(ranked=True) == 0
    with pytest.raises(baht.BahtError, match="differ in their columns"):
        table.add(chunk(1, [1, 2], "other"))


@pytest.mark.parametrize("count", [1, 3])
def test_a_chunk_with_too_few_or_too_many_values_is_refused(count: int) -> None:
    column = {"name": "alpha", "kind": 1, "numbers": [np.ones(count).tobytes()]}
    with pytest.raises(baht.BahtError, match="number of values"):
        Table().add(message_type("Chunk")(rows=2, total_rows=2, columns=[column]))


def test_a_result_that_cannot_fit_in_memory_is_given_up_at_once() -> None:
    column = {"name": "alpha", "kind": 1}
    with pytest.raises(MemoryError, match="use columns, top or baht.dask"):
        Table().add(message_type("Chunk")(total_rows=2**55, columns=[column]))


def test_a_lost_private_server_is_replaced_at_the_next_call() -> None:
    with baht.Client(threads=1) as client:
        private = client._link.connection().private
        assert private
        private.stop()
        with pytest.raises(baht.Unavailable, match="lost the private server"):
            client.info()
        assert client.info().threads == 1


def test_a_busy_server_is_asked_again_when_it_says() -> None:
    arrivals = []

    def info(request: bytes, context: grpc.ServicerContext) -> bytes:
        arrivals.append(time.monotonic())
        if len(arrivals) == 2:
            return b""
        if len(arrivals) != 3:
            context.set_trailing_metadata((("grpc-retry-pushback-ms", "300"),))
        context.abort(grpc.StatusCode.RESOURCE_EXHAUSTED, "no room")

    methods: Any = {"Info": grpc.unary_unary_rpc_method_handler(info)}
    handler = grpc.method_handlers_generic_handler(SERVICE, methods)
    server = grpc.server(ThreadPoolExecutor(1), [handler])
    address = f"127.0.0.1:{server.add_insecure_port('127.0.0.1:0')}"
    server.start()
    try:
        baht.Client(address).info()
        assert arrivals[1] - arrivals[0] >= 0.3
        # Neither without a time to come back, nor past the patience.
        for patience in None, 0.2:
            with pytest.raises(baht.Busy, match="no room"):
                baht.Client(address, patience=patience).info()
        assert len(arrivals) == 4
    finally:
        server.stop(0).wait()


def test_dead_replicas_are_passed_over_or_named(serve: Serve, tmp_path: Path) -> None:
    dead = f"unix:{tmp_path}/none"
    with baht.Client([dead, serve()[0]], patience=0) as client:
        assert [client.info().threads for _ in range(3)] == [1, 1, 1]
    with pytest.raises(baht.Unavailable, match=f"cannot reach the server at {dead}"):
        baht.Client(dead, patience=0.1).coupling("tau", tau=1)


def test_tls_certificates_and_tokens(
    serve: Serve, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    key, cert, tokens = (tmp_path / name for name in ("key", "cert", "tokens"))
    make = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test"
    rest = ["-addext", "subjectAltName=IP:127.0.0.1", "-keyout", str(key), "-out", str(cert)]
    subprocess.run([*make.split(), *rest], check=True, capture_output=True)
    token = "0123456789abcdef" * 2
    tokens.write_text(f"lab {token}\n")
    tls = "--tls-cert", cert, "--tls-key", key

    address, _ = serve(*tls, "--tokens", tokens)
    assert baht.Client(address, tls_ca=cert, token=token).info().threads == 1
    with pytest.raises(baht.Unauthenticated):
        baht.Client(address, tls_ca=cert, token="wrong").sequences()
    with pytest.raises(baht.Unavailable, match="trusted CA"):
        baht.Client(address, tls=True, patience=0).info()
    with pytest.raises(baht.Unavailable, match="may need TLS"):
        baht.Client(address, patience=0).info()

    mutual, _ = serve(*tls, "--tls-client-ca", cert)
    assert baht.Client(mutual, tls_ca=cert, client_cert=cert, client_key=key).info().threads == 1
    with pytest.raises((baht.Unavailable, baht.Unauthenticated)):
        baht.Client(mutual, tls_ca=cert, patience=0).info()

    (tmp_path / "token").write_text(f"{token}\r\n", encoding="utf-16")
    variables = {"SERVER": address, "TLS_CA": cert, "TOKEN_FILE": tmp_path / "token"}
    for name, value in variables.items():
        monkeypatch.setenv(f"BAHT_{name}", str(value))
    assert baht.Client().coupling("tau", tau=1).alpha.item() == 1


def test_a_deadline_ends_the_call_and_long_work_shows_progress(
    monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]
) -> None:
    monkeypatch.setattr(_progress, "QUIET_SECONDS", 0)
    monkeypatch.setenv("BAHT_TIMEOUT", "800ms")
    with baht.Client(threads=1, progress=True) as client, pytest.raises(baht.DeadlineExceeded):
        client.coupling("droid60", **ENDLESS)
    assert "coupling:   0%|" in capsys.readouterr().err


def test_ctrl_c_frees_the_server(serve: Serve, monkeypatch: pytest.MonkeyPatch) -> None:
    def interrupt(table: Table) -> None:
        if table.chunks == 1 and not table.complete:
            threading.Timer(0.02, os.kill, (os.getpid(), signal.SIGINT)).start()

    on_chunk(monkeypatch, interrupt)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    with baht.Client(serve("--max-calls=1")[0], timeout=20) as client:
        # The traceback is kept, as a notebook would keep it.
        with pytest.raises(KeyboardInterrupt) as _kept:
            client.coupling("droid60", **ENDLESS)
        assert client.coupling("tau", tau=1).alpha.item() == 1
    signal.signal(signal.SIGINT, previous)


def test_a_client_pickles_as_its_settings() -> None:
    with baht.Client(threads=1) as client:
        client.info()
        with pickle.loads(pickle.dumps(client)) as copy:
            assert copy.info().threads == 1
    assert "secret" not in repr(baht.Options(token="secret"))


def test_threads_share_a_client() -> None:
    def duration(tau: int) -> float:
        return float(baht.coupling("hahn", tau=tau).duration_s)

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(duration, range(40))) == list(range(0, 80, 2))


FORK_THEN_WAIT = """
import baht, os, sys
baht.info()
if os.fork() == 0:
    os._exit(int(baht.coupling("hahn", tau=2).duration_s))
print(os.waitstatus_to_exitcode(os.wait()[1]), baht.coupling("hahn", tau=3).duration_s.item())
if os.fork() == 0:
    os.close(2)
    print("ready", flush=True)
sys.stdout.flush()
sys.stdin.read()
"""


def test_forks_work_and_private_servers_end_with_a_killed_parent() -> None:
    pipe = subprocess.PIPE
    command = [sys.executable, "-uc", FORK_THEN_WAIT]
    with subprocess.Popen(command, 0, stdin=pipe, stdout=pipe, stderr=pipe) as process:
        assert process.stdout and process.stderr
        try:
            assert select.select([process.stdout], [], [], 60)[0]
            assert process.stdout.readline() == b"4 6.0\n"
            assert process.stdout.readline() == b"ready\n"
        finally:
            process.kill()
        # Only the servers still hold this pipe, though the second fork lives on.
        while True:
            assert select.select([process.stderr], [], [], 20)[0]
            if not process.stderr.read(4096):
                break


def test_without_a_server_the_error_says_how_to_get_one(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("PATH", "")
    with pytest.raises(baht.Unavailable, match="not on PATH.*BAHT_SERVER"):
        baht.Client().info()

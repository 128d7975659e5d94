"""Shared servers, private ones, and what goes wrong with them."""

import os
import pickle
import select
import signal
import socketserver
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import grpc
import numpy as np
import pytest
import xarray as xr
from conftest import Serve

import baht
from baht import _authorities, _progress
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


@contextmanager
def serving(listen: str, *flags: object) -> Iterator[str]:
    """A server that logs its warnings. Gives its address."""
    command = ["baht-server", f"--listen={listen}", "--log-level=warning", *map(str, flags)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout
            yield process.stdout.readline().split()[2]
        finally:
            process.kill()


def test_a_running_client_finds_a_new_replica(
    serve: Serve, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setenv("BAHT_CONNECTION_AGE_SECONDS", "1")
    port = serve()[0].split(":")[1]
    hosts = [bytes([127, 0, 0, 1])]

    class NameService(socketserver.BaseRequestHandler):
        """Answers any question for IPv4 addresses with `hosts`, and any other with nothing."""

        def handle(self) -> None:
            query, socket = self.request
            question = query[12 : query.index(0, 12) + 5]
            found = hosts[:] if question.endswith(b"\0\1\0\1") else []
            head = query[:2] + bytes([0x85, 0x80, 0, 1, 0, len(found), 0, 0, 0, 0])
            record = bytes([0xC0, 12, 0, 1, 0, 1, 0, 0, 0, 0, 0, 4])
            answers = b"".join(record + host for host in found)
            socket.sendto(head + question + answers, self.client_address)

    with socketserver.UDPServer(("127.0.0.1", 0), NameService) as names:
        threading.Thread(target=names.serve_forever, args=[0.01], daemon=True).start()
        connect, ours = grpc.insecure_channel, f"//127.0.0.1:{names.server_address[1]}/"
        monkeypatch.setenv("no_grpc_proxy", "lab.test")
        monkeypatch.setattr(
            grpc, "insecure_channel", lambda to, options: connect(to.replace("///", ours), options)
        )
        # No call may fail on the way.
        with baht.Client(f"lab.test:{port}", patience=0) as client:
            assert client.info().threads == 1
            with serving(f"127.0.0.2:{port}", "--threads=2"):
                hosts.append(bytes([127, 0, 0, 2]))
                deadline = time.monotonic() + 30
                while client.info().threads != 2:
                    assert time.monotonic() < deadline
        names.shutdown()


def certify(folder: Path, name: str, curve: str = "P-256") -> tuple[Path, Path]:
    """A certificate for 127.0.0.1 that signs itself, and its key."""
    cert, key = folder / f"{name}.pem", folder / f"{name}.key"
    kind = curve if curve == "ed25519" else f"ec -pkeyopt ec_paramgen_curve:{curve}"
    make = f"openssl req -x509 -newkey {kind} -nodes -subj /CN={name}"
    rest = ["-addext", "subjectAltName=IP:127.0.0.1", "-keyout", str(key), "-out", str(cert)]
    subprocess.run([*make.split(), *rest], check=True, capture_output=True)
    return cert, key


def test_tls_trusts_the_authorities_of_the_system(
    serve: Serve, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    cert, key = certify(tmp_path, "lab")
    address, _ = serve("--tls-cert", cert, "--tls-key", key)
    subprocess.run(["openssl", "rehash", tmp_path], check=True)
    for name in "SSL_CERT_FILE", "SSL_CERT_DIR", "GRPC_DEFAULT_SSL_ROOTS_FILE_PATH":
        monkeypatch.delenv(name, raising=False)
    for name, place in ("SSL_CERT_FILE", cert), ("SSL_CERT_DIR", tmp_path):
        with monkeypatch.context() as variables:
            variables.setenv(name, str(place))
            assert baht.Client(address, tls=True, patience=0).info().threads == 1
    monkeypatch.setattr(_authorities, "BUNDLES", [tmp_path / "none", cert])
    assert baht.Client(address, tls=True, patience=0).info().threads == 1
    with pytest.raises(baht.Unavailable, match="trusted CA signed its certificate$"):
        baht.Client(address, tls_ca=certify(tmp_path, "other")[0], patience=0).info()


@pytest.mark.parametrize("curve", ["ed25519", "P-521"])
def test_a_key_that_grpcio_cannot_use_is_named_on_both_sides(
    curve: str, tmp_path: Path, capfd: pytest.CaptureFixture[str]
) -> None:
    usual, usual_key = certify(tmp_path, "usual", "P-384")
    cert, key = certify(tmp_path, "unusual", curve)
    mutual = "--tls-cert", usual, "--tls-key", usual_key, "--tls-client-ca", cert
    with serving("127.0.0.1:0", *mutual) as address:
        assert "Python" not in capfd.readouterr().err
        with pytest.raises(baht.Unavailable, match="client certificate.*Ed25519, P-521"):
            baht.Client(address, tls_ca=usual, client_cert=cert, client_key=key, patience=0).info()
    with serving("127.0.0.1:0", "--tls-cert", cert, "--tls-key", key) as address:
        assert "Python clients cannot connect; use RSA, P-256 or P-384" in capfd.readouterr().err
        with pytest.raises(baht.Unavailable, match="its certificate.*Ed25519, P-521"):
            baht.Client(address, tls_ca=cert, patience=0).info()


def test_tls_certificates_and_tokens(
    serve: Serve, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    cert, key = certify(tmp_path, "test")
    tokens = tmp_path / "tokens"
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

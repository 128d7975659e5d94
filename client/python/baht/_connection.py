"""The road that every call takes: to a replica, and again if that is lost or busy."""

import random
import re
import time
from collections.abc import Callable
from typing import Any

import grpc

from baht import _options
from baht._errors import BahtError, error_for
from baht._private_server import PrivateServer
from baht._schema import SERVICE, message_type
from baht._table import Table

PATIENCE_S = 30.0
# A call that no server has answered most likely has a wrong address, and should say so soon.
PATIENCE_UNANSWERED_S = 2.0
FIRST_PAUSE_S = 0.05
LONGEST_PAUSE_S = 2.0
# How long a lost replica is passed over while there are others.
SHUNNED_S = 20.0

CHANNEL_OPTIONS: list[tuple[str, Any]] = [
    # Otherwise each call starts a thread, which costs more than a point does.
    ("SingleThreadedUnaryStream", 1),
    ("grpc.service_config", '{"loadBalancingConfig": [{"round_robin": {}}]}'),
    ("grpc.service_config_disable_resolution", 1),
    ("grpc.enable_retries", 0),
    ("grpc.use_local_subchannel_pool", 1),
    # Despite its name, this is how long gRPC waits for one attempt to connect.
    ("grpc.min_reconnect_backoff_ms", 3000),
    ("grpc.initial_reconnect_backoff_ms", 200),
    ("grpc.max_reconnect_backoff_ms", 1500),
    ("grpc.dns_min_time_between_resolutions_ms", 1500),
    # A host that loses power closes no connection. Servers hang up on pings under 30 s apart.
    ("grpc.keepalive_time_ms", 35_000),
    ("grpc.keepalive_timeout_ms", 20_000),
    ("grpc.http2.ping_timeout_ms", 20_000),
    ("grpc.http2.max_pings_without_data", 0),
]
# This machine, where a proxy named by the environment cannot reach.
LOCAL = r"unix.*|(dns:///)?(localhost|\[::1?\]|0\.0\.0\.0|127\.[0-9.]+):\d+"


class Replica:
    def __init__(self, address: str, credentials: grpc.ChannelCredentials | None) -> None:
        options = [*CHANNEL_OPTIONS]
        if re.fullmatch(LOCAL, address):
            options.append(("grpc.enable_http_proxy", 0))
        target = address if re.match("unix(-abstract)?:|dns:///", address) else f"dns:///{address}"
        if credentials is None:
            self.channel = grpc.insecure_channel(target, options)
        else:
            self.channel = grpc.secure_channel(target, credentials, options)
        self.shunned_until = 0.0
        self._methods: dict[str, Any] = {}

    def method(self, rpc: str, *, streams: bool) -> Any:
        if rpc not in self._methods:
            make = self.channel.unary_stream if streams else self.channel.unary_unary
            self._methods[rpc] = make(
                f"/{SERVICE}/{rpc}",
                message_type(f"{rpc}Request").SerializeToString,
                message_type(f"{rpc}Response").FromString,
            )
        return self._methods[rpc]


def _pushback_s(error: grpc.RpcError) -> float | None:
    """The pause that a busy server asks for. Without one, the request would be refused again."""
    trailers: Any = error.trailing_metadata() or ()
    text = dict(trailers).get("grpc-retry-pushback-ms", "")
    return int(text) / 1000 if text.isdecimal() else None


class Connection:
    def __init__(self, options: _options.Options) -> None:
        self._timeout = _options.seconds(options.timeout, "timeout")
        patience = _options.seconds(options.patience, "patience", may_be_zero=True)
        self._patience = PATIENCE_S if patience is None else patience
        addresses = _options.addresses(options)
        credentials = _options.credentials(options) if addresses else None
        token = _options.token(options) if addresses else None
        self._tls = credentials is not None
        self._metadata = (("authorization", f"Bearer {token}"),) if token else None
        self.private = None if addresses else PrivateServer(options.threads)
        self._name = f"the server{'s' * (len(addresses) > 1)} at {','.join(addresses)}"
        if self.private:
            self._name, addresses = "the private server", [self.private.address]
        self._replicas = [Replica(address, credentials) for address in addresses]
        # The program's own random numbers must not depend on how its calls went.
        self._random = random.Random()
        self._turn = self._random.randrange(len(addresses))

    def close(self) -> None:
        for replica in self._replicas:
            replica.channel.close()
        if self.private:
            self.private.stop()

    def deadline(self, timeout: float | None) -> float | None:
        timeout = self._timeout if timeout is None else _options.seconds(timeout, "timeout")
        return None if timeout is None else time.monotonic() + timeout

    def unary(self, rpc: str, request: Any, deadline: float | None) -> Any:
        def attempt(replica: Replica, timeout: float | None) -> Any:
            return replica.method(rpc, streams=False)(request, timeout, self._metadata)

        return self._retry(attempt, Table(), deadline)

    def column_names(self, rpc: str, request: Any, deadline: float | None) -> list[str]:
        """The columns of a result, from its first row."""

        def attempt(replica: Replica, timeout: float | None) -> list[str]:
            responses = list(replica.method(rpc, streams=True)(request, timeout, self._metadata))
            return [column.name for column in responses[0].chunk.columns]

        request.selection.limit = 1
        names: list[str] = self._retry(attempt, Table(), deadline)
        request.selection.ClearField("limit")
        return names

    def stream(
        self,
        rpc: str,
        request: Any,
        deadline: float | None,
        report: Callable[[Table], None],
        part: Table | None = None,
    ) -> Table:
        """`part` is an empty table with the request's offset and limit, if it has those."""
        table = part or Table()

        def attempt(replica: Replica, timeout: float | None) -> None:
            if table.columns:
                request.selection.offset = table.rewind(ranked=request.selection.HasField("top"))
                if table.limit:
                    request.selection.limit = table.limit - table.rows
            call = replica.method(rpc, streams=True)(request, timeout, self._metadata)
            try:
                for response in call:
                    table.add(response.chunk)
                    report(table)
            except BaseException as error:
                # Ctrl-C comes this way too.
                call.cancel()
                if not (isinstance(error, grpc.RpcError) and table.complete):
                    raise

        self._retry(attempt, table, deadline)
        if not table.complete:
            raise error_for("DATA_LOSS", f"{self._name} ended the result after {table.rows} rows")
        return table

    def _pick(self) -> Replica:
        if len(self._replicas) == 1:
            return self._replicas[0]
        now = time.monotonic()
        sound = [replica for replica in self._replicas if replica.shunned_until <= now]
        self._turn += 1
        if sound:
            return sound[self._turn % len(sound)]
        return min(self._replicas, key=lambda replica: replica.shunned_until)

    def _retry(
        self, attempt: Callable[[Replica, float | None], Any], table: Table, deadline: float | None
    ) -> Any:
        answered, paused, step, unreached = False, 0.0, FIRST_PAUSE_S, 0
        while True:
            replica, chunks, reach = self._pick(), table.chunks, table.progress
            try:
                result = attempt(replica, None if deadline is None else deadline - time.monotonic())
                replica.shunned_until = 0
                return result
            except grpc.RpcError as error:
                code, message, asked = error.code().name, error.details(), _pushback_s(error)
            heard = table.chunks > chunks
            busy = code == "RESOURCE_EXHAUSTED" and asked is not None
            # Nobody restarts a private server in mid-call.
            lost = code == "UNAVAILABLE" and not self.private
            # A server cancels the stream of a reader that has paused for too long.
            dropped = code == "CANCELLED" and heard
            answered = answered or heard or busy
            failure = self._failure(code, message or "", answered)
            if not (busy or lost or dropped):
                raise failure
            if lost:
                replica.shunned_until = time.monotonic() + SHUNNED_S
                unreached += not heard
                if not heard and unreached % len(self._replicas):
                    continue
            if table.progress > reach:
                paused, step = 0, FIRST_PAUSE_S
            left = min(self._patience, 1e9 if answered else PATIENCE_UNANSWERED_S) - paused
            # The random part keeps clients that failed together from coming back together.
            pause = min((asked or 0) + self._random.uniform(step / 2, step), left)
            late = deadline is not None and time.monotonic() + pause >= deadline
            if left <= 1e-9 or (asked or 0) > left or late:
                raise failure
            time.sleep(pause)
            paused, step = paused + pause, min(2 * step, LONGEST_PAUSE_S)

    def _failure(self, code: str, message: str, answered: bool) -> BahtError:
        if code == "DEADLINE_EXCEEDED":
            message = "the call took longer than its timeout allows"
        elif code == "UNIMPLEMENTED":
            message = f"{self._name} does not offer this call; it may be older than this package"
        elif code == "UNAVAILABLE" and (answered or self.private):
            message = f"lost {self._name}: {message}"
        elif code == "UNAVAILABLE":
            message = f"cannot reach {self._name}: {message}{self._tls_advice(message)}"
        return error_for(code, message or f"{self._name} ended the call with {code}")

    def _tls_advice(self, message: str) -> str:
        """All that gRPC tells of a disagreement about TLS is that the other side hung up."""
        if self._tls and "andshake" in message:
            return "; check that the server uses TLS, and that a trusted CA signed its certificate"
        if not re.search("Socket closed|reset by peer|Broken pipe|End of TCP", message):
            return ""
        return f"; it may need {'a client certificate that it trusts' if self._tls else 'TLS'}"

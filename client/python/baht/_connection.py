"""The road that every call takes: to a replica, and again if that is lost or busy."""

import os
import random
import re
import time
from collections.abc import Callable
from typing import Any

import grpc

from baht import _options
from baht._errors import BahtError, InvalidInput, error_for
from baht._private_server import PrivateServer
from baht._replica import Replica
from baht._request import Request
from baht._schema import message_type
from baht._table import Table

PATIENCE_S = 30.0
# A call that no server has answered most likely has a wrong address, and should say so soon.
PATIENCE_UNANSWERED_S = 2.0
FIRST_PAUSE_S = 0.05
LONGEST_PAUSE_S = 2.0
# How long a lost replica is passed over while there are others.
SHUNNED_S = 20.0
USABLE_KEYS = "an RSA, P-256 or P-384 key, since grpcio cannot use Ed25519, P-521 and the like"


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
        # Whether the private server was lost, so that only a new connection can help.
        self.ended = False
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

    def info(self, timeout: float | None) -> Any:
        request = message_type("InfoRequest")()

        def attempt(replica: Replica, left: float | None) -> Any:
            return replica.method("Info", streams=False)(request, left, self._metadata)

        return self._retry(attempt, Table(), self._deadline(timeout))

    def stream(
        self,
        request: Request,
        report: Callable[[Table], None] | None = None,
        *,
        meanwhile: Callable[[], None] | None = None,
        offset: int = 0,
        limit: int | None = None,
        started: float | None = None,
    ) -> Table:
        """Calls `meanwhile` when the request has been sent, and `report` after each chunk.

        The timeout runs from `started`, or else from now.
        """
        table = Table(offset, limit)
        message = message_type(f"{request.rpc}Request")(**request.fields)

        def attempt(replica: Replica, left: float | None) -> None:
            if first := table.rewind(ranked=request.ranked) if table.chunks else offset:
                message.selection.offset = first
            if limit:
                message.selection.limit = limit - table.rows
            call = replica.method(request.rpc, streams=True)(message, left, self._metadata)
            try:
                if meanwhile:
                    meanwhile()
                for response in call:
                    table.add(response.chunk)
                    if report:
                        report(table)
            except BaseException as error:
                # Ctrl-C comes this way too.
                call.cancel()
                if not (isinstance(error, grpc.RpcError) and table.complete):
                    raise

        try:
            self._retry(attempt, table, self._deadline(request.timeout, started))
        except InvalidInput as error:
            if os.path.isfile(text := request.sequence_text):
                error.add_note(f"A string is a name or notation. A file is Path({text!r}).")
            raise
        if not table.complete:
            raise error_for("DATA_LOSS", f"{self._name} ended the result after {table.rows} rows")
        return table

    def _deadline(self, timeout: float | None, started: float | None = None) -> float | None:
        timeout = self._timeout if timeout is None else _options.seconds(timeout, "timeout")
        return None if timeout is None else (started or time.monotonic()) + timeout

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
            self.ended |= code == "UNAVAILABLE" and not lost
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
        if self._tls and re.search("NO_COMMON_SIGNATURE|create security handshaker", message):
            return f"; check that the client certificate fits its key, and has {USABLE_KEYS}"
        if self._tls and "PUBLIC_KEY_DECODE" in message:
            return f"; check that the CA has {USABLE_KEYS}"
        if self._tls and "andshake" in message:
            trust = "; check that the server uses TLS, and that a trusted CA signed its certificate"
            # A certificate that was seen and not trusted has a key that works.
            return trust if "VERIFY_FAILED" in message else f"{trust}, which needs {USABLE_KEYS}"
        if not re.search("Socket closed|reset by peer|Broken pipe|End of TCP", message):
            return ""
        return f"; it may need {'a client certificate that it trusts' if self._tls else 'TLS'}"

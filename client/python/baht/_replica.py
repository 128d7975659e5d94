"""The channel to one server."""

import re
from typing import Any

import grpc

from baht._schema import SERVICE, message_type

CHANNEL_OPTIONS: list[tuple[str, Any]] = [
    # Otherwise each call starts a thread, which costs more than a point does.
    ("SingleThreadedUnaryStream", 1),
    ("grpc.service_config", '{"loadBalancingConfig": [{"round_robin": {}}]}'),
    ("grpc.service_config_disable_resolution", 1),
    # With no policy, gRPC repeats only a call that no server has seen, as when it meets the end
    # of an old connection.
    ("grpc.enable_retries", 1),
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

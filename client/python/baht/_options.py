"""Which servers a client calls, and how."""

import os
import re
from dataclasses import dataclass, field
from typing import Any, TypedDict

import grpc

from baht._authorities import system_authorities
from baht._errors import InvalidInput
from baht._values import read, real, refusal, whole

PathLike = str | os.PathLike[str]
TIME_UNITS = {"": 1, "s": 1, "ms": 1e-3, "us": 1e-6, "µs": 1e-6, "μs": 1e-6, "ns": 1e-9}
MOST_THREADS = 1024


class OptionsKeywords(TypedDict, total=False):
    threads: int | None
    timeout: float | None
    patience: float | None
    tls: bool
    tls_ca: PathLike | None
    client_cert: PathLike | None
    client_key: PathLike | None
    token: str | None
    token_file: PathLike | None
    progress: bool | None


@dataclass(frozen=True)
class Options:
    """A client's arguments. What is unset comes from the BAHT_* variables when it connects."""

    server: str | None = None
    threads: int | None = None
    timeout: float | None = None
    patience: float | None = None
    tls: bool = False
    tls_ca: PathLike | None = None
    client_cert: PathLike | None = None
    client_key: PathLike | None = None
    token: str | None = field(default=None, repr=False)
    token_file: PathLike | None = None
    progress: bool | None = None


def seconds(given: Any, name: str, *, may_be_zero: bool = False) -> float | None:
    """The time that is given, or else that of the setting's variable."""
    if given is None:
        name = f"BAHT_{name.upper()}"
        text = os.environ.get(name, "").strip().lower()
        if not text:
            return None
        match = re.fullmatch(r"((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*(\w*)", text)
        if match is None or match[2] not in TIME_UNITS:
            raise refusal(name, text, "a time such as 90s")
        given = float(match[1]) * TIME_UNITS[match[2]]
    time = real(given, name)
    if not 0 <= time <= 1e9 or (time == 0 and not may_be_zero):
        raise refusal(name, given, f"{'at least' if may_be_zero else 'above'} 0, and at most 1e9 s")
    return time


def addresses(options: Options) -> list[str]:
    """The shared servers, or none if the options lead to a private one."""
    listed = options.server or os.environ.get("BAHT_SERVER")
    if not listed:
        files = options.tls_ca, options.client_cert, options.client_key, options.token_file
        if options.tls or options.token or any(files):
            raise InvalidInput("TLS and tokens are for a shared server, but none is named")
        if options.threads is not None:
            whole(options.threads, "threads", most=MOST_THREADS)
        return []
    if options.threads is not None:
        raise InvalidInput(f"threads is for a private server, but the server at {listed} is in use")
    items = [item.strip() for item in listed.split(",")]
    for item in items:
        match = re.fullmatch(r"(?:dns:///)?(?:\[[^/ ]+\]|[^:/ \[\]]+):([0-9]{1,5})", item)
        if not (match and 0 < int(match[1]) < 65536) and not re.match("unix(-abstract)?:.", item):
            rule = "HOST:PORT, [IPV6]:PORT, dns:///NAME:PORT or unix:PATH, with a port up to 65535"
            raise refusal("the server address", item, rule)
    return items


def _pem(given: PathLike | None, variable: str, role: str, block: str) -> bytes | None:
    """gRPC would only say that it has no address to connect to."""
    path = given or os.environ.get(variable)
    if not path:
        return None
    content = read(path, f"the {role} file")
    if f"{block}-----".encode() not in content:
        raise InvalidInput(f"the {role} file '{path}' holds no {block} as PEM")
    if block == "PRIVATE KEY" and re.search(b"ENCRYPTED PRIVATE|4,ENCRYPTED", content):
        raise InvalidInput(f"the {role} file '{path}' has a passphrase, but must have none")
    return content


def credentials(options: Options) -> grpc.ChannelCredentials | None:
    authorities = _pem(options.tls_ca, "BAHT_TLS_CA", "CA", "CERTIFICATE")
    chain = _pem(options.client_cert, "BAHT_CLIENT_CERT", "client certificate", "CERTIFICATE")
    key = _pem(options.client_key, "BAHT_CLIENT_KEY", "client key", "PRIVATE KEY")
    if (chain is None) != (key is None):
        raise InvalidInput("a client certificate and its key go together, but only one is given")
    variable = os.environ.get("BAHT_TLS", "").lower()
    asked = variable in ("1", "true", "yes", "on")
    if not asked and variable not in ("", "0", "false", "no", "off"):
        raise refusal("BAHT_TLS", variable, "1 or 0")
    if options.tls or asked or authorities or key:
        return grpc.ssl_channel_credentials(authorities or system_authorities(), key, chain)
    return None


def token(options: Options) -> str | None:
    text, path, names = options.token, options.token_file, ("token", "token_file")
    if not text and not path:
        names = "BAHT_TOKEN", "BAHT_TOKEN_FILE"
        text, path = (os.environ.get(name) for name in names)
    if text and path:
        raise InvalidInput(f"{' and '.join(names)} are both set; leave out one of them")
    if path:
        content = read(path, "the token file")
        # Windows PowerShell writes UTF-16.
        wide = content.startswith((b"\xff\xfe", b"\xfe\xff"))
        text = content.decode("utf-16" if wide else "utf-8-sig", errors="replace")
    elif not text:
        return None
    if not re.fullmatch("[!-~]{1,4096}", text.strip()):
        raise InvalidInput(
            f"{names[bool(path)]} must hold the token alone, without its name: one word of up to "
            "4096 ASCII characters"
        )
    return text.strip()

"""What a call can raise. The text of a refusal is the server's own."""


class BahtError(Exception):
    """Any failure. `code` is the name of the gRPC status."""

    code = "UNKNOWN"


class InvalidInput(BahtError, ValueError):
    """The input was refused. The message says what to change."""

    code = "INVALID_ARGUMENT"


class Unavailable(BahtError, ConnectionError):
    """No server could be started or reached, or it was lost."""

    code = "UNAVAILABLE"


class DeadlineExceeded(BahtError, TimeoutError):
    """The call took longer than its timeout."""

    code = "DEADLINE_EXCEEDED"


class Unauthenticated(BahtError):
    """The call lacks a valid token or client certificate."""

    code = "UNAUTHENTICATED"


class Busy(BahtError):
    """The server had no room for the call."""

    code = "RESOURCE_EXHAUSTED"


class BahtWarning(UserWarning):
    """The server doubts that a result means what it seems to, as when a series diverges."""


_KINDS = {
    kind.code: kind for kind in (InvalidInput, Unavailable, DeadlineExceeded, Unauthenticated, Busy)
}


def error_for(code: str, message: str) -> BahtError:
    error = _KINDS.get(code, BahtError)(message)
    error.code = code
    return error


def warnings_in(notes: list[str]) -> list[str]:
    return [note.removeprefix("warning: ") for note in notes if note.startswith("warning: ")]

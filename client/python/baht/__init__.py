"""What a pulse sequence really does, beyond average Hamiltonian theory.

    result = baht.coupling("wahuha", detuning=1e6, duration=np.linspace(0, 6e-6, 601))
    result.alpha.plot()

Numbers are in Hz and seconds. The functions here are the methods of a default `Client`.
"""

import os
from typing import Unpack

# gRPC reads this as it loads.
if hasattr(os, "fork"):
    os.environ.setdefault("GRPC_ENABLE_FORK_SUPPORT", "1")

from baht._client import Client, Info
from baht._errors import (
    BahtError,
    BahtWarning,
    Busy,
    DeadlineExceeded,
    InvalidInput,
    Unauthenticated,
    Unavailable,
)
from baht._options import Options, OptionsKeywords
from baht._sequence import Delay, Frames, Group, Pulse, Segment, Step, Unitary, ZRotation
from baht._sweep import Range
from baht._system import Channel, Spin, System

__all__ = [
    "BahtError",
    "BahtWarning",
    "Busy",
    "Channel",
    "Client",
    "DeadlineExceeded",
    "Delay",
    "Frames",
    "Group",
    "Info",
    "InvalidInput",
    "Options",
    "Pulse",
    "Range",
    "Segment",
    "Spin",
    "Step",
    "System",
    "Unauthenticated",
    "Unavailable",
    "Unitary",
    "ZRotation",
    "configure",
    "convergence",
    "convert",
    "coupling",
    "dynamics",
    "frames",
    "info",
    "magnus",
    "optimize",
    "response",
    "score",
    "search",
    "sensitivity",
    "sequences",
]

_default = Client()

convergence = _default.convergence
convert = _default.convert
coupling = _default.coupling
dynamics = _default.dynamics
frames = _default.frames
info = _default.info
magnus = _default.magnus
optimize = _default.optimize
response = _default.response
score = _default.score
search = _default.search
sensitivity = _default.sensitivity
sequences = _default.sequences


def configure(server: str | list[str] | None = None, **options: Unpack[OptionsKeywords]) -> None:
    """Replaces all options of the module's functions. The arguments are those of `Client`."""
    replaced, _default._link = _default._link, Client(server, **options)._link
    replaced.close()

"""One computation, as baht and as each peer does it."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.float64]


@dataclass(frozen=True)
class Job:
    """Each side starts from the plain description, and keeps nothing from one run to the next."""

    title: str
    baht: Callable[[], Values]
    # By name and version.
    peers: dict[str, Callable[[], Values]]
    # The largest difference allowed, as a fraction of the largest value.
    tolerance: float = 1e-9
    # Slow peers that compute only every Nth row. Their time is multiplied by N.
    strides: dict[str, int] = field(default_factory=dict)

"""What a plot calls each column."""

import re
from functools import cache

LONG_NAMES = {
    "alpha": "coupling factor",
    "alpha_ensemble": "ensemble coupling factor",
    "alpha_error": "error of the coupling factor",
    "alpha_gap": "coupling factor from the gap",
    "alpha_mean": "mean coupling factor",
    "alpha_min": "least coupling factor",
    "ax": "coupling along x",
    "ay": "coupling along y",
    "az": "coupling along z",
    "aht_exact": "first order is exact",
    "dipolar_residual_max": "largest dipolar residual",
    "epsilon": "signal amplitude",
    "filter": "filter function",
    "matrix": "Magnus term",
    "norm": "norm of the Magnus term",
    "rabi": "Rabi frequency",
    "radius": "radius of convergence",
    "sx": "⟨Sx⟩",
    "sy": "⟨Sy⟩",
    "sz": "⟨Sz⟩",
}


@cache
def attributes(column: str, unit: str) -> dict[str, str]:
    """A pure number has no `units`, which a plot would show as empty brackets."""
    stem = re.sub("_(t_per_rthz|per_hz|hz|s2|s)$", "", column)
    approximate = re.fullmatch(r"(.+)_aht(\d*)", stem)
    if approximate:
        stem = approximate[1]
    name = LONG_NAMES.get(stem, stem.replace("_", " "))
    if approximate:
        name += f" to order {approximate[2] or 1}"
    return {"long_name": name} | ({"units": unit} if unit else {})


def parameter_unit(column: str) -> str:
    return {"hz": "Hz", "s": "s"}.get(column.rpartition("_")[2], "")

"""Recomputes the high-precision values that the tests store, with mpmath.

Run it as `./run-tests exact`. tests/end_to_end/cases/README.md says which values it covers.
"""

import argparse
import json
import re
import sys
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

from case_arguments import read_call
from exact_rows import exact_rows

TESTS = Path(__file__).parent.parent
FILES = (
    "catalogue",
    "convergence",
    "coupling",
    "dynamics",
    "magnus",
    "pulses",
    "response",
    "spins",
)
# A stored value may use up this much of the tolerance that it gives baht.
SHARE_OF_TOLERANCE = 0.01

Case = dict[str, Any]

TRIO = """
spins: [{spin: 0.5}, {spin: 0.5}, {spin: 0.5}]
terms:
  - {strength: 30kHz, dipolar: [0, 1]}
  - {strength: -17kHz, dipolar: [1, 2]}
  - {strength: 8kHz, dipolar: [0, 2]}
"""


class Constant(NamedTuple):
    """Numbers in the C++ tests, which each must be written in one of them."""

    arguments: str
    column: str
    rows: tuple[int, ...]
    relative_tolerance: float


CONSTANTS = (
    Constant(
        "magnus wahuha --system=trio --detuning=20kHz --duration=20us --order=31",
        "norm_hz",
        (2, 10, 20, 30),
        1e-15,
    ),
    Constant("convergence wahuha --detuning=1MHz --duration=1us", "radius_s", (0,), 4e-10),
)


def recomputed(case: Case) -> list[dict[str, float]]:
    """Each number of the case's rows."""
    stored = [
        [column for column, value in row.items() if isinstance(value, list)]
        for row in case.get("rows", [])
    ]
    columns = {column for row in stored for column in row}
    if not columns:
        return [{} for _ in stored]
    rows = exact_rows(read_call(case["args"], case.get("files", {})), columns)
    return [
        {name: float(row[name]) for name in names} for row, names in zip(rows, stored, strict=True)
    ]


def constant_faults(constant: Constant) -> list[str]:
    call = read_call(constant.arguments.split(), {"trio": TRIO})
    rows = list(exact_rows(call, {constant.column}))
    source = " ".join(path.read_text("utf-8") for path in TESTS.glob("*/*_test.cc"))
    written = [float(text) for text in re.findall(r"\d+\.\d{8,}(?:e-?\d+)?", source)]
    return [
        f"no test holds {exact!r}, the {constant.column} of {constant.arguments}"
        for exact in (float(rows[row][constant.column]) for row in constant.rows)
        if not any(abs(value / exact - 1) <= constant.relative_tolerance for value in written)
    ]


def mend(case: Case, rows: list[dict[str, float]]) -> Iterator[str]:
    """Replaces each value of the case that is missing or wrong, and says what it was."""
    for index, row in enumerate(rows):
        for column, exact in row.items():
            value, tolerance = case["rows"][index][column]
            if value is None or not abs(value - exact) <= SHARE_OF_TOLERANCE * tolerance:
                yield f"row {index + 1}, {column} is {value}, but should be {exact!r}"
                case["rows"][index][column][0] = exact


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--write", action="store_true", help="store what is null or wrong")
    write = parser.parse_args().write
    faults: list[str] = []
    count = 0
    with ProcessPoolExecutor() as pool:
        constants = pool.map(constant_faults, CONSTANTS)
        for name in FILES:
            path = TESTS / "end_to_end" / "cases" / f"{name}.jsonl"
            lines = path.read_text("utf-8").splitlines()
            cases = [json.loads(line) for line in lines]
            for index, rows in enumerate(pool.map(recomputed, cases)):
                count += sum(map(len, rows))
                changes = [f"{path.name}:{index + 1}: {what}" for what in mend(cases[index], rows)]
                if changes and write:
                    lines[index] = json.dumps(cases[index], ensure_ascii=False)
                    path.write_text("\n".join(lines) + "\n", "utf-8")
                    print(*changes, sep="\n")
                else:
                    faults += changes
        faults += [fault for found in constants for fault in found]
    print(*faults, f"{count} stored values were recomputed; {len(faults)} differ.", sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())

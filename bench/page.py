"""The generated parts of docs/performance.md."""

import os
import platform
import re
import textwrap
from collections.abc import Sequence
from pathlib import Path

import baht

PATH = Path(__file__).parent.parent / "docs" / "performance.md"


def line(cells: Sequence[str]) -> str:
    return "|" + "".join(f" {cell} |" if cell else " |" for cell in cells)


def heading(header: Sequence[str]) -> list[str]:
    return [line(header), line(["---"] * len(header))]


def machine(info: baht.Info) -> list[str]:
    cpu = dict(re.findall(r"^(.*?)\s*: (.*)$", Path("/proc/cpuinfo").read_text(), re.MULTILINE))
    name = cpu.get("model name", platform.machine())
    if "cpu family" in cpu:
        name += f" (family {cpu['cpu family']}, model {cpu['model']})"
    return textwrap.wrap(
        f"Measured with baht {info.version} on {len(os.sched_getaffinity(0))} cores of {name}, "
        f"with {info.simd_target}, under {platform.freedesktop_os_release()['PRETTY_NAME']} and "
        f"Python {platform.python_version()}. Threads that compute, on each side: {info.threads}.",
        100,
    )


def write(parts: dict[str, list[str]]) -> None:
    """Puts each part between <!-- begin NAME --> and <!-- end NAME -->."""
    text = PATH.read_text(encoding="utf-8")
    for name, lines in parts.items():
        begin, end = f"<!-- begin {name} -->", f"<!-- end {name} -->"
        before, _, rest = text.partition(begin)
        _, found, after = rest.partition(end)
        if not found:
            raise SystemExit(f"{PATH} lacks {begin} or {end}")
        text = "\n".join([before + begin, "", *lines, "", end + after])
    PATH.write_text(text, encoding="utf-8")

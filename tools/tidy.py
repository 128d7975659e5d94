#!/usr/bin/env python3
"""Runs clang-tidy on the release build's sources, except those that have passed before.

A pass is remembered by a digest of clang-tidy's version and settings, the compiler's flags and
every file that the source includes. The checkout's path is left out, so clones share a cache.
"""

import argparse
import functools
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build" / "release"
SETTINGS = ROOT / ".clang-tidy"
CLANG_TIDY = "clang-tidy-16"
# Warnings are the compiler's job, and clang does not know GCC's flags for complex numbers.
DROPPED_FLAGS = ("-W", "-fcx-")


@dataclass(frozen=True)
class Unit:
    """One run of the compiler."""

    source: Path
    compiler: str
    flags: tuple[str, ...]


def read_units() -> list[Unit]:
    """What the build compiles, without generated code. A unity source stands for its parts."""
    units = []
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        source = Path(entry["file"]).resolve()
        if source.is_relative_to(BUILD.resolve()) and source.parent.name != "Unity":
            continue
        compiler, *words = shlex.split(entry["command"])
        flags = (word for word in words[: words.index("-o")] if not word.startswith(DROPPED_FLAGS))
        units.append(Unit(source, compiler, tuple(flags)))
    return units


def included_files(unit: Unit) -> list[Path]:
    """The source and all that it includes; nothing if it does not preprocess."""
    command = [unit.compiler, *unit.flags, "-M", "-MT", "unit", str(unit.source)]
    result = subprocess.run(command, cwd=BUILD, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        return []
    words = re.findall(r"(?:\\.|[^\s\\])+", result.stdout)[1:]
    return [BUILD / re.sub(r"\\(.)", r"\1", word) for word in words]


@functools.cache
def content_digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes().replace(bytes(ROOT), b"")).hexdigest()


@functools.cache
def tool_digest() -> str:
    version = subprocess.check_output([CLANG_TIDY, "--version"], text=True).splitlines()[0]
    return version + content_digest(SETTINGS) + content_digest(Path(__file__))


def cache_key(unit: Unit, files: list[Path]) -> str:
    parts = [tool_digest(), *unit.flags, *(f"{file} {content_digest(file)}" for file in files)]
    return hashlib.sha256("\0".join(parts).replace(str(ROOT), "").encode()).hexdigest()


def check(unit: Unit, cache: Path) -> bool:
    """Whether the unit is clean. Prints what is not."""
    files = included_files(unit)
    stamp = cache / cache_key(unit, files)
    if files and stamp.exists():
        return True
    start = time.monotonic()
    command = [CLANG_TIDY, "--quiet", f"--config-file={SETTINGS}", str(unit.source)]
    result = subprocess.run(
        [*command, "--", *unit.flags, "-w"], cwd=BUILD, capture_output=True, text=True, check=False
    )
    passed = result.returncode == 0
    heading = f"{time.monotonic() - start:5.1f} s  {os.path.relpath(unit.source, ROOT)}\n"
    print(heading if passed else heading + result.stdout + result.stderr, end="", flush=True)
    if passed:
        stamp.touch()
    return passed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help="only sources whose path holds one of these")
    parser.add_argument("--cache", type=Path, default=Path.home() / ".cache" / "baht" / "tidy")
    arguments = parser.parse_args()

    units = [
        unit
        for unit in read_units()
        if any(part in os.path.relpath(unit.source, ROOT) for part in arguments.parts or [""])
    ]
    if not units:
        parser.error("no source matches")
    arguments.cache.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        passes = sum(pool.map(lambda unit: check(unit, arguments.cache), units))
    print(f"clang-tidy: {passes} of {len(units)} sources are clean")
    return 0 if passes == len(units) else 1


if __name__ == "__main__":
    sys.exit(main())

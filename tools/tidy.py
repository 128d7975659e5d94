#!/usr/bin/env python3
"""Runs clang-tidy on the release build's sources, except those that have passed before.

A pass is remembered by a digest of clang-tidy's version and settings, the compiler's flags and
every file that the source includes. The checkout's path is left out, so clones share a cache.

Nearly all of clang-tidy's time goes on library headers, so the sources of one folder are checked
as one translation unit. Those that cannot share one, such as two with a private name in common,
are split off and checked apart.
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
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build" / "release"
SETTINGS = ROOT / ".clang-tidy"
CLANG_TIDY = "clang-tidy-19"
# Warnings are the compiler's job, and clang does not know GCC's flags for complex numbers.
DROPPED_FLAGS = ("-W", "-fcx-")


@dataclass(frozen=True)
class Unit:
    """One run of the compiler."""

    source: Path
    compiler: str
    flags: tuple[str, ...]

    @property
    def name(self) -> str:
        return os.path.relpath(self.source, ROOT)


def is_unity(source: Path) -> bool:
    return source.parent.name == "Unity"


def is_generated(source: Path) -> bool:
    if is_unity(source):
        parts = re.findall(r'^#include "(.+)"', source.read_text(), re.M)
        return all(is_generated(Path(part).resolve()) for part in parts)
    return source.is_relative_to(BUILD.resolve())


def read_units() -> list[Unit]:
    """What the build compiles, without generated code. A unity source stands for its parts."""
    units = []
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        source = Path(entry["file"]).resolve()
        if is_generated(source):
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


def cache_key(unit: Unit) -> str | None:
    """A digest of all that the verdict depends on, unless the source does not preprocess."""
    files = included_files(unit)
    if not files:
        return None
    parts = [tool_digest(), *unit.flags, *(f"{file} {content_digest(file)}" for file in files)]
    return hashlib.sha256("\0".join(parts).replace(str(ROOT), "").encode()).hexdigest()


def batches_of(units: list[Unit]) -> list[list[Unit]]:
    """The units that can be checked together, largest batch first."""
    batches: dict[tuple[Path, tuple[str, ...]], list[Unit]] = defaultdict(list)
    for unit in units:
        # A Highway kernel includes itself once for each instruction set.
        alone = is_unity(unit.source) or b"HWY_TARGET_INCLUDE" in unit.source.read_bytes()
        batches[unit.source if alone else unit.source.parent, unit.flags].append(unit)
    return sorted(batches.values(), key=len, reverse=True)


def clean_units(batch: list[Unit]) -> list[Unit]:
    """Checks a batch and prints what is wrong. One finding fails all that were checked with it."""
    start = time.monotonic()
    *others, last = batch
    command = [CLANG_TIDY, "--quiet", f"--config-file={SETTINGS}", str(last.source), "--", "-w"]
    command += [*last.flags, *(f"--include={unit.source}" for unit in others)]
    result = subprocess.run(command, cwd=BUILD, capture_output=True, text=True, check=False)

    broken = re.findall(r"^(.+?):\d+:\d+: error: .*\[clang-diagnostic-error]", result.stdout, re.M)
    if others and broken:
        apart = [unit for unit in batch if str(unit.source) in broken]
        if len(apart) in (0, len(batch)):
            apart = batch[::2]
        return clean_units([unit for unit in batch if unit not in apart]) + clean_units(apart)

    passed = result.returncode == 0
    more = f" and {len(others)} more" if others else ""
    heading = f"{time.monotonic() - start:5.1f} s  {batch[0].name}{more}\n"
    print(heading if passed else heading + result.stdout + result.stderr, end="", flush=True)
    return batch if passed else []


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help="only sources whose path holds one of these")
    parser.add_argument("--cache", type=Path, default=Path.home() / ".cache" / "baht" / "tidy")
    arguments = parser.parse_args()
    parts: list[str] = arguments.parts or [""]
    cache: Path = arguments.cache

    units = [unit for unit in read_units() if any(part in unit.name for part in parts)]
    if not units:
        parser.error("no source matches")
    cache.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        keys = dict(zip(units, pool.map(cache_key, units), strict=True))
        due = [unit for unit, key in keys.items() if not (key and (cache / key).exists())]
        passes = 0
        for clean in pool.map(clean_units, batches_of(due)):
            passes += len(clean)
            for key in filter(None, map(keys.get, clean)):
                (cache / key).touch()
    print(f"clang-tidy: {len(units) - len(due)} sources unchanged, {passes} of {len(due)} passed")
    return 0 if passes == len(due) else 1


if __name__ == "__main__":
    sys.exit(main())

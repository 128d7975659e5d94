"""What was written for release 1.0.0 builds and gives the same numbers with today's package."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest

HERE = Path(__file__).parent
BUILD = HERE.parent.parent / "build" / "release"
NUMBER = re.compile(r"(-?\d+(?:\.\d+)?(?:e[-+]?\d+)?)")

# Each command, with what it printed when run against 1.0.0.
TRANSCRIPT = {
    command: output
    for entry in re.split(r"(?m)^\$ ", (HERE / "transcript-1.0.0.txt").read_text("utf-8"))[1:]
    for command, _, output in [entry.partition("\n")]
}


def run(*command: str | Path, folder: Path, **variables: str) -> str:
    """Its output. BAHT_* variables are left out, so that the server is a private one."""
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("BAHT_")}
    done = subprocess.run(
        command, cwd=folder, env=inherited | variables, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def folder(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """A user's folder: 1.0.0's files, and those of this test."""
    path = tmp_path_factory.mktemp("user")
    with tarfile.open(HERE / "baht-1.0.0.tar.xz") as archive:
        archive.extractall(path)
    pip = [
        sys.executable,
        "-m",
        "pip",
        "install",
        "--no-build-isolation",
        "--no-deps",
        "--no-index",
    ]
    run(*pip, "--target", "package-1.0.0", ".", folder=path)
    shutil.copytree(HERE, path, dirs_exist_ok=True)
    shutil.copy(HERE / "project.cmake", path / "CMakeLists.txt")
    return path


@pytest.fixture(scope="module")
def prefix(folder: Path) -> Path:
    if installed := os.environ.get("BAHT_INSTALLED_PREFIX"):
        return Path(installed).resolve()
    run("cmake", "--install", BUILD, "--prefix", folder / "prefix", folder=folder)
    return folder / "prefix"


@pytest.fixture(scope="module")
def project(folder: Path, prefix: Path) -> Path:
    """The build folder of a CMake project that has found the package."""
    options = [f"-DCMAKE_PREFIX_PATH={prefix}", "-DCMAKE_EXE_LINKER_FLAGS=-fuse-ld=mold"]
    run("cmake", "-G", "Ninja", "-B", "build", *options, folder=folder)
    return folder / "build"


def test_the_examples_and_every_name_of_every_header_build(project: Path) -> None:
    run("ninja", "-k", "0", "-j", str(os.cpu_count()), folder=project)


@pytest.mark.parametrize("command", TRANSCRIPT)
def test_a_command_prints_what_it_did(
    command: str, folder: Path, prefix: Path, request: pytest.FixtureRequest
) -> None:
    if command.startswith("build/"):
        run("ninja", Path(command).name, folder=request.getfixturevalue("project"))
    path = os.pathsep.join([str(prefix / "bin"), str(Path(sys.executable).parent), os.defpath])
    output = run(*shlex.split(command), folder=folder, PATH=path, PYTHONPATH="package-1.0.0")
    ours, theirs = (NUMBER.split(" ".join(text.split())) for text in (output, TRANSCRIPT[command]))
    assert ours[::2] == theirs[::2]
    # The last digits may differ between CPU types and between releases.
    expected = pytest.approx([float(number) for number in theirs[1::2]], rel=1e-9, abs=0)
    assert [float(number) for number in ours[1::2]] == expected

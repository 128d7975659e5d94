"""Runs the manual's `python` blocks and the example."""

import re
import runpy
from pathlib import Path

import pytest

import baht

ROOT = Path(__file__).resolve().parents[3]


def test_the_manuals_examples_run(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    pages = [(ROOT / page).read_text("utf-8") for page in ("docs/python.md", "README.md")]
    blocks = re.findall(r"^```python\n(.*?)^```", "\n".join(pages), re.M | re.S)
    assert blocks
    exec("\n".join(blocks), {})


def test_a_plot_labels_its_axes() -> None:
    from matplotlib.figure import Figure

    axes = Figure().subplots()
    baht.coupling("wahuha", duration=[1e-6, 2e-6]).alpha.plot(ax=axes)
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("duration [s]", "coupling factor")


def test_the_control_loop_keeps_the_coupling_near_its_peak(
    capsys: pytest.CaptureFixture[str],
) -> None:
    runpy.run_path(str(ROOT / "examples/control_loop.py"), run_name="__main__")
    last = capsys.readouterr().out.splitlines()[-1]
    tuned, untuned = map(float, re.findall(r"\d\.\d+", last))
    assert tuned > 0.97 * 5**0.5 / 3 > untuned

"""Noise given as a magnetic field."""

import math

import pytest

import baht


def test_gamma_converts_a_field_whichever_keyword_comes_first() -> None:
    # The field is 5 uT rms, and static over 1 us.
    table = b"f (Hz),ASD (uT/sqrt(Hz))\n0,5\n1,5\n"
    expected = math.exp(-((2 * math.pi * 14e9 * 5e-6 * 1e-6) ** 2) / 2)
    for result in (
        baht.response("ramsey", duration=1e-6, noise=table, gamma=14e9),
        baht.response("ramsey", duration=1e-6, gamma=14e9, noise=table),
    ):
        assert float(result.coherence) == pytest.approx(expected, abs=1e-8)

"""Structured sequences, systems and states, against plain matrix algebra."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from numpy.testing import assert_allclose

import baht
from baht import Channel, Delay, Frames, Group, Pulse, Segment, Spin, System, Unitary, ZRotation

X, Y, Z = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]]) / 2
ONE = np.eye(2)


@dataclass
class Qobj:
    """As much of QuTiP's as the package may rely on."""

    array: Any
    dims: list[list[int]]

    def full(self) -> Any:
        return self.array


def evolve(hamiltonian: Any, seconds: float) -> Any:
    energies, basis = np.linalg.eigh(hamiltonian)
    return basis * np.exp(-2j * np.pi * energies * seconds) @ basis.conj().T


def across(phase_deg: float) -> Any:
    return np.cos(np.radians(phase_deg)) * X + np.sin(np.radians(phase_deg)) * Y


def first_order(sequence: Any, system: Any) -> Any:
    return baht.magnus(sequence, system=system, tau=1e-9, order=1, matrices=True).matrix_hz[0]


def test_each_kind_of_step_acts_as_its_matrix() -> None:
    unitary = evolve(0.3 * X + 0.5 * Y - 0.2 * Z, 1)
    segment = Segment(taus=1, seconds=2e-8, rabi_hz=3e6, phase_deg=40, z_hz=-7e5)
    group = Group([Pulse(70, 25), Delay(taus=2, seconds=1e-8)], 3)
    ket = np.array([0.6, 0.8j])
    steps: list[baht.Step] = [segment, Unitary(unitary), group, ZRotation(33)]
    result = baht.dynamics(steps, detuning=2e5, tau=5e-8, state=ket)

    cycle = evolve(2e5 * Z, 11e-8) @ evolve(across(25), 70 / 360)
    start = unitary @ evolve(3e6 * across(40) - 5e5 * Z, 7e-8) @ ket
    end = evolve(Z, 33 / 360) @ cycle @ cycle @ cycle @ start
    expected = [2 * np.vdot(end, s @ end).real for s in (X, Y, Z)]
    assert_allclose([result.sx, result.sy, result.sz], expected, atol=1e-12)


def test_a_system_is_the_same_in_every_form(tmp_path: Path) -> None:
    dipolar = 2 * np.kron(Z, Z) - np.kron(X, X) - np.kron(Y, Y)
    matrix = 3e4 * dipolar + 2e4 * np.kron(Y, Z)
    path = tmp_path / "pair.yaml"
    path.write_text(
        "spins: [{spin: 1/2}, {spin: 1/2}]\n"
        "terms: [{strength: 30kHz, dipolar: [0, 1]}, {strength: 20kHz, product: y0 z1}]\n"
    )
    forms = [
        path,
        path.read_bytes(),
        {"spins": [{"spin": np.float32(0.5)}] * 2, "matrix": matrix},
        System([0.5, 0.5], terms={(0, 1): 3e4, "y0 z1": 2e4}),
        System([0.5, 0.5], terms={(0, 1): 3e4}, matrix=2e4 * np.kron(Y, Z)),
        Qobj(matrix, [[2, 2], [2, 2]]),
    ]
    turn = np.kron(*[evolve(X, 0.25)] * 2)
    for form in forms:
        assert_allclose(first_order("90x tau", form), turn.conj().T @ matrix @ turn, atol=1e-8)
    assert_allclose(first_order("tau", matrix), matrix, atol=1e-8)


def test_ladder_operators_and_angular_frequencies_give_their_matrices() -> None:
    up, down = X + 1j * Y, X - 1j * Y
    flip_flop = np.kron(up, down) + np.kron(down, up)
    terms = [
        {"strength": "2pi*30kHz", "product": "S+0 I-1"},
        {"strength": f"{2 * np.pi * 0.03} rad/us", "product": "S-0 I+1"},
    ]
    for system in (
        System([0.5, 0.5], terms={"+0 -1": 3e4, "-0 +1": 3e4}),
        {"spins": [{"spin": 0.5}] * 2, "terms": terms},
    ):
        assert_allclose(first_order("tau", system), 3e4 * flip_flop, atol=1e-8)
    with pytest.raises(baht.InvalidInput, match=r"add its adjoint '-0 \+1'"):
        first_order("tau", System([0.5, 0.5], terms={"+0 -1": 3e4}))


@pytest.mark.parametrize("power", [2, 3, 6, 8])
def test_a_power_of_ladder_operators_is_that_of_their_matrices(power: int) -> None:
    m = np.arange(6.5, -8, -1)
    up = np.diag(np.sqrt(7.5 * 8.5 - m * (m + 1)), 1)
    expected = np.linalg.matrix_power(up, power) + np.linalg.matrix_power(up.T, power)
    term = first_order("tau", System([7.5], terms={f"+0^{power}": 1, f"-0^{power}": 1}))
    assert_allclose(term, expected, atol=1e-12 * expected.max())


def test_channels_drive_their_own_spins() -> None:
    channel = Channel("rf", [1], rabi_hz=2e6, detuning_hz=1e5)
    system = System([0.5, Spin(0.5, driven=False)], terms={"z0 z1": 4e5}, channels=[channel])
    segment = Segment(seconds=1e-7, rabi_hz=1e6, phase_deg=30, channel="rf")
    ket = np.array([0.5, 0.5j, 0.5, 0.5j])
    state = Qobj(ket[:, None], [[2, 2], [1]])
    steps: list[baht.Step] = [Pulse(90, 0, "rf"), segment, Delay(seconds=2e-7)]
    result = baht.dynamics(steps, system=system, state=state)

    static = 4e5 * np.kron(Z, Z) + 1e5 * np.kron(ONE, Z)
    end = evolve(static + 2e6 * np.kron(ONE, X), 125e-9) @ ket
    end = evolve(static, 2e-7) @ evolve(static + 1e6 * np.kron(ONE, across(30)), 1e-7) @ end
    expected = [2 * np.vdot(end, np.kron(s, ONE) @ end).real for s in (X, Y)]
    assert_allclose([result.sx, result.sy], expected, atol=1e-12)


def test_a_transition_swaps_two_levels() -> None:
    channel = Channel("low", [0], transition=(0, -1))
    system = System([1], matrix=np.diag([1, 2, 3]), channels=[channel])
    term = first_order([Pulse(180, channel="low"), Delay(taus=1)], system)
    assert_allclose(term, np.diag([1, 3, 2]), atol=1e-9)


@pytest.mark.parametrize("signal", [{"x0": 0.6, "z0": 0.8}, 0.6 * X + 0.8 * Z])
def test_a_signal_can_be_another_operator(signal: Any) -> None:
    result = baht.coupling("tau", tau=1e-6, system=System([0.5], signal=signal))
    assert_allclose([result.ax, result.az], [0.6, 0.8], atol=1e-12)


def test_frames_average_by_their_lengths() -> None:
    frames = Frames(6e3 * np.eye(3), seconds=[1e-7, 2e-7, 3e-7], in_hz=True)
    term = baht.magnus(frames, order=1).sel(order=1)
    assert_allclose([term.x_hz, term.y_hz, term.z_hz], [1e3, 2e3, 3e3])
    along_y = Frames(np.eye(3), signals=[[0, 1, 0]] * 3)
    assert baht.coupling(along_y, tau=1e-7, signal=[1, 1, -1]).ay.item() == pytest.approx(1 / 3)


def test_a_file_is_a_path_and_a_string_says_so(tmp_path: Path) -> None:
    path = tmp_path / "echo.txt"
    path.write_text("tau 180x tau", encoding="utf-16")
    assert baht.coupling(path, tau=1e-6, signal="ac").alpha.item() == pytest.approx(1)
    with pytest.raises(baht.InvalidInput, match="A file is Path"):
        baht.coupling(str(path), tau=1e-6)


def test_a_matrix_that_is_not_unitary_is_refused() -> None:
    with pytest.raises(baht.InvalidInput, match="unitary"):
        baht.coupling([Delay(seconds=1e-6), Unitary(2 * ONE)])

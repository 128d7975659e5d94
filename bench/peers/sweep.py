"""The coupling factor of 48 random pulses, on a grid of detunings and durations."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
from job import Job, Values
from numpy.typing import NDArray

import baht

FRAMES = 48
# Epsilon times the duration: the paper's small signal. It leaves an error of about this size.
SIGNAL_TURNS = 1e-7
# Points at a time, so that the arrays stay in the cache.
BLOCK = 4096
# The plain version is timed on every 50th detuning.
STRIDE = 50


def rotation(angle: float, phase: float) -> NDArray[np.complex128]:
    p, q = np.cos(angle / 2), -1j * np.exp(1j * phase) * np.sin(angle / 2)
    return np.array([[p, -np.conj(q)], [q, p]])


def with_plain_numpy(degrees: list[list[float]], detunings: Values, durations: Values) -> Values:
    """The procedure as printed, on stacks of 2 by 2 matrices, which NumPy runs on one thread."""
    turns = np.outer(detunings, durations)[..., None, None]
    propagators = []
    for signal in 0, SIGNAL_TURNS:
        delays = [np.exp(-1j * np.pi / FRAMES * (turns + s * signal) * [1, -1]) for s in (-1, 1)]
        total = np.eye(2, dtype=complex)
        for index, pulse in enumerate(degrees):
            total = (rotation(*np.radians(pulse)) * delays[index % 2]) @ total
        propagators.append(total)
    phases = np.angle(np.linalg.eigvals(propagators[1] @ propagators[0].conj().swapaxes(-1, -2)))
    return np.asarray(np.ptp(phases, axis=-1) / (2 * np.pi * SIGNAL_TURNS))


def with_tuned_numpy(
    degrees: list[list[float]], detunings: Values, durations: Values, threads: int
) -> Values:
    """The paper's procedure: the logarithm of U1 U0^dagger, with and without a small signal.

    It carries only the first column of each propagator, takes one exponential a point, applies
    pulses by BLAS, works in place on cached blocks, and has the logarithm in closed form.
    """
    rotations = [rotation(*np.radians(pulse)) for pulse in degrees]
    kick = np.exp(-1j * np.pi * SIGNAL_TURNS / FRAMES)
    signal = np.diag([kick, kick.conjugate()])
    kicked = [r @ (signal if i % 2 else signal.conj()) for i, r in enumerate(rotations)]

    def block(turns: Values) -> Values:
        phase = np.exp(-1j * np.pi / FRAMES * turns)
        delay = np.stack([phase, phase.conj()])
        columns = []
        for steps in rotations, kicked:
            column, delayed = np.zeros_like(delay), np.empty_like(delay)
            column[0] = 1
            for step in steps:
                np.multiply(column, delay, out=delayed)
                np.matmul(step, delayed, out=column)
            columns.append(column)
        (a0, b0), (a1, b1) = columns
        a, b = a1 * a0.conj() + b1.conj() * b0, b1 * a0.conj() - a1.conj() * b0
        half_angle = np.arctan2(np.sqrt(a.imag**2 + b.real**2 + b.imag**2), a.real)
        return np.asarray(half_angle / (np.pi * SIGNAL_TURNS))

    grid = np.outer(detunings, durations)
    blocks = np.array_split(grid.ravel(), -(-grid.size // BLOCK))
    with ThreadPoolExecutor(threads) as pool:
        return np.concatenate(list(pool.map(block, blocks))).reshape(grid.shape)


def make(client: baht.Client, quick: bool) -> Job:
    side = 100 if quick else 1000
    detunings, durations = np.linspace(0, 2e6, side), np.linspace(1e-6, 20e-6, side)
    degrees = np.random.default_rng(1).uniform(0, 360, (FRAMES, 2)).tolist()
    notation = " ".join(f"tau {angle}@{phase}" for angle, phase in degrees)
    threads = client.info().threads
    plain, tuned = (f"{style} NumPy {np.__version__}" for style in ("plain", "tuned"))
    return Job(
        f"{FRAMES} random pulses, {side**2:,} points",
        lambda: (
            client.coupling(
                notation, signal="ac", detuning=detunings, duration=durations, columns="alpha"
            )["alpha"].values
        ),
        {
            plain: lambda: with_plain_numpy(degrees, detunings[::STRIDE], durations),
            tuned: lambda: with_tuned_numpy(degrees, detunings, durations, threads),
        },
        strides={plain: STRIDE},
        tolerance=1e-6,
    )

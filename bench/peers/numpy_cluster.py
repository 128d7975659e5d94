"""The cluster's coupling factor in hand-written NumPy, as a worker for Debian's Python.

States are sorted by total Sz, so that delays are block-diagonal. Each block is diagonalised once.
The signal's generator is Hermitian, so a delay works on one triangle of it. A pulse is real, and is
applied to half of the spins at a time.
"""

import itertools
import re
from functools import reduce
from pathlib import Path
from typing import Any

import numpy as np

from bench import pulses, worker
from bench.peers.cluster import COUPLINGS_HZ, DETUNING_HZ, DISORDER_HZ, SPINS, Leg, legs
from bench.pulses import Matrices
from bench.timing import Side, Values, local

SIZE = 2**SPINS
HALF = 2 ** (SPINS // 2)


def _hamiltonian(z: Values) -> Values:
    """`z` has each spin's Sz in each product state."""
    states = np.arange(SIZE)
    diagonal = z @ (DETUNING_HZ + DISORDER_HZ)
    matrix = np.zeros((SIZE, SIZE))
    for (i, j), strength in COUPLINGS_HZ.items():
        diagonal += 2 * strength * z[:, i] * z[:, j]
        opposed = states[z[:, i] != z[:, j]]
        matrix[opposed, opposed ^ (1 << i | 1 << j)] = -strength / 2
    return matrix + np.diag(diagonal)


def alphas(legs: list[Leg], durations: Values) -> Values:
    z = 0.5 - (np.arange(SIZE)[:, None] >> np.arange(SPINS) & 1)
    # Turning every spin over reverses this order.
    order = np.argsort(-z.sum(axis=1), kind="stable")
    place = np.argsort(order)
    total_z = z.sum(axis=1)[order]
    edges = [*np.unique(-total_z, return_index=True)[1], SIZE]
    blocks = [slice(*ends) for ends in itertools.pairwise(edges)]
    hamiltonian = _hamiltonian(z)[np.ix_(order, order)]
    spectra = [np.linalg.eigh(hamiltonian[block, block]) for block in blocks]
    up, spin = np.nonzero(z > 0)
    raising = place[up], place[up | 1 << spin]
    tilts = {}
    for tilt in {leg.tilt for leg in legs}:
        cos, sin = np.cos(tilt / 2), np.sin(tilt / 2)
        tilts[tilt] = reduce(np.kron, [np.array([[cos, -sin], [sin, cos]])] * (SPINS // 2))
    taus = sum(len(leg.flipped) for leg in legs)
    generator, left, triangle, first, second = np.zeros((5, SIZE, SIZE), dtype=complex)
    diagonal = generator.reshape(-1)[:: SIZE + 1]

    def wait(run: list[Matrices]) -> None:
        """Leaves a `triangle` that with its adjoint adds up to the generator after the run."""
        for block, step in zip(blocks, run, strict=True):
            np.matmul(step, generator[block, block.start :], out=left[block, block.start :])
            left[block, block] *= 0.5
            np.matmul(left[: block.stop, block], step.conj().T, out=triangle[: block.stop, block])

    def turn(tilt: Values, matrix: Matrices) -> None:
        """Leaves the pulse times `matrix` in `second`."""
        np.take(matrix, place, axis=0, out=first, mode="clip")
        one, two = first.view(float), second.view(float)
        np.matmul(tilt, one.reshape(HALF, -1), out=two.reshape(HALF, -1))
        np.matmul(tilt, two.reshape(HALF, HALF, -1), out=one.reshape(HALF, HALF, -1))
        np.take(first, order, axis=0, out=second, mode="clip")

    found = []
    for duration in durations:
        rate = -2j * np.pi * duration / taus
        upright = [(basis * np.exp(rate * energies)) @ basis.T for energies, basis in spectra]
        delays = upright, [delay[::-1, ::-1].copy() for delay in reversed(upright)]
        runs = {
            flipped: [
                reduce(np.matmul, (delays[over][k] for over in reversed(flipped)))
                for k in range(len(blocks))
            ]
            for flipped in {leg.flipped for leg in legs}
        }
        generator[:] = 0
        for leg in legs:
            diagonal += leg.weight * total_z
            twists = np.exp(-1j * leg.twist * total_z[edges[:-1]])
            wait([step * twist for step, twist in zip(runs[leg.flipped], twists, strict=True)])
            if leg.tilt:
                turn(tilts[leg.tilt], triangle)
                np.copyto(generator, second.T)
                turn(tilts[leg.tilt], generator)
                np.conjugate(second, out=generator)
                generator += second.T
        along, across = 2 * triangle.diagonal().real @ total_z, triangle[raising].sum()
        found.append(np.hypot(along, abs(across)) / (taus * total_z @ total_z))
    return np.array(found)


def prepare(task: Any) -> Side:
    blas = re.search(r"/libopenblasp-r([\d.]+)\.so", Path("/proc/self/maps").read_text())
    if blas is None:
        raise SystemExit("this NumPy does not use the engine's OpenBLAS; see update-alternatives")
    reduced, durations = legs(pulses.read(task["sequence"])), np.array(task["durations"])
    name = f"hand-written NumPy {np.__version__}, on the engine's OpenBLAS {blas[1]}"
    return local(name, lambda: alphas(reduced, durations))


if __name__ == "__main__":
    worker.serve(prepare)

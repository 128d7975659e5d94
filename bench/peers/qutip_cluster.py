"""The cluster's coupling factor in QuTiP, with no ODE solver and no logarithm."""

import operator
import warnings
from functools import reduce

import numpy as np

from bench.peers.cluster import COUPLINGS_HZ, DETUNING_HZ, DISORDER_HZ, SPINS, Leg
from bench.timing import Values

with warnings.catch_warnings():
    warnings.filterwarnings("ignore", "matplotlib not found")
    import qutip


def alphas(legs: list[Leg], durations: Values) -> Values:
    """H0 is diagonalised once, and each distinct leg is built once a duration."""
    half = qutip.jmat(0.5)
    spin = [[qutip.expand_operator(s, [2] * SPINS, i) for s in half] for i in range(SPINS)]
    total = [reduce(operator.add, (one[k] for one in spin)) for k in range(3)]
    hamiltonian = DETUNING_HZ * total[2]
    for i, shift in enumerate(DISORDER_HZ):
        hamiltonian += shift * spin[i][2]
    for (i, j), strength in COUPLINGS_HZ.items():
        xx, yy, zz = (spin[i][k] * spin[j][k] for k in range(3))
        hamiltonian += strength * (2 * zz - xx - yy)
    energies, basis = hamiltonian.to("dense").eigenstates(output_type="oper")
    basis = qutip.Qobj(basis.full(), dims=hamiltonian.dims)

    # In the eigenbasis a delay is diagonal.
    def in_basis(one_spin: qutip.Qobj) -> qutip.Qobj:
        return basis.dag() * qutip.tensor([one_spin] * SPINS).to("dense") * basis

    flip = in_basis(qutip.sigmax())
    shapes = {(leg.flipped, leg.twist, leg.tilt) for leg in legs}
    pulses = {
        (twist, tilt): in_basis((-1j * tilt * half[1]).expm() * (-1j * twist * half[2]).expm())
        for _, twist, tilt in shapes
    }
    total = [basis.dag() * component * basis for component in total]
    taus = sum(len(leg.flipped) for leg in legs)
    norm = taus * (total[2] * total[2]).tr().real

    found = []
    for duration in durations:
        phases = np.exp(-2j * np.pi * energies * duration / taus)
        upright = qutip.qdiags(phases, 0, dims=hamiltonian.dims)
        delays = upright, flip * upright * flip
        runs = {
            flipped: reduce(operator.mul, (delays[over] for over in reversed(flipped)))
            for flipped in {leg.flipped for leg in legs}
        }
        steps = {
            (flipped, twist, tilt): pulses[twist, tilt] * runs[flipped] if tilt else runs[flipped]
            for flipped, twist, tilt in shapes
        }
        inverses = {shape: step.dag() for shape, step in steps.items()}
        generator = 0 * total[2]
        for flipped, weight, twist, tilt in legs:
            shape = flipped, twist, tilt
            generator = steps[shape] * (generator + weight * total[2]) * inverses[shape]
        found.append(np.linalg.norm([component.overlap(generator) for component in total]) / norm)
    return np.array(found)

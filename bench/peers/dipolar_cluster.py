"""The exact coupling factor of DROID-60 on eight dipolar spins, against the duration."""

import itertools
import warnings

import numpy as np
from job import Job, Values
from pulses import Pulse, pulse_groups

import baht

with warnings.catch_warnings():
    warnings.filterwarnings("ignore", "matplotlib not found")
    import qutip

SPINS = 8
DETUNING_HZ = 1e6
RANDOM = np.random.default_rng(1)
COUPLINGS_HZ = {pair: RANDOM.normal(0, 50e3) for pair in itertools.combinations(range(SPINS), 2)}
DISORDER_HZ = RANDOM.normal(0, 200e3, SPINS)


def with_qutip(groups: list[tuple[Pulse, ...]], durations: Values) -> Values:
    """Takes the shortcuts that QuTiP allows, and no ODE solver or logarithm.

    H0 is diagonalised once, and each distinct step is built once a duration. Sz commutes with H0,
    so the signal's generator only needs carrying from one interval to the next.
    """
    half = qutip.jmat(0.5)
    spin = [[qutip.expand_operator(s, [2] * SPINS, i) for s in half] for i in range(SPINS)]
    zero = qutip.qzero([2] * SPINS)
    total = [sum((one[k] for one in spin), zero) for k in range(3)]
    hamiltonian = zero
    for i, shift in enumerate(DISORDER_HZ):
        hamiltonian += (DETUNING_HZ + shift) * spin[i][2]
    for (i, j), strength in COUPLINGS_HZ.items():
        xx, yy, zz = (spin[i][k] * spin[j][k] for k in range(3))
        hamiltonian += strength * (2 * zz - xx - yy)
    energies, basis = hamiltonian.to("dense").eigenstates(output_type="oper")
    basis = qutip.Qobj(basis.full(), dims=hamiltonian.dims)

    # In the eigenbasis a delay is diagonal.
    pulses = {}
    for group in set(groups):
        turn = qutip.qeye(2)
        for pulse in group:
            axis = np.cos(pulse.phase) * half[0] + np.sin(pulse.phase) * half[1]
            turn = (-1j * pulse.angle * axis).expm() * turn
        pulses[group] = basis.dag() * qutip.tensor([turn] * SPINS).to("dense") * basis
    total = [basis.dag() * component * basis for component in total]
    norm = len(groups) * (total[2] * total[2]).tr().real

    alphas = []
    for duration in durations:
        phases = np.exp(-2j * np.pi * energies * duration / len(groups))
        delay = qutip.qdiags(phases, 0, dims=hamiltonian.dims)
        steps = {group: pulse * delay for group, pulse in pulses.items()}
        inverses = {group: step.dag() for group, step in steps.items()}
        generator = 0 * total[2]
        for index, group in enumerate(groups):
            generator = generator + total[2] if index % 2 else generator - total[2]
            generator = steps[group] * generator * inverses[group]
        alphas.append(np.linalg.norm([component.overlap(generator) for component in total]) / norm)
    return np.array(alphas)


def make(client: baht.Client, quick: bool) -> Job:
    durations = np.linspace(1e-6, 20e-6, 3 if quick else 100)
    terms = COUPLINGS_HZ | {f"z{i}": shift for i, shift in enumerate(DISORDER_HZ)}
    groups = pulse_groups(client, "droid60")
    return Job(
        f"DROID-60, {SPINS} dipolar spins, {len(durations)} durations",
        lambda: (
            client.coupling(
                "droid60",
                system=baht.System([0.5] * SPINS, terms=terms),
                signal="ac",
                detuning=DETUNING_HZ,
                duration=durations,
                columns="alpha",
            )["alpha"].values
        ),
        {f"QuTiP {qutip.__version__}": lambda: with_qutip(groups, durations)},
    )

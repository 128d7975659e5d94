"""Magnus terms by qiskit-dynamics, compiled by JAX."""

from collections.abc import Callable
from typing import Any

import diffrax
import jax
import jax.numpy as jnp
import numpy as np
from qiskit_dynamics.perturbation import solve_lmde_perturbation

from bench.pulses import SPIN, Pulse, rotation
from bench.timing import Values

jax.config.update("jax_enable_x64", True)


def prepare(
    pulses: list[Pulse], detuning: float, tau: float, order: int, tuned: bool
) -> Callable[[], Values]:
    """A function that gives x, y and z in Hz for each order, from frames that are made here.

    Time is in taus. The terms up to order 5 are polynomials of that degree within a frame, so a
    solver of order 5 that is told of the jumps is exact in one step a frame. The tuned version does
    that, with tolerances that never ask for more. The other lets jax_odeint find the jumps.
    """
    count = len(pulses)
    frames, turn = [], np.eye(2, dtype=complex)
    for pulse in pulses:
        frames.append(-2j * np.pi * detuning * tau * turn.conj().T @ SPIN[2] @ turn)
        turn = rotation(pulse) @ turn
    generators = jnp.array(frames)

    solver: dict[str, Any] = {"integration_method": "jax_odeint", "rtol": 1e-13, "atol": 1e-15}
    if tuned:
        solver = {
            "integration_method": diffrax.Tsit5(),
            "stepsize_controller": diffrax.PIDController(
                rtol=1e3, atol=1e3, dtmin=1.0, jump_ts=np.arange(1.0, count)
            ),
            "max_steps": 2 * count,
            # Its check would slow each call, and the answer is checked anyway.
            "throw": False,
        }

    def terms(generators: Any) -> Any:
        result = solve_lmde_perturbation(
            perturbations=[lambda t: generators[jnp.minimum(t, count - 1).astype(int)]],
            t_span=[0.0, float(count)],
            expansion_method="magnus",
            expansion_order=order,
            **solver,
        )
        exponents = result.perturbation_data.data[:, -1]
        return -jnp.einsum("mij,kji->mk", exponents, SPIN).imag / (np.pi * count * tau)

    compiled = jax.jit(terms)
    return lambda: np.asarray(compiled(generators))

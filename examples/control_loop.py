"""Keeps WAHUHA+Echo at its best duration while the detuning drifts."""

from collections.abc import Iterator

import numpy as np

import baht

SEQUENCE = "wahuha-echo"
# What the instrument can play: 0.5 to 2.5 µs, on a 4 ns clock.
DURATIONS = baht.Range(0.5e-6, 2.5e-6, 501)
# Re-tune once the coupling has fallen this far below its value at the last tuning.
ALLOWED_LOSS = 0.02


def measured_detunings() -> Iterator[float]:
    """Stands in for the experiment: a slow drift from 1 MHz, with noise."""
    random = np.random.default_rng(1)
    for shot in range(200):
        yield 1e6 + 4e3 * shot + random.normal(0, 2e3)


def tune(detuning: float) -> tuple[float, float]:
    """The best duration, and its coupling factor."""
    best = baht.coupling(SEQUENCE, signal="ac", detuning=detuning, duration=DURATIONS, top=1)
    return best.duration_s.item(), best.alpha.item()


def main() -> None:
    duration, tuned_alpha = tune(1e6)
    first_duration = duration
    for shot, detuning in enumerate(measured_detunings()):
        alpha = baht.coupling(SEQUENCE, signal="ac", detuning=detuning, duration=duration).alpha
        if alpha.item() < (1 - ALLOWED_LOSS) * tuned_alpha:
            duration, tuned_alpha = tune(detuning)
            print(
                f"shot {shot:3}: {detuning / 1e6:.3f} MHz, alpha fell to {alpha.item():.3f}; "
                f"{duration * 1e6:.3f} µs gives {tuned_alpha:.3f}"
            )
    untuned = baht.coupling(SEQUENCE, signal="ac", detuning=detuning, duration=first_duration)
    print(f"At the end alpha is {alpha.item():.3f}; untuned it would be {untuned.alpha.item():.3f}")


if __name__ == "__main__":
    main()

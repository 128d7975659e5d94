"""Makes every kind of call with the Python package on the path, and prints what comes back."""

from pathlib import Path

import numpy as np
import xarray as xr

import baht


def show(result: xr.Dataset, *names: str) -> None:
    for name in names:
        print(name, *result[name].dims, *result[name].values.ravel().tolist())


def main() -> None:
    print(Path(baht.__file__).parent.parent.name, baht.info().version.split(".")[0])
    times = baht.Range(1e-6, 3e-6, 3)
    show(baht.coupling("wahuha", detuning=[5e5, 1e6], duration=times), "alpha", "alpha_aht")
    show(baht.coupling("wahuha-echo", signal="ac", detuning=1e6, duration=times, top=1), "alpha")
    show(baht.coupling(Path("examples/steps.csv"), detuning=1e6, signal=[1, -1, 1]), "alpha")
    group = baht.Group(
        [baht.Delay(taus=1), baht.Pulse(90), baht.Segment(seconds=5e-8, rabi_hz=3e6)], 3
    )
    show(baht.coupling([group], detuning=1e6, tau=1e-7), "ax", "ay", "az")
    terms = baht.magnus("wahuha", detuning=1e6, tau=5e-8, order=1, matrices=True)
    show(abs(terms[["norm_hz", "matrix_hz"]]), "norm_hz", "matrix_hz")
    show(baht.magnus(baht.Frames(np.eye(3), seconds=[1e-7, 2e-7, 1e-7]), detuning=1e5), "norm_hz")
    show(baht.convergence("wahuha", detuning=1e6, duration=1e-6), "radius_s", "converges")
    pair = baht.System([0.5, baht.Spin(0.5, driven=False)], terms={"z0 z1": 1e5, (0, 1): 35e3})
    show(baht.dynamics("wahuha", system=pair, detuning=1e5, tau=3e-7, state="+y"), "sx", "sz")
    show(baht.response("xy8", tau=250e-9, frequency=[1.9e6, 2e6]), "alpha", "filter_s2")
    show(baht.response("hahn", duration=5e-6, noise="lorentzian:100kHz,10us"), "coherence")
    nitrogen = Path("examples/nv-14n.yaml")
    show(
        baht.sensitivity("ramsey", system=nitrogen, duration=4e-7, linewidth=3e5), "alpha_ensemble"
    )
    show(baht.frames("wahuha"), "x", "y", "z")
    print(baht.convert("hahn", tau=250e-9, to="qasm").strip())
    print("xy8" in baht.sequences()["name"].values)

    band = [0, 5e5, 1e6]
    show(baht.score(["wahuha", "mrev8"], detuning=band, duration=1e-6), "alpha_min")
    # A later release may find better sequences, so only their presence is shown.
    print(baht.optimize("wahuha", detuning=band, duration=1e-6, rounds=1)["source"].values[0])
    print(baht.search(6, detuning=band, duration=1e-6, keep=1, rounds=1)["source"].values[0])
    try:
        baht.coupling("tau 90q", duration=1e-6)
    except baht.InvalidInput as error:
        print(type(error).__name__)


if __name__ == "__main__":
    main()

"""A cluster of real worker processes gives what one server gives, bit for bit."""

import os
import pickle
import re
import signal
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import dask.config
import distributed
import numpy as np
import psutil
import pytest
import xarray as xr
from conftest import Serve

import baht
import baht.dask

BAND: dict[str, Any] = {"detuning": np.linspace(0, 1e6, 3), "duration": 1e-6}
GRID: dict[str, Any] = {
    "detuning": baht.Range(1e4, 3e6, 7, logarithmic=True),
    "duration": np.linspace(1e-7, 6e-6, 53),
}
CANDIDATES = [f"tau 90x {n}tau {n}y tau" if n % 50 else "tau 90q" for n in range(1, 301)]
untyped: Any = distributed


@pytest.fixture(scope="module")
def cluster() -> Iterator[Any]:
    options = {"host": "127.0.0.1", "dashboard_address": None, "memory_limit": 0}
    # Workers, and those that replace killed ones, then share one round of imports.
    with dask.config.set({"distributed.worker.multiprocessing-method": "forkserver"}):
        untyped.utils.get_mp_context().set_forkserver_preload(["baht.dask", "zarr"])
        with (
            untyped.LocalCluster(n_workers=2, threads_per_worker=1, **options) as workers,
            untyped.Client(workers) as client,
        ):
            yield client


def assert_same_bits(spread: xr.Dataset, single: xr.Dataset) -> None:
    spread = spread.compute()
    xr.testing.assert_identical(spread, single)
    for name, values in single.variables.items():
        if values.dtype.kind in "fc":
            assert spread[name].values.tobytes() == values.values.tobytes()


@pytest.mark.parametrize(
    ("call", "keywords", "rows"),
    [
        ("coupling", GRID, None),
        ("coupling", GRID | {"columns": "alpha"}, 120),
        ("magnus", {"tau": [1e-8, 2e-8], "detuning": 1e5, "order": 3, "matrices": True}, 2),
        ("convergence", {"tau": [1e-8, 2e-8, 3e-8], "detuning": 1e5, "verdict": True}, 2),
        ("dynamics", {"tau": 1e-8, "repeats": [1, 2, 5], "detuning": 1e5}, 2),
        ("response", {"tau": 1e-7, "frequency": baht.Range(0, 1e7, 21)}, 8),
        ("sensitivity", {"tau": 1e-7, "linewidth": [1e4, 1e5, 1e6]}, 2),
    ],
)
def test_a_sweep_is_lazy_and_equals_one_servers(
    cluster: Any, call: str, keywords: dict[str, Any], rows: int | None
) -> None:
    lazy = getattr(baht.dask.Client(rows_per_task=rows), call)("wahuha", **keywords)
    assert all(variable.data.npartitions > 1 for variable in lazy.data_vars.values())
    assert_same_bits(lazy, getattr(baht, call)("wahuha", **keywords))


def test_only_the_blocks_that_are_used_are_fetched(cluster: Any) -> None:
    axes: dict[str, Any] = {
        "detuning": baht.Range(0, 1e6, 10_001),
        "tau": baht.Range(1e-8, 1e-7, 10_000),
    }
    lazy = baht.dask.Client(rows_per_task=100_000).coupling("wahuha", **axes)
    line = baht.coupling("wahuha", detuning=1e6, tau=axes["tau"])
    assert lazy.alpha[-1].values.tobytes() == line.alpha.values.tobytes()


@pytest.mark.filterwarnings("error::xarray.SerializationWarning")
def test_a_sweep_comes_back_from_zarr_unchanged(cluster: Any, tmp_path: Path) -> None:
    grid: dict[str, Any] = {"tau": [1e-8, 2e-8, 3e-8], "detuning": [1e4, 1e5], "verdict": True}
    lazy = baht.dask.Client(rows_per_task=4).convergence("wahuha", **grid)
    lazy.to_zarr(tmp_path / "sweep.zarr", consolidated=False)
    stored = xr.open_zarr(tmp_path / "sweep.zarr", consolidated=False)
    assert_same_bits(stored, baht.convergence("wahuha", **grid))


def test_a_batch_equals_one_servers_on_a_shared_server_too(cluster: Any, serve: Serve) -> None:
    single = baht.score(CANDIDATES, **BAND)
    assert (single.refusal != "").sum() == 6
    assert_same_bits(baht.dask.Client().score(CANDIDATES, **BAND), single)
    top = baht.dask.Client().score(CANDIDATES, top=3, **BAND)
    assert_same_bits(top, baht.score(CANDIDATES, top=3, **BAND))
    address, process = serve()
    shared = baht.dask.Client(address, rows_per_task=170, patience=0)
    assert_same_bits(shared.score(CANDIDATES, **BAND), single)
    process.kill()
    process.wait()
    with pytest.raises(baht.Unavailable, match=address):
        shared.score(CANDIDATES, **BAND)


def test_a_search_and_an_optimisation_equal_one_servers(cluster: Any) -> None:
    spread = baht.dask.Client()
    effort: dict[str, Any] = BAND | {"seed": 7, "rounds": 3, "first_round": 2}
    assert_same_bits(spread.search(6, keep=3, **effort), baht.search(6, keep=3, **effort))
    effort |= {"max_residual": 0.5}
    results = []
    for client in (spread, baht):
        with pytest.warns(baht.BahtWarning, match="below the start's"):
            results.append(client.optimize("wahuha", **effort))
    assert_same_bits(*results)


def test_an_interrupted_search_gives_what_as_many_rounds_give(cluster: Any) -> None:
    def interrupt(standings: xr.Dataset) -> None:
        if standings.attrs["rounds"] == 2:
            raise KeyboardInterrupt

    result = baht.dask.Client().search(4, budget=600, on_round=interrupt, **BAND)
    assert_same_bits(result, baht.search(4, rounds=2, **BAND))


def test_a_budget_allows_one_round(cluster: Any) -> None:
    result = baht.dask.Client().search(4, budget=1e-6, columns="sequence", **BAND)
    assert_same_bits(result, baht.search(4, rounds=1, columns="sequence", **BAND))


def test_a_pickled_client_still_spreads_its_calls(cluster: Any) -> None:
    copy = pickle.loads(pickle.dumps(baht.dask.Client(rows_per_task=53)))
    assert copy.coupling("wahuha", **GRID).alpha.data.npartitions == 7


def test_bad_input_is_refused_at_the_call(cluster: Any) -> None:
    with pytest.raises(baht.InvalidInput, match="90q"):
        baht.dask.Client().coupling("tau 90q", **GRID)


def test_the_manuals_examples_run(
    cluster: Any, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    page = (Path(__file__).resolve().parents[3] / "docs/dask.md").read_text("utf-8")
    blocks = "\n".join(re.findall(r"^```python\n(.*?)^```", page, re.M | re.S))
    # Starting workers takes longer than all else, so the page gets those that are running.
    monkeypatch.setattr(distributed, "LocalCluster", lambda **_: cluster.cluster)
    monkeypatch.setattr(distributed, "Client", lambda _: cluster)
    exec(blocks.replace('"sweep.zarr"', repr(str(tmp_path / "sweep.zarr"))), {})
    assert (tmp_path / "sweep.zarr").is_dir()


def is_alive(pid: int) -> bool:
    try:
        return bool(psutil.Process(pid).status() != psutil.STATUS_ZOMBIE)
    except psutil.NoSuchProcess:
        return False


@pytest.mark.parametrize(
    "run",
    [
        lambda client: client.coupling("wahuha", **GRID).compute(),
        lambda client: client.score(CANDIDATES, **BAND),
        lambda client: client.search(6, rounds=6, **BAND),
    ],
    ids=["sweep", "batch", "search"],
)
def test_a_killed_worker_changes_nothing_and_takes_its_server_along(
    cluster: Any, tmp_path: Path, run: Callable[[Any], xr.Dataset]
) -> None:
    record = tmp_path / "servers"

    class KillOnce(distributed.WorkerPlugin):
        """Kills the first worker that ends its second task, before it can hand that over."""

        ended = 0

        def transition(self, key: Any, start: Any, finish: Any, **kwargs: Any) -> None:
            self.ended += start == "executing" and "baht-" in str(key)
            if self.ended == 2:
                try:
                    with record.open("x") as file:
                        print(*(child.pid for child in psutil.Process().children()), file=file)
                except FileExistsError:
                    return
                os.kill(os.getpid(), signal.SIGKILL)

    cluster.register_plugin(KillOnce(), name="kill")
    try:
        assert_same_bits(run(baht.dask.Client()), run(baht))
    finally:
        cluster.unregister_worker_plugin("kill")
    servers = [int(pid) for pid in record.read_text().split()]
    assert servers
    end = time.monotonic() + 30
    while any(is_alive(pid) for pid in servers):
        assert time.monotonic() < end
        time.sleep(0.02)

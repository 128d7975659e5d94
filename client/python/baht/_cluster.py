"""Runs calls on the workers of the current Dask cluster, each with a link of its own."""

import uuid
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from typing import Any, TypeVar

import distributed

from baht._errors import BahtError, Unavailable
from baht._link import Link, shared_link
from baht._options import Options, addresses

T = TypeVar("T")

TASKS_PER_THREAD = 4
# A cluster that waits in a queue, or grows with its work, has no threads yet.
FEWEST_TASKS = 16

# Dask's own methods are only partly typed.
dask: Any = distributed


def cluster() -> Any:
    try:
        return dask.get_client()
    except ValueError:
        raise BahtError("there is no Dask cluster; make a distributed.Client first") from None


def usual_tasks() -> int:
    """Enough to keep every thread busy."""
    return max(TASKS_PER_THREAD * int(sum(cluster().nthreads().values())), FEWEST_TASKS)


@cache
def _worker_link(options: Options) -> Link:
    if options.threads is None and not addresses(options):
        # Several workers may share a machine.
        options = replace(options, threads=dask.get_worker().state.nthreads)
    return shared_link(replace(options, progress=False))


def on_worker(options: Options, call: Callable[..., T], *arguments: Any) -> T:
    """`call(link, *arguments)`, from within a task."""
    link = _worker_link(options)
    try:
        return call(link, *arguments)
    except Unavailable:
        if addresses(options):
            raise
        # This starts a new private server.
        return call(link, *arguments)


def submit(options: Options, call: Callable[..., Any], *arguments: Any, priority: int = 1) -> Any:
    """The future of `call(link, *arguments)`."""
    # Dask would search bare arguments for keys and futures.
    task = partial(on_worker, options, call, *arguments)
    return cluster().submit(task, key=f"baht-{uuid.uuid4().hex}", priority=priority)

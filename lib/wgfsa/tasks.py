"""Independent runs, made here or on a Dask cluster with the same results."""

import operator
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, TypeVar

from wgfsa import source_code
from wgfsa.errors import InputError, RunError

Item = TypeVar("Item")
Result = TypeVar("Result")
VARIABLE = "WGFSA_SCHEDULER"
"""The address of the Dask scheduler, if there is one."""
_PATIENCE_S = 20


def on_cluster() -> bool:
    return bool(os.environ.get(VARIABLE))


def each(
    function: Callable[[Item], Result], items: Iterable[Item], *, threads: bool = False
) -> list[Result]:
    """`[function(item) for item in items]`.

    For a cluster, `function` must be a top-level function and the items must name no files.
    Without one, `threads` shares the cores among work that releases the interpreter's lock.
    """
    if not on_cluster():
        return in_threads(function, items) if threads else [function(item) for item in items]
    with cluster(os.environ[VARIABLE]) as client:
        from distributed import KilledWorker

        futures = [client.submit(function, item, pure=False) for item in items]
        try:
            _await(client, futures)
            return client.gather(futures)
        except KilledWorker:
            raise RunError(
                "One run killed each Dask worker that tried it. Check their memory."
            ) from None


def together(*calls: Callable[[], Any]) -> list[Any]:
    """The result of each call, made in threads and always on this computer."""
    return in_threads(operator.call, calls)


def in_threads(
    function: Callable[[Item], Result], items: Iterable[Item], at_once: int | None = None
) -> list[Result]:
    """As `each`, but always on this computer: one item to a core, unless `at_once` is given."""
    with _threads(at_once) as pool:
        return list(pool.map(function, items))


@contextmanager
def _threads(at_once: int | None = None) -> Iterator[ThreadPoolExecutor]:
    pool = ThreadPoolExecutor(at_once or os.cpu_count())
    try:
        yield pool
    finally:
        # After an interrupt in a live notebook, do not wait for the work still to come.
        pool.shutdown(wait=False, cancel_futures=True)


def attempts(
    function: Callable[[Item], Result], items: Sequence[Item]
) -> Iterator[Result | Exception]:
    """As `each` with threads, but result by result, and with its error in place of a failed one."""
    if not on_cluster():
        with _threads() as pool:
            for future in [pool.submit(function, item) for item in items]:
                error = future.exception()
                yield error if isinstance(error, Exception) else future.result()
    elif items:
        with cluster(os.environ[VARIABLE]) as client:
            for far in [client.submit(function, item, pure=False) for item in items]:
                _await(client, [far])
                yield far.exception() or far.result()


@contextmanager
def cluster(address: str) -> Iterator[Any]:
    """A client of the scheduler, once its workers are known to have this very code."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            '--scheduler needs Dask. Install it: pip install "dask[distributed]"'
        ) from None
    try:
        client = Client(address, timeout=_PATIENCE_S / 2)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address} ({error}). Check it.") from None
    with client:
        _await_a_worker(client)
        digests = client.run(source_code.digest, on_error="return")
        if others := [worker for worker, code in digests.items() if code != source_code.digest()]:
            raise InputError(
                f"The Dask worker at {others[0]} lacks this version of wgfsa, so its results could "
                "differ. Install the same version on every worker."
            )
        yield client


def _await(client: Any, futures: list[Any]) -> None:
    from distributed import TimeoutError, wait

    while True:
        try:
            wait(futures, timeout=5)
            return
        except TimeoutError:
            # Dask reruns a dead worker's tasks elsewhere, but would wait for ever for one.
            _await_a_worker(client)


def _await_a_worker(client: Any) -> None:
    try:
        client.wait_for_workers(1, timeout=_PATIENCE_S)
    except TimeoutError:
        raise RunError("The Dask cluster has no worker. Start one, and run again.") from None

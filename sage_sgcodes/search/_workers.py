"""Where batches run: in this process, in local processes, or on a Dask cluster."""

from __future__ import annotations

import asyncio
import signal
import threading
from concurrent.futures import BrokenExecutor, Future
from functools import partial
from typing import Any

from .._core.lattice_code import LatticeCode
from .._core.optional import require
from ._batch import AnyonCounter, Outcome, run_batch

_IDLE_SECONDS = 5  # after which the workers of a killed search leave
_CONNECT_SECONDS = 10


class Workers:
    """One worker, which is this process."""

    lost: tuple[type[Exception], ...] = ()
    """What a batch raises when its worker has died."""

    def capacity(self) -> int:
        """How many batches to keep in flight."""
        return 1

    def submit(self, *arguments: Any) -> Future[Outcome]:
        future: Future[Outcome] = Future()
        future.set_result(run_batch(*arguments))
        return future

    def close(self) -> None:
        pass


class LocalWorkers(Workers):
    """loky's processes, unlike multiprocessing's, need no ``__main__`` guard in a user's script."""

    lost = (BrokenExecutor,)

    def __init__(self, count: int) -> None:
        from loky import ProcessPoolExecutor

        self._count = count
        self._start = partial(
            ProcessPoolExecutor,
            count,
            timeout=_IDLE_SECONDS,
            initializer=_prepare_process,
            env={"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"},
        )
        self._executor = self._start()

    def capacity(self) -> int:
        return _with_spares(self._count)

    def submit(self, *arguments: Any) -> Future[Outcome]:
        try:
            return self._executor.submit(run_batch, *arguments)
        except BrokenExecutor:
            self._executor = self._start()
            return self._executor.submit(run_batch, *arguments)

    def close(self) -> None:
        self._executor.shutdown(kill_workers=True)


class DaskWorkers(Workers):
    """The scheduler gives a lost worker's batches to the others."""

    def __init__(self, address: str) -> None:
        distributed = require("distributed", "dask", "a search on a scheduler")
        try:
            self._client = distributed.Client(
                address, timeout=_CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, ValueError) as error:
            raise OSError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        self._executor = self._client.get_executor(pure=False)
        self.lost = (distributed.KilledWorker,)

    def capacity(self) -> int:
        return _with_spares(sum(self._client.nthreads().values()))

    def submit(self, *arguments: Any) -> Future[Outcome]:
        batch, earlier, seconds, count_anyons = arguments
        in_main_thread = count_anyons and partial(_in_main_thread, count_anyons)
        return self._executor.submit(partial(run_batch, batch, earlier, seconds, in_main_thread))

    def close(self) -> None:
        self._client.close()


def start_workers(count: int, scheduler: str | None) -> Workers:
    if scheduler is not None:
        return DaskWorkers(scheduler)
    return Workers() if count == 1 else LocalWorkers(count)


def _with_spares(workers: int) -> int:
    """A few batches wait in line, so that no worker waits for the driver."""
    return workers + workers // 2 + 1


def _prepare_process() -> None:
    from tqdm import tqdm

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the driver's business
    # tqdm's own lock is a semaphore, which a killed worker would leak, with a warning.
    tqdm.set_lock(threading.RLock())


def _in_main_thread(count_anyons: AnyonCounter, code: LatticeCode) -> int | None:
    """Sage runs only in a process's main thread, where a Dask worker has its event loop."""
    from distributed import get_worker

    async def call() -> int | None:
        return count_anyons(code)

    return asyncio.run_coroutine_threadsafe(call(), get_worker().loop.asyncio_loop).result()

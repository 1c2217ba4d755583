"""Run chunks on Dask. Each of its threads supervises a worker process, as a local one does."""

from __future__ import annotations

import logging
import math
import pickle
import threading
import time
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from typing import Any

from rectvis import __version__
from rectvis.batch.job import WORKER_DIED, Item, Job
from rectvis.batch.supervisor import Done, Supervisor
from rectvis.model.errors import OptionError, RectvisError

_CONNECT_SECONDS = 10
_MEASURE_EVERY = 5.0

log = logging.getLogger("rectvis")

_own = threading.local()


def run_chunk(version: str, work: bytes) -> Done:
    """Runs in the cluster. The worker process stays for the next chunk, with its kernels warm."""
    if version != __version__:
        raise RectvisError(f"the cluster has rectvis {__version__}, but this is {version}")
    if not hasattr(_own, "supervisor"):
        _own.supervisor = Supervisor()
    return _own.supervisor.run(*pickle.loads(work))


class ClusterPool:
    """Dask gives a lost worker's chunks to another. A chunk that it gives up on is split."""

    def __init__(self, address: str, job: Job) -> None:
        try:
            import distributed
        except ImportError:
            raise OptionError(
                "--scheduler needs Dask, which is not installed: pip install 'dask[distributed]'"
            ) from None
        try:
            self._client = distributed.Client(
                address, timeout=_CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, ValueError) as error:
            raise OptionError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        self._job, self._address = job, address
        self._width, self._measured = 1, -math.inf
        self._running: set[Any] = set()  # Dask cancels a task whose future nobody holds.

    @property
    def width(self) -> int:
        """A cluster may grow and shrink during a run."""
        if time.monotonic() - self._measured > _MEASURE_EVERY:
            with self._plain_errors():
                threads = sum(self._client.nthreads().values())
            if not threads and self._measured == -math.inf:
                log.warning("the scheduler at %s has no workers yet; waiting", self._address)
            self._width, self._measured = max(threads, 1), time.monotonic()
        return self._width

    def submit(self, chunk: list[Item]) -> Future[Done]:
        done: Future[Done] = Future()

        def settle(task: Any) -> None:
            try:
                done.set_result(self._collect(task, chunk))
            except Exception as error:
                done.set_exception(error)
            self._running.discard(task)

        task = self._start(chunk)
        self._running.add(task)
        task.add_done_callback(settle)
        return done

    def _start(self, chunk: list[Item]) -> Any:
        # As one string of bytes, the items are not searched for Dask's own objects.
        work = pickle.dumps((self._job, chunk))
        with self._plain_errors():
            return self._client.submit(run_chunk, __version__, work, pure=False)

    def _collect(self, task: Any, chunk: list[Item], retried: bool = False) -> Done:
        """Dask also blames what was only queued on a dying worker, so each graph is retried."""
        from distributed import KilledWorker

        with self._plain_errors(), suppress(KilledWorker):
            return task.result()
        if retried:
            message = "one Dask worker after another died on this graph"
            return Done([self._job.failed(chunk[0], WORKER_DIED, message)], 1.0)
        singly = [self._collect(self._start([item]), [item], retried=True) for item in chunk]
        return Done([each.outcomes[0] for each in singly], sum(each.seconds for each in singly))

    def close(self) -> None:
        self._client.close()

    @contextmanager
    def _plain_errors(self) -> Iterator[None]:
        try:
            yield
        except RectvisError:
            raise
        except Exception as error:  # Dask has no base class for its own.
            raise RectvisError(
                f"the cluster at {self._address} failed: {error!r:.200}. Its scheduler and workers "
                "need this release of rectvis. --resume carries on from the last line"
            ) from error

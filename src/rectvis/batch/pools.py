"""Where chunks run: in this machine's worker processes, or in those of a Dask cluster."""

from __future__ import annotations

from concurrent.futures import Future, ThreadPoolExecutor
from queue import LifoQueue
from typing import Protocol

from rectvis.batch.job import Item, Job
from rectvis.batch.supervisor import Done, Supervisor


class Pool(Protocol):
    @property
    def width(self) -> int:
        """How many chunks can run at once."""

    def submit(self, chunk: list[Item]) -> Future[Done]: ...

    def close(self) -> None:
        """Stop at once, whatever is running."""


def open_pool(workers: int | str, job: Job) -> Pool:
    if isinstance(workers, int):
        return LocalPool(workers, job)
    from rectvis.batch.cluster import ClusterPool

    return ClusterPool(workers, job)


class LocalPool:
    def __init__(self, width: int, job: Job) -> None:
        self.width, self._job = width, job
        self._threads = ThreadPoolExecutor(width)
        self._supervisors = [Supervisor() for _ in range(width)]
        self._idle: LifoQueue[Supervisor] = LifoQueue()
        for supervisor in self._supervisors:
            self._idle.put(supervisor)

    def submit(self, chunk: list[Item]) -> Future[Done]:
        return self._threads.submit(self._run, chunk)

    def _run(self, chunk: list[Item]) -> Done:
        supervisor = self._idle.get()
        try:
            return supervisor.run(self._job, chunk)
        finally:
            self._idle.put(supervisor)

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        for supervisor in self._supervisors:
            supervisor.abort()
        self._threads.shutdown()
        for supervisor in self._supervisors:
            supervisor.close()

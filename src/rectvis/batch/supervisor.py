"""Run graphs in a process of their own, which can be killed in the middle of compiled code."""

from __future__ import annotations

import io
import math
import os
import pickle
import subprocess
import sys
import threading
import time
from contextlib import suppress
from typing import Any, NamedTuple

from rectvis.batch.job import TIMEOUT, WORKER_DIED, Item, Job, Outcome
from rectvis.batch.worker import START_CLOCK, STOP_CLOCK
from rectvis.model.errors import RectvisError

# Ctrl-C is for the main process to handle. The worker finds rectvis where this process did.
_BOOTSTRAP = (
    "import signal, sys; signal.signal(signal.SIGINT, signal.SIG_IGN); sys.path[:] = sys.argv[1:];"
    "from rectvis.batch.worker import serve; serve()"
)
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")

_MOST_FALSE_STARTS = 3
_WATCH_EVERY = 0.1
_NAP, _NAP_UNTIL = 0.016, 80
"""Seconds, and the graphs that must be left of a chunk, so that no worker waits out a nap."""


class Done(NamedTuple):
    outcomes: list[Outcome]
    seconds: float  #: that the graphs took, without starting workers and compiling


class Supervisor:
    """Keeps one worker process, and replaces it when it dies. For one thread at a time."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._aborted = False
        # Under the lock, the watchdog either kills the graph that is overdue, or none.
        self._lock = threading.Lock()
        self._deadline = math.inf
        self._overdue = False
        self._busy = 0.0

    def run(self, job: Job, chunk: list[Item]) -> Done:
        """The worker reports on each graph in turn, so a death is the next graph's alone."""
        outcomes: list[Outcome] = []
        false_starts, self._busy = 0, 0.0
        while len(outcomes) < len(chunk):
            was_at_work = self._attempt(job, chunk[len(outcomes) :], outcomes)
            if len(outcomes) == len(chunk) and not self._overdue:
                break
            overdue, status = self._overdue, self.close()
            false_starts = 0 if was_at_work or overdue else false_starts + 1
            if false_starts == _MOST_FALSE_STARTS:
                raise RectvisError(f"worker processes will not start: each {_ending(status)}")
            if was_at_work and overdue:
                message = f"stopped after the time-out of {job.timeout:g} s"
                outcomes.append(job.failed(chunk[len(outcomes)], TIMEOUT, message))
            elif was_at_work:
                message = f"the worker process {_ending(status)}"
                outcomes.append(job.failed(chunk[len(outcomes)], WORKER_DIED, message))
        return Done(outcomes, self._busy)

    def _attempt(self, job: Job, chunk: list[Item], outcomes: list[Outcome]) -> bool:
        """Collect outcomes until all are in or the worker ends. True if it ended on a graph."""
        process = self._process or self._start()
        assert process.stdin and process.stdout
        pipe = _Unhurried(process.stdout.fileno(), closefd=False)
        replies = io.BufferedReader(pipe, 2**16)
        left, accepted, since = len(chunk), False, None
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            pickle.dump((job, list(map(tuple, chunk))), process.stdin)  # Plain ones are quicker.
            process.stdin.flush()
            while left:
                pipe.may_nap = left > _NAP_UNTIL
                message = pickle.load(replies)
                accepted, now = True, time.monotonic()
                self._busy += 0 if since is None else now - since
                since = None if message == STOP_CLOCK else now
                finished = message not in (START_CLOCK, STOP_CLOCK)
                if finished:
                    outcomes.append(Outcome(*message))
                    left -= 1
                timed = since is not None and left
                if job.timeout and not self._set_deadline(job.timeout if timed else None):
                    return not finished
        self._set_deadline(None)
        return accepted and left > 0

    def _set_deadline(self, seconds: float | None) -> bool:
        """False if the last one has already struck."""
        with self._lock:
            self._deadline = math.inf if seconds is None else time.monotonic() + seconds
            return not self._overdue

    def _start(self) -> subprocess.Popen[bytes]:
        with self._lock:
            if self._aborted:
                raise RectvisError("the run was stopped")
            self._process = process = subprocess.Popen(
                [sys.executable, "-P", "-c", _BOOTSTRAP, *sys.path],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=None if sys.stderr else subprocess.DEVNULL,
                env=_ONE_THREAD | dict(os.environ),
            )
        threading.Thread(target=self._watch, args=(process,), daemon=True).start()
        return process

    def _watch(self, process: subprocess.Popen[bytes]) -> None:
        while process.poll() is None:
            time.sleep(_WATCH_EVERY)
            with self._lock:
                if process is self._process and time.monotonic() > self._deadline:
                    self._overdue = True
                    process.kill()

    def abort(self) -> None:
        """From any thread: end the work in hand, and take no more."""
        with self._lock:
            self._aborted = True
            if self._process:
                self._process.kill()

    def close(self) -> int:
        """End the worker, and give its exit status."""
        with self._lock:
            process, self._process = self._process, None
            self._deadline, self._overdue = math.inf, False
        if process is None:
            return 0
        process.kill()
        with suppress(OSError), process:
            pass
        return process.wait()


class _Unhurried(io.FileIO):
    """Lets replies gather in the pipe, as waking for each costs a tenth of a small graph's time."""

    may_nap = False
    _trickles = False

    def readinto(self, buffer: Any) -> int:
        if self.may_nap and self._trickles:
            time.sleep(_NAP)
        size = super().readinto(buffer) or 0
        self._trickles = size < len(buffer) // 2
        return size


def _ending(status: int) -> str:
    if status >= 0:
        return f"ended with status {status}"
    return f"was killed by signal {-status}" + ", perhaps for lack of memory" * (status == -9)

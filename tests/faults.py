"""A batch job that goes wrong on purpose, for worker processes to import."""

import os
import signal
import time
from importlib import import_module
from pathlib import Path
from unittest import mock

from rectvis.batch.job import Job
from rectvis.model.embedding import label_faces
from rectvis.support.arrays import ints
from rectvis.support.kernel import BODIES, kernel

CLOCK, TICK = Path("clock"), 0.05
"""A file that grows by a byte for each tick, in seconds, that a fault takes."""


def faults_clock():
    """Only faults move this clock, so on it honest work takes no time on any machine."""
    return CLOCK.stat().st_size * TICK if CLOCK.exists() else 0.0


def spend(seconds):
    for _ in range(round(seconds / TICK)):
        time.sleep(TICK)
        with CLOCK.open("ab") as file:
            file.write(b".")


class FaultyJob(Job):
    """A source's name says what happens to its graphs."""

    def run(self, item):
        fault = Path(item.source).stem
        if fault == "spin":
            worker = os.getpid()
            if os.fork() == 0:
                while os.getppid() == worker:
                    spend(TICK)
                os._exit(0)
            sum(range(10**15))  # One call into C, which hears no signal and keeps the lock.
        elif fault == "die":
            os.kill(os.getpid(), signal.SIGKILL)
        elif fault == "print":
            os.write(1, b"noise from a library\n")
        elif fault == "compile":
            with mock.patch("rectvis.support.native._built", lambda _: spend(1.2 * self.timeout)):
                kernel(BODIES[label_faces])(ints([]))
        elif fault == "import":
            for module in ("colorsys", "wave", "tabnanny"):
                spend(0.4 * self.timeout)
                import_module(module)
        elif fault == "kill-dask-worker":
            os.kill(os.getppid(), signal.SIGKILL)
            os._exit(0)
        return super().run(item)

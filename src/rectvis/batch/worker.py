"""The worker process: takes pickled chunks on standard input, and answers graph by graph."""

from __future__ import annotations

import logging
import os
import pickle
import sys
import threading
import time
from collections.abc import Callable
from functools import cache
from typing import Any, NoReturn

from rectvis.batch.job import Item
from rectvis.support import kernel

START_CLOCK, STOP_CLOCK = "start", "stop"
"""Sent between outcomes, so that a time-out counts neither importing nor compiling."""

_MANY = 1000
"""Graphs from which a run is large work, however small each is, so that kernels are compiled."""


def serve() -> NoReturn:
    # The pipes move aside, so that nothing a library prints can get into them.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    logging.getLogger("rectvis").setLevel(logging.INFO)
    logging.getLogger("rectvis").addHandler(logging.StreamHandler())
    threading.Thread(target=_end_with_parent, args=(os.getppid(),), daemon=True).start()

    def send(message: object) -> None:
        try:
            pickle.dump(message, replies)
            replies.flush()
        except OSError:
            os._exit(0)

    while True:
        try:
            job, fields = pickle.load(requests)
        except (EOFError, pickle.UnpicklingError):
            os._exit(0)
        chunk = list(map(Item._make, fields))
        if job.timeout:
            _discount_one_off_costs(send)
        if chunk[0].line > _MANY:
            kernel.PATIENCE = 0
        send(START_CLOCK)
        for item in chunk:
            send(tuple(job.run(item)))


def _end_with_parent(parent: int) -> NoReturn:
    """A graph may take for ever, and a killed parent can stop nobody."""
    while os.getppid() == parent:
        time.sleep(0.5)
    os._exit(0)


@cache
def _discount_one_off_costs(send: Callable[[object], None]) -> None:
    """Else a short time-out would kill each new worker before it is ready for its first graph."""
    from numba.core import event

    class Listener(event.Listener):  # type: ignore[misc]
        """Hears from Numba, and is asked for every module that is not yet loaded."""

        def __init__(self) -> None:
            self.compiling = 0
            self.modules: set[str] = set()

        def on_start(self, _: Any) -> None:
            self.compiling += 1
            if self.compiling == 1:
                send(STOP_CLOCK)

        def on_end(self, _: Any) -> None:
            self.compiling -= 1
            if not self.compiling:
                send(START_CLOCK)

        def find_spec(self, name: str, *_: object, **__: object) -> None:
            if not self.compiling and name not in self.modules:
                self.modules.add(name)
                send(START_CLOCK)

    listener = Listener()
    event.register("numba:compiler_lock", listener)
    sys.meta_path.insert(0, listener)

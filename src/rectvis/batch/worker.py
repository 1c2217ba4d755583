"""The worker process: takes pickled chunks on standard input, and answers graph by graph."""

from __future__ import annotations

import logging
import os
import pickle
import threading
import time
from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import Any, NoReturn

START_CLOCK, STOP_CLOCK = "start", "stop"
"""Sent between outcomes, so that a time-out counts neither starting up nor compiling."""

_SLOW_IMPORTS = ("ortools.graph.python.max_flow", "ortools.graph.python.min_cost_flow", "shapely")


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
            job, chunk = pickle.load(requests)
        except (EOFError, pickle.UnpicklingError):
            os._exit(0)
        if job.timeout:
            _prepare_for_clock(send)
        send(START_CLOCK)
        for item in chunk:
            send(tuple(job.run(item)))


def _end_with_parent(parent: int) -> NoReturn:
    """A graph may take for ever, and a killed parent can stop nobody."""
    while os.getppid() == parent:
        time.sleep(0.5)
    os._exit(0)


@cache
def _prepare_for_clock(send: Callable[[object], None]) -> None:
    from numba.core import event

    class Compiling(event.Listener):  # type: ignore[misc]
        depth = 0

        def on_start(self, _: Any) -> None:
            self.depth += 1
            if self.depth == 1:
                send(STOP_CLOCK)

        def on_end(self, _: Any) -> None:
            self.depth -= 1
            if self.depth == 0:
                send(START_CLOCK)

    event.register("numba:compiler_lock", Compiling())
    for name in _SLOW_IMPORTS:
        import_module(name)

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
from typing import NoReturn

from rectvis.batch.job import Item
from rectvis.support import native
from rectvis.support.kernel import Function

START_CLOCK, STOP_CLOCK = "start", "stop"
"""Sent between outcomes, so that a time-out counts neither importing nor compiling."""


def serve() -> NoReturn:
    # The pipes move aside, so that nothing a library prints can get into them.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    logging.getLogger("rectvis").setLevel(logging.INFO)
    logging.getLogger("rectvis").addHandler(logging.StreamHandler())
    threading.Thread(target=_end_with_parent, args=(os.getppid(),), daemon=True).start()

    def send(message: object) -> None:
        try:
            replies.write(pickle.dumps(message))  # In one piece, as two threads may load kernels.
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
    load, loading = native.load, 0
    modules: set[str] = set()

    def load_off_the_clock(function: Function) -> Function:
        """In a source tree, loading a kernel may mean compiling it."""
        nonlocal loading
        loading += 1
        send(STOP_CLOCK)
        try:
            return load(function)
        finally:
            loading -= 1
            send(STOP_CLOCK if loading else START_CLOCK)

    class ImportListener:
        """Is asked for every module that is not yet loaded."""

        def find_spec(self, name: str, *_: object, **__: object) -> None:
            if not loading and name not in modules:
                modules.add(name)
                send(START_CLOCK)

    native.load = load_off_the_clock
    sys.meta_path.insert(0, ImportListener())

"""Start and end a process that is a command and nothing else, with little overhead."""

from __future__ import annotations

import atexit
import gc
import os
import sys
from collections.abc import Callable

_OBJECTS_BETWEEN_COLLECTIONS = 200_000
"""More than all imports make. Python's own 700 would search them for garbage again and again."""


def run(main: Callable[[], int]) -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Idle ones spin while NumPy loads.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    status = None

    @atexit.register  # First, so that it runs after every other library has cleaned up.
    def leave() -> None:
        """Python would go on to free each object, which the system is about to do at once."""
        try:
            for stream in filter(None, (sys.stdout, sys.stderr)):
                stream.flush()
        except (OSError, ValueError):
            return  # Python reports this as usual.
        if status is not None:
            os._exit(status)

    status = main()
    sys.exit(status)

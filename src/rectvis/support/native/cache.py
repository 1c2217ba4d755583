"""Machine code for new and edited kernels, compiled as each is first called.

Files are named by digest, so any number of trees and processes share one cache.
"""

from __future__ import annotations

import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from rectvis.support.kernel import Function
from rectvis.support.native import HERE, Code, checksum
from rectvis.support.native.digest import symbol_of
from rectvis.support.native.signature import Signature, signature_of

if TYPE_CHECKING:
    from rectvis.support.native.worker import Worker

_compiling = threading.Lock()


def cached(function: Function) -> tuple[Code, Signature]:
    symbol, caller = symbol_of(function), _caller()
    file = folder() / f"{symbol}.{'so' if caller else 'o'}"
    if not file.exists():
        from rectvis.support.native.toolchain import link

        with _compiling:
            code = object_file(function, symbol, folder(), lambda: _worker(os.getpid()))
        _make(file, lambda output: link([code], output))
    return Code(symbol, str(file), caller), signature_of(function)


def object_file(function: Function, symbol: str, place: Path, worker: Callable[[], Worker]) -> Path:
    return _make(place / f"{symbol}.o", lambda output: worker().compile(function, symbol, output))


@cache
def folder() -> Path:
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    path = Path(os.environ.get("NUMBA_CACHE_DIR") or home, "rectvis").absolute()
    with suppress(OSError):
        path.mkdir(parents=True, exist_ok=True)
    if not os.access(path, os.W_OK):
        raise OSError(f"cannot keep compiled kernels in {path}; set NUMBA_CACHE_DIR to a folder")
    return path


@cache
def _caller() -> str | None:
    path = folder() / f"call_{checksum(f'{HERE}/call.c'):08x}_{sys.implementation.cache_tag}.so"
    if not path.exists():
        from rectvis.support.native.toolchain import ToolchainError, build_caller

        try:
            _make(path, build_caller)
        except ToolchainError:
            return None
    return str(path)


@cache
def _worker(process: int) -> Worker:
    """One for each process, since a fork must not share its parent's pipes."""
    import atexit
    import logging

    from rectvis.support.native.worker import Worker

    logging.getLogger("rectvis").info("Compiling new or edited kernels into %s.", folder())
    worker = Worker()
    atexit.register(worker.close)
    return worker


def _make(path: Path, write: Callable[[Path], None]) -> Path:
    """Write a file unless it exists. Nobody sees it half written."""
    with _one_at_a_time(path):
        if not path.exists():
            unfinished = path.with_name(f"{os.getpid()}-{path.name}")
            write(unfinished)
            unfinished.replace(path)
    return path


@contextmanager
def _one_at_a_time(path: Path) -> Iterator[None]:
    """Processes that need the same kernel wait for the first, rather than all compile it."""
    with open(f"{path}.lock", "w") as lock:
        if sys.platform != "win32":
            import fcntl

            fcntl.lockf(lock, fcntl.LOCK_EX)
        yield
    with suppress(OSError):
        os.remove(lock.name)

"""Standard error and exit statuses."""

from __future__ import annotations

import functools
import logging
import os
import re
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, Any, TextIO

if TYPE_CHECKING:
    from rectvis.model.options import Progress

STATUS = {True: 0, False: 1, None: 3}
BAD_INPUT, INTERNAL_ERROR, INTERRUPTED = 2, 70, 130

_BAR_AFTER = 1.0
"""Seconds before a progress bar appears, so that quick work shows none."""


def printable(text: str) -> str:
    """Names come from files, and must not be able to steer the terminal."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]", lambda m: ascii(m[0])[1:-1], text)


def say(text: str) -> None:
    """A standard error that is closed or full changes neither the results nor the exit status."""
    if sys.stderr is not None:
        try:
            print(printable(text), file=sys.stderr, flush=True)
        except OSError:
            _discard(sys.stderr)


def is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty()


def _discard(stream: TextIO) -> None:
    """Python flushes the stream again at exit, and would change the status if that failed."""
    with open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


@contextmanager
def past_closed_pipe() -> Iterator[None]:
    """A reader that has had enough changes neither the exit status nor the other outputs."""
    try:
        yield
    except BrokenPipeError:
        _discard(sys.stdout)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        say(f"warning: {warning}")


@contextmanager
def show_log() -> Iterator[None]:
    say_once = functools.cache(say)  # Each picture of one drawing would repeat the others.

    class Handler(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            say_once("warning: " * (record.levelno >= logging.WARNING) + record.getMessage())

    log, handler = logging.getLogger("rectvis"), Handler()
    level = log.level
    log.setLevel(logging.INFO)
    log.addHandler(handler)
    try:
        yield
    finally:
        log.removeHandler(handler)
        log.setLevel(level)


@contextmanager
def progress_bar() -> Iterator[Progress | None]:
    """Shown on a terminal only."""
    started = time.monotonic()
    bar: Any = None

    def report(fraction: float, note: str) -> None:
        nonlocal bar
        if bar is None and time.monotonic() - started > _BAR_AFTER:
            from rich import console, progress

            bar = stack.enter_context(
                progress.Progress(console=console.Console(stderr=True), transient=True)
            )
            bar.add_task("", total=1)
        if bar is not None:
            bar.update(bar.task_ids[0], completed=fraction, description=note)

    with ExitStack() as stack:
        yield report if is_terminal(sys.stderr) else None

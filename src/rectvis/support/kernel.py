"""Kernels: hot loops over arrays, written in Python and run as machine code.

They also run as plain Python, for debugging and coverage. Both ways must give the same result, so
a kernel keeps to what means the same in both: no recursion, no library random numbers, and no
arithmetic that overflows 32 bits on array items (machine code widens them, NumPy does not).
Kernels do not check bounds: validate input first.
"""

from __future__ import annotations

import functools
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar, cast

Function = Callable[..., Any]
F = TypeVar("F", bound=Function)

BODIES: dict[Function, Function] = {}
"""The plain function behind each kernel and helper that has been imported."""

_as_python = os.environ.get("RECTVIS_KERNELS") == "python"


@contextmanager
def kernels(mode: str) -> Iterator[None]:
    """Run kernels "compiled" or as "python"."""
    global _as_python
    before, _as_python = _as_python, mode == "python"
    try:
        yield
    finally:
        _as_python = before


def helper(function: F) -> F:
    """Mark a function that kernels call. Called from Python, it runs as Python."""
    BODIES[function] = function
    return function


def kernel(function: F) -> F:
    """Mark a hot loop. It takes positional arguments, and other kernels may call it.

    Its annotations are its signature, and each call from Python is checked against them.
    """
    compiled: Function | None = None

    @functools.wraps(function)
    def call(*arguments: Any) -> Any:
        nonlocal compiled
        if _as_python:
            return function(*arguments)
        if compiled is None:
            from rectvis.support.native import load

            compiled = load(function)
        return compiled(*arguments)

    BODIES[call] = function
    return cast(F, call)

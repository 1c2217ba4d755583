"""Run plain functions over arrays as they are, or compiled by Numba when the work is large.

Both ways must give the same result, so a kernel keeps to what means the same in both: no
recursion, no library random numbers, and no arithmetic that overflows 32 bits on array items
(Numba widens them, NumPy does not). Kernels do not check bounds: validate input first.
"""

from __future__ import annotations

import functools
import logging
import os
import threading
import time
import types
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ParamSpec, TypeVar, overload

import numpy as np

P = ParamSpec("P")
R = TypeVar("R")
F = TypeVar("F", bound=Callable[..., Any])
Function = Callable[..., Any]

LARGE = 60_000
"""Steps of work from which a call is compiled. By default a step is an item of an array."""

PATIENCE = 5.0
"""Seconds in uncompiled kernels after which many small calls count as large work."""

_ONCE = "This happens once; they are then cached."
_NO_CACHE = "No cache can be written; to compile only once, set NUMBA_CACHE_DIR to a folder."

log = logging.getLogger("rectvis")


@dataclass
class _State:
    mode: str = os.environ.get("RECTVIS_KERNELS", "auto")
    uncompiled_seconds: float = 0.0
    inside_uncompiled: bool = False
    notice: str = _ONCE
    announced: bool = False
    may_compile: bool = True
    #: The plain function behind each name that compiled code may call.
    bodies: dict[Function, Function] = field(default_factory=dict)
    #: Those of the names that Numba has yet to hear of.
    unregistered: list[Function] = field(default_factory=list)


_state = _State()
_preparing = threading.Lock()


@contextmanager
def kernels(mode: str) -> Iterator[None]:
    """Run kernels "compiled", as "python" or by the size of the work, "auto"."""
    before, _state.mode = _state.mode, mode
    try:
        yield
    finally:
        _state.mode = before


@contextmanager
def without_compiling() -> Iterator[None]:
    """For work with a deadline: a kernel that is not in the cache yet runs as it is."""
    before, _state.may_compile = _state.may_compile, _state.mode == "compiled"
    try:
        yield
    finally:
        _state.may_compile = before


class _NotCachedError(Exception):
    """Stops Numba as it begins to compile."""


def helper(function: F) -> F:
    """Mark a function that kernels call. Called from Python, it is never compiled."""
    _declare(function, function)
    return function


@overload
def kernel(function: Callable[P, R], /) -> Callable[P, R]: ...
@overload
def kernel(
    *, work: Callable[..., float] | None = None, in_place: bool = False
) -> Callable[[Callable[P, R]], Callable[P, R]]: ...
def kernel(
    function: Function | None = None, /, *, work: Function | None = None, in_place: bool = False
) -> Any:
    """Mark a hot loop. It takes positional arguments, and other kernels may call it.

    `work` estimates the steps of a call from its arguments, where that is not the size of the
    largest array among them.

    `in_place` promises that the kernel only indexes distinct one-dimensional arrays, and makes and
    returns none. Uncompiled, it then works on lists, which is about three times as quick; compiled,
    it counts no references.
    """
    if function is None:
        return lambda function: _dispatcher(function, work or _largest_array, in_place)
    return _dispatcher(function, _largest_array, in_place)


def _dispatcher(function: Function, work: Function, in_place: bool) -> Function:
    compiled: Function | None = None
    plain = functools.partial(_on_lists, function) if in_place else function

    @functools.wraps(function)
    def call(*arguments: Any) -> Any:
        nonlocal compiled
        if _state.mode != "python" and (
            compiled is not None
            or _state.mode == "compiled"
            or _state.uncompiled_seconds > PATIENCE
            or work(*arguments) >= LARGE
        ):
            if compiled is None:
                with _preparing:
                    compiled = _compile(function, in_place)
            try:
                return compiled(*arguments)
            except _NotCachedError:
                compiled = None
        if _state.inside_uncompiled:
            return plain(*arguments)
        _state.inside_uncompiled = True
        start = time.process_time()
        try:
            return plain(*arguments)
        finally:
            _state.inside_uncompiled = False
            if _state.mode != "python":
                _state.uncompiled_seconds += time.process_time() - start

    _declare(call, function)
    return call


def _on_lists(function: Function, *arguments: Any) -> Any:
    copies: list[tuple[Any, list[Any]]] = []

    def listed(value: Any) -> Any:
        if isinstance(value, np.ndarray):
            copies.append((value, value.tolist()))
            return copies[-1][1]
        if isinstance(value, tuple):
            return getattr(value, "_make", tuple)(map(listed, value))
        return value

    result = function(*listed(arguments))
    for array, items in copies:
        if array.flags.writeable:
            array[:] = items
    return result


def _largest_array(*arguments: Any) -> int:
    largest = 0
    for argument in arguments:
        if isinstance(argument, np.ndarray):
            largest = max(largest, argument.size)
        elif isinstance(argument, tuple):
            largest = max(largest, _largest_array(*argument))
    return largest


def _declare(name: Function, body: Function) -> None:
    _state.bodies[name] = body
    _state.unregistered.append(name)


def _compile(function: Function, in_place: bool) -> Function:
    import numba
    from numba.extending import overload as implement

    def always(body: Function) -> Function:
        return lambda *arguments, **keywords: body

    while _state.unregistered:
        name = _state.unregistered.pop()
        implement(name, strict=False)(always(_state.bodies[name]))

    # Numba's cache notices a change in the kernel's own file only, and files it by name.
    named = types.FunctionType(function.__code__, function.__globals__)
    named.__qualname__ = f"{function.__qualname__}_{_digest(function):08x}"
    options: dict[str, Any] = {"nogil": True, "_nrt": not in_place}
    try:
        compiled = numba.njit(cache=True, **options)(named)
    except RuntimeError:  # Neither the package's folder nor the user's cache can be written.
        compiled, _state.notice = numba.njit(**options)(named), _NO_CACHE
    _announce_compiling()
    return compiled


def _digest(function: Function) -> int:
    """A checksum of the files that hold a kernel and all that it calls."""
    reached = [function]
    for caller in reached:
        for name in caller.__code__.co_names:
            value = caller.__globals__.get(name)
            body = _state.bodies.get(value) if isinstance(value, types.FunctionType) else None
            if body is not None and body not in reached:
                reached.append(body)
    files = sorted({body.__code__.co_filename for body in reached})
    return zlib.crc32(b"".join(Path(file).read_bytes() for file in files if os.path.isfile(file)))


@functools.cache
def _announce_compiling() -> None:
    """Log once, or refuse, when a kernel is really compiled rather than loaded from the cache."""
    from numba.core import event

    def on_start(_: object, compiling: Any) -> None:
        ours = compiling.data["dispatcher"].py_func.__module__.startswith("rectvis")
        if ours and not _state.may_compile:
            raise _NotCachedError
        if ours and not _state.announced:
            _state.announced = True
            log.info("Compiling kernels for large work. %s", _state.notice)

    methods = {"on_start": on_start, "on_end": lambda *_: None}
    event.register("numba:compile", type("Announcer", (event.Listener,), methods)())

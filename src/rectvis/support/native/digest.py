"""Name machine code after all that decides it, so that it is never stale and can be shared.

That is the kernel's signature and bytecode, the functions and constants that it reaches in any
file, and the compiler. Comments, docstrings and line numbers do not count.
"""

from __future__ import annotations

import hashlib
import inspect
import os
import platform
import sys
from collections.abc import Iterator
from enum import Enum
from functools import cache
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

from rectvis.support.kernel import BODIES, Function
from rectvis.support.native import COMPILER_FILES, HERE, checksum
from rectvis.support.native.signature import signature_of

_LARGEST_CONSTANT = 10**6
"""Bytes. Of a larger array, Numba would keep only its address in the compiling process."""


def symbol_of(function: Function) -> str:
    """The name of the kernel's entry point."""
    reached = [function]
    facts = [_compiler(), signature_of(function)]
    for caller in reached:  # It grows as callees are met.
        facts.append(_described((caller.__code__, caller.__defaults__), caller, reached))
    digest = hashlib.sha256(repr(facts).encode()).hexdigest()[:20]
    return f"{function.__name__.strip('_')}_{digest}"


@cache
def _compiler() -> object:
    checks_bounds = os.environ.get("NUMBA_BOUNDSCHECK", "0")
    files = [checksum(f"{HERE}/{name}") for name in COMPILER_FILES]
    return sys.platform, platform.machine(), sys.version_info[:2], checks_bounds, files


def _described(value: Any, caller: Function, reached: list[Function]) -> object:
    """Plain data that differs wherever the code compiled for `value` would."""
    if isinstance(value, CodeType):
        if value is caller.__code__ and inspect.isgeneratorfunction(caller):
            raise TypeError(f"{caller.__name__} is a generator, which kernels cannot call")
        constants = [item for item in value.co_consts if item is not caller.__doc__ or item is None]
        parts = (*constants, *_globals_used(value.co_names, caller.__globals__))
        outline = value.co_code, value.co_names, value.co_varnames, value.co_argcount
        return outline, _described(parts, caller, reached)
    if isinstance(value, FunctionType) and value in BODIES:
        if BODIES[value] not in reached:
            reached.append(BODIES[value])
        return "function", reached.index(BODIES[value])
    if isinstance(value, tuple):
        return getattr(value, "_fields", ()), [_described(item, caller, reached) for item in value]
    if isinstance(value, np.ndarray):
        if value.nbytes > _LARGEST_CONSTANT or not value.flags.c_contiguous:
            raise TypeError(f"{caller.__name__} reads a large or strided constant; pass it instead")
        return value.dtype.str, value.shape, value.tobytes()
    if isinstance(value, frozenset):
        return sorted(map(repr, value))
    if isinstance(value, type) and issubclass(value, Enum):
        return list(value)
    if hasattr(value, "_fields"):
        return value.__name__, value._fields, value._field_defaults
    return getattr(value, "__name__", None) or repr(value)


def _globals_used(names: tuple[str, ...], space: dict[str, Any]) -> Iterator[Any]:
    """Also those reached through a module of the same package, as in `module.LIMIT`."""
    package = space["__name__"].partition(".")[0]
    spaces = [space]
    for space in spaces:
        for value in (space[name] for name in names if name in space):
            yield value
            is_ours = isinstance(value, ModuleType) and value.__name__.partition(".")[0] == package
            if is_ours and all(vars(value) is not seen for seen in spaces):
                spaces.append(vars(value))

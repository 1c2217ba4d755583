"""Find the machine code of a kernel. docs/internals/kernels.md explains the whole.

Installing puts it in `built/`. A kernel that is not there, or has been edited since, comes from a
cache, which compiles what it lacks.
"""

from __future__ import annotations

import ctypes
import functools
import marshal
import os
import sys
import zlib
from typing import TYPE_CHECKING, Any, NamedTuple

from rectvis.support.kernel import Function

if TYPE_CHECKING:
    from rectvis.support.native.signature import Signature

HERE = os.path.dirname(__file__)
BUILT = os.path.join(HERE, "built", sys.implementation.cache_tag)
MANIFEST, LIBRARY, CALLER = "manifest", "kernels.so", "call.so"
COMPILER_FILES = ("compiler.py", "entry.py", "memory.ll")

Manifest = tuple[dict[str, int], dict[str, tuple[str, "Signature"]]]
"""The checksum of each module that kernels may depend on; each kernel's symbol and signature."""


class Code(NamedTuple):
    """Where the machine code of a kernel lies."""

    symbol: str
    file: str  #: a shared library, or an object file where there is no C compiler to link it
    caller: str | None  #: call.c, compiled


def load(function: Function) -> Function:
    """The compiled form of a kernel, which checks its arguments."""
    found = _built(function)
    if found is None:
        from rectvis.support.native.cache import cached

        found = cached(function)
    code, signature = found

    def refuse(*arguments: Any) -> None:
        from rectvis.support.native.signature import check

        check(function, signature, arguments)

    if code.caller is None:
        from rectvis.support.native.portable import bind

        return bind(code, signature, refuse, fail)
    address = ctypes.cast(_library(code.file)[code.symbol], ctypes.c_void_p).value
    return _extension(code.caller).bind(address, *signature, refuse, fail, tuple_maker)


def name_of(function: Function) -> str:
    return f"{function.__module__}:{function.__qualname__}"


def checksum(path: str) -> int:
    with open(path, "rb", buffering=0) as file:
        return zlib.crc32(file.read())


def tools_checksums() -> list[int]:
    return [checksum(f"{HERE}/{name}") for name in (*COMPILER_FILES, "call.c")]


def tuple_maker(module: str, name: str) -> Any:
    """The class of a named tuple that a kernel returns."""
    return getattr(sys.modules[module], name)


def fail(address: int, size: int) -> None:
    """Raise the exception that machine code holds, pickled, at this address."""
    import pickle

    kind, arguments, place = pickle.loads(ctypes.string_at(address, size))
    error = kind(*arguments)
    if place:
        error.add_note("in the kernel {0}, line {2}".format(*place))
    raise error


def _built(function: Function) -> tuple[Code, Signature] | None:
    checksums, kernels = _manifest()
    if name_of(function) not in kernels:
        return None
    symbol, signature = kernels[name_of(function)]
    if _any_edited(checksums):
        from rectvis.support.native.digest import symbol_of

        if symbol_of(function) != symbol:
            return None
    if _is_linked():
        return Code(symbol, f"{BUILT}/{LIBRARY}", f"{BUILT}/{CALLER}"), signature
    return Code(symbol, f"{BUILT}/{symbol}.o", None), signature


@functools.cache
def _manifest() -> Manifest:
    try:
        with open(f"{BUILT}/{MANIFEST}", "rb") as file:
            tools, manifest = marshal.loads(file.read())
    except FileNotFoundError:
        return {}, {}
    return manifest if tools == tools_checksums() and not _wants_bounds_checked() else ({}, {})


def _wants_bounds_checked() -> bool:
    """Built code checks none. Without Numba, the setting is meant for another program."""
    if os.environ.get("NUMBA_BOUNDSCHECK") != "1":
        return False
    from importlib.util import find_spec

    return find_spec("numba") is not None


@functools.cache
def _is_linked() -> bool:
    return os.path.exists(f"{BUILT}/{LIBRARY}")


def _any_edited(checksums: dict[str, int]) -> bool:
    """A kernel depends only on modules that are loaded. Those found unchanged leave `checksums`."""
    for name in checksums.keys() & sys.modules.keys():
        path = sys.modules[name].__file__ or ""
        if os.path.exists(path) and checksum(path) != checksums.get(name):
            return True
        checksums.pop(name, None)
    return False


_library = functools.cache(ctypes.CDLL)


@functools.cache
def _extension(path: str) -> Any:
    from importlib.machinery import ExtensionFileLoader, ModuleSpec

    loader = ExtensionFileLoader(f"{__name__}.call", path)
    return loader.create_module(ModuleSpec(loader.name, loader, origin=path))

"""Call kernels where there was no C compiler: llvmlite loads their code, and ctypes does the work
of call.c, more slowly."""

from __future__ import annotations

import ctypes
import struct
import threading
from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np

from rectvis.support.kernel import Function
from rectvis.support.native import Code, tuple_maker
from rectvis.support.native.signature import Form, Signature, fits

_Entry = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_char_p, ctypes.c_void_p)
_Drop = ctypes.CFUNCTYPE(None, ctypes.c_void_p)
_loading = threading.Lock()


def bind(code: Code, signature: Signature, refuse: Function, fail: Function) -> Function:
    entry = _Entry(_address(code))
    given, taken = (
        struct.Struct(_packing(signature[0], 2)),
        struct.Struct(_packing(signature[1], 3)),
    )

    def call(*arguments: Any) -> Any:
        words: list[Any] = []
        if not _take(arguments, signature[0], words):
            refuse(*arguments)
        result = ctypes.create_string_buffer(taken.size + 16)
        if entry(given.pack(*words), result):
            fail(*struct.unpack_from("qq", result))
        return _give(signature[1], iter(taken.unpack_from(result)))

    return call


@cache
def _loader() -> Any:
    try:
        from llvmlite import binding as llvm
    except ImportError:
        raise ImportError("rectvis was built without a C compiler: pip install llvmlite") from None
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    machine = llvm.Target.from_triple(llvm.get_process_triple()).create_target_machine(jit=True)
    return llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine)


@cache
def _address(code: Code) -> int:
    with _loading:
        _loader().add_object_file(code.file)
        _loader().finalize_object()
        return _loader().get_function_address(code.symbol)


def _packing(form: Form, words_before_shape: int) -> str:
    if form[0] == "t":
        return "".join(_packing(part, words_before_shape) for part in form[1])
    if form[0] == "a":
        return "q" * (words_before_shape + form[2])
    return {"f": "d", "n": ""}.get(form[0], "q")


def _take(value: Any, form: Form, words: list[Any]) -> bool:
    if form[0] == "t":
        if not isinstance(value, tuple) or len(value) != len(form[1]):
            return False
        return all(_take(item, part, words) for item, part in zip(value, form[1], strict=True))
    if not fits(form, value):
        return False
    if form[0] == "a":
        words += id(value), value.ctypes.data, *value.shape
    elif form[0] != "n":
        words.append(bool(value) if form[0] == "b" else value)
    return True


def _give(form: Form, words: Iterator[Any]) -> Any:
    if form[0] == "t":
        items = [_give(part, words) for part in form[1]]
        return tuple_maker(*form[2:4])(*items) if len(form) > 2 else tuple(items)
    if form[0] == "a":
        block, parent, data, *shape = (next(words) for _ in range(3 + form[2]))
        return np.asarray(_Memory(block, parent, data, tuple(shape), np.dtype(form[1])))
    return None if form[0] == "n" else bool(next(words)) if form[0] == "b" else next(words)


class _Memory:
    """Keeps the data of a returned array alive."""

    def __init__(
        self, block: int, parent: int, data: int, shape: tuple[int, ...], item: np.dtype[Any]
    ) -> None:
        self.block = block
        self.drop = block and _Drop(ctypes.c_void_p.from_address(block + 8).value or 0)
        self.parent = ctypes.cast(parent, ctypes.py_object).value if parent and not block else None
        writable = bool(block) or (self.parent is not None and self.parent.flags.writeable)
        self.__array_interface__ = {
            "version": 3,
            "shape": shape,
            "typestr": item.str,
            "data": (data, not writable),
        }

    def __del__(self) -> None:
        if self.drop:
            self.drop(self.block)

"""The entry point of a kernel's machine code: `int entry(int64 *arguments, int64 *result)`.

signature.py describes the words. It returns 0, or 1 with the address and size of a pickled
exception in `result`.
"""

from __future__ import annotations

import itertools
from typing import Any, get_args, get_type_hints

import numpy as np
from llvmlite import ir
from numba import from_dtype, types
from numba.core import cgutils
from numba.np.arrayobj import populate_array

from rectvis.support.native.signature import Form, form_of

_WORD = ir.IntType(64)
_NUMBERS = {"i": types.int64, "f": types.float64, "b": types.boolean, "n": types.none}


def type_of(annotation: Any) -> Any:
    """Numba's type for an annotation."""
    form = form_of(annotation)
    if form[0] == "a":
        return types.Array(from_dtype(np.dtype(form[1])), form[2], "C")
    if form[0] != "t":
        return _NUMBERS[form[0]]
    if not hasattr(annotation, "_fields"):
        return types.Tuple([type_of(part) for part in get_args(annotation)])
    parts = get_type_hints(annotation, include_extras=True).values()
    return types.BaseTuple.from_types([type_of(part) for part in parts], annotation)


def entry_point(symbol: str, compiled: Any, result: Form) -> Any:
    """A module of LLVM code that calls what Numba has compiled."""
    context, description = compiled.target_context, compiled.fndesc
    module = context.create_module(symbol)
    kind = ir.FunctionType(ir.IntType(32), [_WORD.as_pointer()] * 2)
    entry = ir.Function(module, kind, symbol)
    builder = ir.IRBuilder(entry.append_basic_block())
    given, taken = (_Words(context, builder, row) for row in entry.args)

    status, value = context.call_conv.call_function(
        builder,
        context.declare_function(module, description),
        description.restype,
        description.argtypes,
        [given.read(kind) for kind in description.argtypes],
    )
    with builder.if_then(status.is_error, likely=False):
        exception, raised = builder.load(status.excinfoptr), _Words(context, builder, entry.args[1])
        raised.put(builder.ptrtoint(builder.extract_value(exception, 0), _WORD))
        raised.put(builder.sext(builder.extract_value(exception, 1), _WORD))
        builder.ret(kind.return_type(1))
    taken.write(value, description.restype, result)
    builder.ret(kind.return_type(0))
    return module


class _Words:
    """Emits code that reads or writes a row of words, one after another."""

    def __init__(self, context: Any, builder: Any, row: Any) -> None:
        self.context, self.builder = context, builder
        self.places = (builder.gep(row, [_WORD(place)]) for place in itertools.count())

    def get(self) -> Any:
        return self.builder.load(next(self.places))

    def put(self, word: Any) -> None:
        self.builder.store(word, next(self.places))

    def read(self, kind: Any) -> Any:
        context, builder = self.context, self.builder
        if isinstance(kind, types.BaseTuple):
            return context.make_tuple(builder, kind, [self.read(part) for part in kind])
        if kind == types.none:
            return context.get_dummy_value()
        if kind == types.float64:
            return builder.bitcast(self.get(), ir.DoubleType())
        if kind == types.boolean:
            return builder.trunc(self.get(), ir.IntType(1))
        if kind == types.int64:
            return self.get()
        array = context.make_array(kind)(context, builder)
        parent = builder.inttoptr(self.get(), array.parent.type)
        data = builder.inttoptr(self.get(), array.data.type)
        shape = [self.get() for _ in range(kind.ndim)]
        strides = [_WORD(context.get_abi_sizeof(context.get_data_type(kind.dtype)))]
        for length in shape[:0:-1]:
            strides.insert(0, builder.mul(strides[0], length))
        return populate_array(array, data, shape, strides, strides[-1], None, parent)._getvalue()

    def write(self, value: Any, kind: Any, form: Form) -> None:
        context, builder = self.context, self.builder
        if not _is_returned_as(kind, form):
            raise TypeError(f"it returns {kind}, which its annotation does not say")
        if form[0] == "t":
            for item, *rest in zip(
                cgutils.unpack_tuple(builder, value), kind, form[1], strict=True
            ):
                self.write(item, *rest)
        elif form[0] == "a":
            array = context.make_array(kind)(context, builder, value)
            for pointer in (array.meminfo, array.parent, array.data):
                self.put(builder.ptrtoint(pointer, _WORD))
            for length in cgutils.unpack_tuple(builder, array.shape):
                self.put(length)
        elif form[0] == "f":
            self.put(builder.bitcast(context.cast(builder, value, kind, types.float64), _WORD))
        elif form[0] != "n":
            self.put(context.cast(builder, value, kind, types.int64))


def _is_returned_as(kind: Any, form: Form) -> bool:
    if form[0] == "t":
        return isinstance(kind, types.BaseTuple) and len(kind) == len(form[1])
    if form[0] == "a":
        wanted = from_dtype(np.dtype(form[1])), form[2], "C"
        return isinstance(kind, types.Array) and (kind.dtype, kind.ndim, kind.layout) == wanted
    whole = types.Integer, types.Boolean
    allowed = {"i": whole, "f": (types.Float, *whole), "b": types.Boolean, "n": types.NoneType}
    return isinstance(kind, allowed[form[0]])

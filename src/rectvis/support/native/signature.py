"""What a kernel takes and gives, read from its annotations.

A form is plain data, which is stored with the machine code and read by call.c:

    ("i",), ("f",), ("b",), ("n",)            an int, a float, a bool, None
    ("a", dtype.char, dimensions)             a C-contiguous array
    ("t", forms)                              a tuple
    ("t", forms, module, name, field names)   a named tuple

Values cross into machine code as a row of 64-bit words. A number is one word. An array goes in as
its object, its data and its shape, and comes out as the same after the block that owns the data,
which is 0 if the data belongs to that object.
"""

from __future__ import annotations

import operator
from collections.abc import Iterator
from typing import Annotated, Any, get_args, get_origin, get_type_hints

import numpy as np

from rectvis.support.kernel import Function

Form = tuple[Any, ...]
Signature = tuple[Form, Form]
"""The arguments, as one tuple, and the result."""

_NUMBERS = {int: "i", float: "f", bool: "b", type(None): "n", None: "n"}
_WANTED = {"i": "an int", "f": "a float", "b": "a bool", "n": "None"}


def annotations_of(function: Function) -> tuple[list[Any], Any]:
    """Those of the arguments, and that of the result."""
    hints = get_type_hints(function, include_extras=True)
    try:
        return [hints[name] for name in _parameters(function)], hints["return"]
    except KeyError as name:
        raise TypeError(f"the kernel {function.__name__} has no annotation for {name}") from None


def signature_of(function: Function) -> Signature:
    arguments, result = annotations_of(function)
    try:
        return ("t", tuple(map(form_of, arguments))), form_of(result)
    except TypeError as error:
        raise TypeError(f"the kernel {function.__name__} {error}") from None


def form_of(annotation: Any, dimensions: int = 1) -> Form:
    origin, parts = get_origin(annotation), get_args(annotation)
    if annotation in _NUMBERS:
        return (_NUMBERS[annotation],)
    if origin is Annotated:
        return form_of(*parts)
    if origin is tuple:
        return "t", tuple(map(form_of, parts))
    if hasattr(annotation, "_fields"):
        forms = tuple(map(form_of, get_type_hints(annotation, include_extras=True).values()))
        return "t", forms, annotation.__module__, annotation.__qualname__, annotation._fields
    if parts and getattr(origin, "__name__", "") in ("ndarray", "NDArray"):
        item = (get_args(parts[-1]) or parts)[0]  # From NumPy 2.5 on, NDArray is not expanded.
        if isinstance(item, type) and issubclass(item, np.generic):
            return "a", np.dtype(item).char, dimensions
    raise TypeError(f"can take and give only numbers, typed arrays and tuples, not {annotation}")


def check(function: Function, signature: Signature, arguments: tuple[Any, ...]) -> None:
    """Raise a TypeError that names the first argument that is not as annotated."""
    names, forms = _parameters(function), signature[0][1]
    if len(arguments) != len(names):
        raise TypeError(f"{function.__name__} takes {len(names)} arguments, not {len(arguments)}")
    for name, form, value in zip(names, forms, arguments, strict=True):
        for fault in _faults(name, form, value):
            raise TypeError(f"the kernel {function.__module__}.{function.__name__}: {fault}")


def _parameters(function: Function) -> tuple[str, ...]:
    return function.__code__.co_varnames[: function.__code__.co_argcount]


def _faults(name: str, form: Form, value: Any) -> Iterator[str]:
    if form[0] == "t":
        if not isinstance(value, tuple) or len(value) != len(form[1]):
            yield f"{name} must be a tuple of {len(form[1])}, not {_described(value)}"
            return
        fields = form[4] if len(form) > 2 else range(len(value))
        for field, part, item in zip(fields, form[1], value, strict=True):
            yield from _faults(f"{name}.{field}", part, item)
    elif not fits(form, value):
        wanted = _WANTED.get(form[0]) or f"a contiguous {form[2]}-d array of {np.dtype(form[1])}"
        yield f"{name} must be {wanted}, not {_described(value)}"


def fits(form: Form, value: Any) -> bool:
    """For all but tuples."""
    if form[0] == "a":
        is_typed = isinstance(value, np.ndarray) and (value.dtype, value.ndim) == form[1:]
        return is_typed and value.flags.c_contiguous and value.flags.aligned
    if form[0] == "i":
        return isinstance(value, int | np.integer) and -(2**63) <= operator.index(value) < 2**63
    if form[0] == "f":
        return isinstance(value, float | int | np.floating | np.integer)
    return isinstance(value, bool | np.bool_) if form[0] == "b" else value is None


def _described(value: Any) -> str:
    if isinstance(value, np.ndarray):
        layout = "" if value.flags.c_contiguous and value.flags.aligned else "strided "
        return f"a {layout}{value.ndim}-d array of {value.dtype}"
    return f"a tuple of {len(value)}" if isinstance(value, tuple) else f"{value!r:.40}"

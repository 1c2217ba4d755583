"""A `Style` as JSON. Each tuple of the model is an object, without the fields that are as usual.

The keys are spelled out here, so that a change to the model cannot change the format unnoticed.
"""

from __future__ import annotations

import difflib
import math
from collections.abc import Callable, Collection, Mapping
from typing import Any, NoReturn, get_args

from rectvis.formats.colours import web_colour
from rectvis.formats.limits import LARGEST_LENGTH
from rectvis.formats.text import excerpt
from rectvis.model.arrows import arrow_parts
from rectvis.model.errors import InputError, LimitError
from rectvis.model.label import (
    DEEPEST_LABEL,
    Align,
    Cell,
    Field,
    Font,
    Frame,
    Label,
    Line,
    Record,
    Run,
    Table,
    Text,
    VerticalAlign,
    plain_text,
)
from rectvis.model.paint import Dash, Paint
from rectvis.model.style import SHAPES, Polygon, Style

Reader = Callable[[Any, str], Any]
"""From a JSON value and what a message calls it, to the model's value."""

_DEEPEST_VALUE = 4 * DEEPEST_LABEL + 16
"""Lists and objects within each other. A table in a cell is three deeper than the cell's table."""


def refuse(value: Any, what: str, wanted: str) -> NoReturn:
    raise InputError(f"{what} must be {wanted}, but is {excerpt(value)}")


def require_keys(item: Any, known: Collection[str], what: str) -> None:
    for key in item if isinstance(item, dict) else refuse(item, what, "an object"):
        if key not in known:
            close = difflib.get_close_matches(key.lower()[:50], sorted(known), 1)
            way_on = 'put it in "attributes"' if "attributes" in known else "leave it out"
            way_on = f'did you mean "{close[0]}"?' if close else way_on
            raise InputError(f"{what} has the unknown key {excerpt(key)}; {way_on}")


def read_style(item: Mapping[str, Any], what: str) -> Style:
    """From those keys of an object that are looks."""
    _require_shallow([item[key] for key in _DEEP_KEYS if key in item], what)
    return _with_plain_text(Style(**_fields(item, STYLE_KEYS, what)))


def written(value: Any) -> Any:
    if not isinstance(value, tuple):
        return value
    if not hasattr(value, "_fields"):
        return list(map(written, value))
    usual = value._field_defaults  # type: ignore[attr-defined]
    fields = zip(value._fields, value, strict=True)
    return {key: written(part) for key, part in fields if key not in usual or part != usual[key]}


def checked(wanted: str, fits: Callable[[Any], object]) -> Reader:
    return lambda value, what: value if fits(value) else refuse(value, what, wanted)


def one_of(*words: str) -> Reader:
    quoted = [f'"{word}"' for word in words]
    return checked(f"{', '.join(quoted[:-1])} or {quoted[-1]}", lambda value: value in words)


def list_of(read: Reader, least: int = 0, most: float = math.inf) -> Reader:
    def read_list(value: Any, what: str) -> tuple[Any, ...]:
        if not isinstance(value, list) or not least <= len(value) <= most:
            size = f" of {least}" if least == most else f" of {least} or more" if least else ""
            refuse(value, what, f"a list{size}")
        return tuple(read(item, f"item {i} of {what}") for i, item in enumerate(value, 1))

    return read_list


TEXT = checked("text", lambda value: isinstance(value, str))
FLAG = checked("true or false", lambda value: isinstance(value, bool))


def _number(wanted: str, least: float, most: float) -> Reader:
    fits = checked(wanted, lambda value: type(value) in (int, float) and least <= value <= most)
    return lambda value, what: float(fits(value, what))


def _whole(least: int, most: int) -> Reader:
    wanted = f"a whole number from {least} to {most:,}"
    return checked(wanted, lambda value: type(value) is int and least <= value <= most)


def _colour(value: Any, what: str) -> str:
    return (isinstance(value, str) and web_colour(value)) or refuse(value, what, "a colour")


def _fields(item: Mapping[str, Any], readers: Mapping[str, Reader], what: str) -> dict[str, Any]:
    given = [key for key in item if key in readers and item[key] is not None]
    return {key: readers[key](item[key], f'"{key}" of {what}') for key in given}


def _object(kind: Any, /, **readers: Reader) -> Reader:
    def read(value: Any, what: str) -> Any:
        require_keys(value, readers, what)
        fields = _fields(value, readers, what)
        for key in kind._fields:
            if key not in fields and key not in kind._field_defaults:
                raise InputError(f'{what} has no "{key}"')
        return kind(**fields)

    return read


def _by_key(*keys: str) -> Reader:
    """A label, or a part of one, whose kind is told by the key that it has."""

    def read(value: Any, what: str) -> Any:
        for key in keys:
            if isinstance(value, dict) and key in value:
                return _KINDS[key](value, what)
        refuse(value, what, "an object with " + " or ".join(f'"{key}"' for key in keys))

    return read


def _paint(value: Any, what: str) -> Paint:
    paint: Paint = _PAINT(value, what)
    count = len(paint.colours)
    if paint.kind in ("linear", "radial") and count != 2:
        raise InputError(f"{what} is a gradient, which must have two colours")
    needs_shares = paint.shares or paint.kind in ("striped", "wedged", "segments")
    if needs_shares and (len(paint.shares) != count or abs(sum(paint.shares) - 1) > 1e-3):
        raise InputError(f'{what} must have a share for each colour in "shares", 1 in all')
    return paint


def _table(value: Any, what: str) -> Table:
    table: Table = _TABLE(value, what)
    rows, columns = ({cell[axis] for cell in table.cells} for axis in (1, 2))
    open_cells: list[Cell] = []
    for number, cell in enumerate(table.cells, 1):
        right = cell.column + cell.column_span
        if cell.row + cell.row_span > len(rows) or right > len(columns):
            raise InputError(f"cell {number} of {what} takes a row or column where no cell starts")
        if number > 1 and cell[1:3] <= table.cells[number - 2][1:3]:
            raise InputError(f"cell {number} of {what} is not in reading order")
        open_cells = [
            one
            for one in open_cells
            if one.row + one.row_span > cell.row + (one.column + one.column_span <= cell.column)
        ]
        if any(
            one.column < right and cell.column < one.column + one.column_span for one in open_cells
        ):
            raise InputError(f"cell {number} of {what} overlaps another")
        open_cells.append(cell)
    return table


def _further_label(value: Any, what: str) -> Style:
    require_keys(value, STYLE_KEYS.keys() - _FURTHER_LABELS, what)
    return read_style(value, what)


def _with_plain_text(style: Style) -> Style:
    rich: Label | None = style.rich_label
    return style._replace(label=plain_text(rich)) if rich and style.label is None else style


def _require_shallow(level: list[Any], what: str) -> None:
    for _ in range(_DEEPEST_VALUE):
        level = [
            inner
            for item in level
            if isinstance(item, list | dict)
            for inner in (item.values() if isinstance(item, dict) else item)
        ]
        if not level:
            return
    raise LimitError(
        f"the label of {what} has more than {DEEPEST_LABEL} levels, which is the limit"
    )


_LENGTH = _number("a length in points", math.ulp(0), LARGEST_LENGTH)
_GAP = _number("a length in points, or 0", 0, LARGEST_LENGTH)
_ANGLE = _number("an angle in degrees", -360, 360)
_FACTOR = _number("a number from -100 to 100", -100, 100)
_PLACE, _SPAN = _whole(0, 10**6), _whole(1, 10**6)
_FONT, _DASH = one_of(*get_args(Font)), one_of(*get_args(Dash))
_ALIGN, _VERTICAL_ALIGN = one_of(*get_args(Align)), one_of(*get_args(VerticalAlign))
_HEAD = checked("an arrowhead of Graphviz", lambda v: isinstance(v, str) and arrow_parts(v))
_PAINT = _object(
    Paint,
    kind=one_of("linear", "radial", "striped", "wedged", "parallel", "segments"),
    colours=list_of(_colour, 2),
    shares=list_of(_number("a number from 0 to 1", 0, 1 + 1e-9)),
    angle=_ANGLE,
)
_RUN = _object(
    Run,
    **dict.fromkeys(["bold", "italic", "underline", "overline", "strike"], FLAG),
    text=checked("text of one line", lambda value: isinstance(value, str) and "\n" not in value),
    script=one_of("sub", "sup"),
    colour=_colour,
    size=_LENGTH,
    font=_FONT,
)
#: What a `Frame` and a `Style` both have.
_OF_AREAS = {
    **dict.fromkeys(["link", "link_target", "tooltip"], TEXT),
    **dict.fromkeys(["rounded", "fixed_size", "invisible"], FLAG),
    **dict.fromkeys(["width", "height"], _LENGTH),
    **dict.fromkeys(["stroke", "fill"], _colour),
    "dash": _DASH, "paint": _paint, "align": _ALIGN, "vertical_align": _VERTICAL_ALIGN,
}  # fmt: skip
_SIDES = checked('some of "ltrb"', lambda v: isinstance(v, str) and set(v) <= set("ltrb"))
_FRAME = _object(Frame, **_OF_AREAS, border=_GAP, sides=_SIDES, port=TEXT)
_CELL = _object(
    Cell,
    **dict.fromkeys(["spread", "rule_right", "rule_below"], FLAG),
    content=_by_key("lines", "cells"),
    row=_PLACE,
    column=_PLACE,
    row_span=_SPAN,
    column_span=_SPAN,
    frame=_FRAME,
    padding=_GAP,
)
_TABLE = _object(Table, cells=list_of(_CELL, 1), frame=_FRAME, spacing=_GAP)
_LINES = _object(Text, lines=list_of(_object(Line, runs=list_of(_RUN), align=_ALIGN)))
_KINDS: dict[str, Reader] = {
    "lines": _LINES,
    "text": _object(Field, text=_LINES, port=TEXT),
    "parts": _object(Record, parts=list_of(_by_key("text", "parts"), 1), stacked=FLAG),
    "cells": _table,
}
_FURTHER_LABELS = "outside_label", "source_label", "target_label"
_DEEP_KEYS = "rich_label", *_FURTHER_LABELS
STYLE_KEYS: dict[str, Reader] = {
    **_OF_AREAS,
    **dict.fromkeys(["font_size", "line_width"], _LENGTH),
    **dict.fromkeys(["source_arrow", "target_arrow", "bold", "italic"], FLAG),
    **dict.fromkeys(["regular", "diagonals", "tapered"], FLAG),
    **dict.fromkeys(["source_head", "target_head"], _HEAD),
    **dict.fromkeys(_FURTHER_LABELS, _further_label),
    "label": TEXT,
    "rich_label": _by_key("lines", "parts", "cells"),
    "text_colour": _colour,
    "font": _FONT,
    "shape": checked("a shape of Graphviz", lambda v: isinstance(v, str) and v in SHAPES),
    "polygon": _object(Polygon, sides=_whole(3, 120), skew=_FACTOR, distortion=_FACTOR),
    "orientation": _ANGLE,
    "peripheries": _whole(0, 20),
    "margin": list_of(_GAP, 2, 2),
    "arrow_size": _number("a number above 0, up to 100", math.ulp(0), 100),
}

"""Backslash escapes and character entities, and how a fault in a label is reported."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import NoReturn

from rectvis.model.errors import InputError, LimitError
from rectvis.model.label import DEEPEST_LABEL, Align, Line, Run, Text

_MOST_INSERTED = 1_000_000
_ESCAPE = re.compile(r"\\(.)", re.DOTALL)
_PIECE = re.compile(r"\\.?|\n|[^\\\n]+", re.DOTALL)
_LINE_ENDS: dict[str, Align] = {"\n": "centre", "\\n": "centre", "\\l": "left", "\\r": "right"}
_ENTITY = re.compile(r"&(?:#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|\w{2,31});")
_COMMON_ENTITIES = {"&amp;": "&", "&lt;": "<", "&gt;": ">", "&quot;": '"', "&nbsp;": "\xa0"}


def with_names(text: str, names: Mapping[str, str]) -> str:
    """`names` holds what the escapes for an object's names stand for, such as N for a node's."""
    if "\\" not in text:
        return text
    if sum(text.count(f"\\{key}") * len(name) for key, name in names.items()) > _MOST_INSERTED:
        raise LimitError(f"escapes would add more than {_MOST_INSERTED:,} characters to one text")
    return _ESCAPE.sub(lambda escape: names.get(escape[1], escape[0]), text)


def escaped_text(label: str, names: Mapping[str, str]) -> Text:
    r"""A quoted label of DOT. `\n`, `\l` and `\r` end a line and align it."""
    lines, line = [], ""
    for piece in _PIECE.findall(with_names(label, names)):
        if piece in _LINE_ENDS:
            lines.append(_line(line, _LINE_ENDS[piece]))
            line = ""
        else:
            line += piece.removeprefix("\\")
    return Text((*lines, _line(line, "centre")) if line else tuple(lines))


def without_entities(text: str) -> str:
    """Only whole entities count, so the text `R&D&copy` stays as it is."""
    return _ENTITY.sub(_character, text) if "&" in text else text


def fail(label: str, place: int, problem: str) -> NoReturn:
    line, column = label.count("\n", 0, place) + 1, place - label.rfind("\n", 0, place)
    where = f"line {line}, character {column}" if "\n" in label else f"character {column}"
    found = repr(label[place : place + 20]) if place < len(label) else "its end"
    raise InputError(f"{problem}, at {where} ({found})")


def require_depth(depth: int) -> None:
    if depth > DEEPEST_LABEL:
        raise LimitError(
            f"there are more than {DEEPEST_LABEL} levels of nesting, which is the limit"
        )


def _line(text: str, align: Align) -> Line:
    return Line((Run(without_entities(text).replace("\n", " ")),) if text else (), align)


def _character(entity: re.Match[str]) -> str:
    if entity[0] in _COMMON_ENTITIES:
        return _COMMON_ENTITIES[entity[0]]
    import html.entities

    known = entity[0][1] == "#" or entity[0][1:] in html.entities.html5
    return html.unescape(entity[0]) if known else entity[0]

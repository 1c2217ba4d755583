"""DOT's three kinds of label, as plain text."""

from __future__ import annotations

import re
from collections.abc import Mapping

from rectvis.formats.dot.syntax import Html
from rectvis.formats.markup import html_text, without_entities

_ESCAPE = re.compile(r"\\(.)", re.DOTALL)
_RECORD_TOKEN = re.compile(r"\\.|<(?:\\.|[^\\<>])*+>|.", re.DOTALL)


def label_text(label: str, names: Mapping[str, str]) -> str:
    """`names` holds what the escapes for the object's names stand for, such as N for a node's."""
    if isinstance(label, Html):
        return html_text(with_names(label, {k: _as_html(name) for k, name in names.items()}))
    return _plain_text(with_names(label, names))


def with_names(text: str, names: Mapping[str, str]) -> str:
    if "\\" not in text:
        return text
    return _ESCAPE.sub(lambda escape: names.get(escape[1], escape[0]), text)


def _as_html(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def _plain_text(label: str) -> str:
    if "\\" in label:
        label = _ESCAPE.sub(lambda escape: "\n" if escape[1] in "nlr" else escape[1], label)
    # These escapes end a line rather than begin one.
    return without_entities(label.removesuffix("\n"))


def record_text(label: str, stacked: bool) -> str:
    """Fields that lie side by side share a line; braces turn the direction, and start lines."""
    parts, depth = [], int(stacked)  # Until the end, "\1" parts lines and "\2" fields.
    for token in _RECORD_TOKEN.findall(label.replace("\n", " ")):
        if token in ("{", "}"):
            depth += 1 if token == "{" else -1
            parts.append("\1")
        elif token == "|":
            parts.append("\1" if depth % 2 else "\2")
        elif token[0] != "<":
            parts.append(token)
    rows = []
    for row in "".join(parts).split("\1"):
        fields = [_plain_text(re.sub(" +", " ", field).strip()) for field in row.split("\2")]
        rows.append(" | ".join(filter(None, map(str.strip, fields))))
    return re.sub(r" ?\n ?", "\n", "\n".join(filter(None, rows)))

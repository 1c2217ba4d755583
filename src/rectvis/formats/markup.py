"""The text of the HTML that Graphviz and yEd allow in labels. Nothing here is trusted as markup."""

from __future__ import annotations

import html.entities
import re

_TAG = re.compile(r"<!--[^>]*+>|<\s*+(/?\w*+)[^<>]*+>")
_ENTITY = re.compile(r"&(?:#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|\w{2,31});")
_ENDS_LINE = {"br", "hr", "/tr", "/p", "/div", "/li", "table", "/table", "/h1", "/h2", "/h3"}


def html_text(markup: str) -> str:
    """A row of a table becomes a line, with bars between its cells."""

    def separator(tag: re.Match[str]) -> str:
        name = (tag[1] or "").lower()
        return "\n" if name in _ENDS_LINE else "\t" if name in ("/td", "/th") else ""

    text = _TAG.sub(separator, re.sub(r"[ \t\n]+", " ", markup))
    rows = ([" ".join(cell.split()) for cell in row.split("\t")] for row in text.split("\n"))
    return without_entities("\n".join(filter(None, (" | ".join(filter(None, r)) for r in rows))))


def without_entities(text: str) -> str:
    """Only whole entities count, so the text `R&D&copy` stays as it is."""
    return _ENTITY.sub(_character, text) if "&" in text else text


def _character(entity: re.Match[str]) -> str:
    known = entity[0][1] == "#" or entity[0][1:] in html.entities.html5
    return html.unescape(entity[0]) if known else entity[0]

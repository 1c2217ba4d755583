"""The labels of DOT's record shapes: `<port> text | { turned | fields }`."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from rectvis.model.label import Cell, Field, Frame, Record, Table, Text
from rectvis.text.markup.escapes import fail, require_depth

_TOKEN = re.compile(r"\\.?|[{}|<>]|[^\\{}|<>]+", re.DOTALL)
#: In an HTML label a tag is text, and so is a whole table.
_HTML_TOKEN = re.compile(r"<[^<>]*+>|\\.?|[{}|<]|[^\\{}|<]+", re.DOTALL)
_TABLE_TAG = re.compile(r"<(/?)table\b", re.IGNORECASE)
_CONTROL = re.compile("[\0-\x1f]")
_BLANK = re.compile("[\0- ]+")
_FIELD_PADDING = 4.0

ContentOf = Callable[[str], Text | Table]


def parse_record(label: str, stacked: bool, content_of: ContentOf, html: bool) -> Record | Table:
    """`content_of` reads one field. A record with a table in a field becomes a table."""
    return _Parser(label, content_of, html).parts(stacked, None, 0)


class _Parser:
    def __init__(self, label: str, content_of: ContentOf, html: bool) -> None:
        self.label, self.content_of, self.html = label, content_of, html
        self.tokens = (_HTML_TOKEN if html else _TOKEN).finditer(label)
        self.token, self.place = "", 0
        self.advance()

    def advance(self) -> None:
        match = next(self.tokens, None)
        self.token, self.place = (match[0], match.start()) if match else ("", len(self.label))

    def parts(self, stacked: bool, opened_at: int | None, depth: int) -> Record | Table:
        """Like Graphviz, this takes a `}` that closes nothing for the end of the label."""
        require_depth(depth)
        parts = [self.part(stacked, depth)]
        while self.token == "|":
            self.advance()
            parts.append(self.part(stacked, depth))
        if opened_at is not None and self.token != "}":
            fail(self.label, opened_at, "a { is never closed")
        fields = [part for part in parts if not isinstance(part, Table)]
        return (
            Record(tuple(fields), stacked) if len(fields) == len(parts) else _table(parts, stacked)
        )

    def part(self, stacked: bool, depth: int) -> Field | Record | Table:
        spaces = []
        while self.token == "\\ " or _BLANK.fullmatch(self.token):
            spaces.append(self.token)
            self.advance()
        if self.token != "{":
            return self.field(spaces)
        opened_at = self.place
        self.advance()
        inner = self.parts(not stacked, opened_at, depth + 1)
        self.advance()
        while self.token in ("\\l", "\\n", "\\r", "\\ ") or _BLANK.fullmatch(self.token):
            self.advance()
        if self.token not in ("|", "}", ""):
            fail(self.label, self.place, "a | must come between a } and what follows it")
        return inner

    def field(self, pieces: list[str]) -> Field | Table:
        """`pieces` are its tokens so far."""
        port, open_tables = None, 0
        while self.token and (open_tables > 0 or self.token not in ("|", "}")):
            if self.html and (tag := _TABLE_TAG.match(self.token)):
                open_tables += -1 if tag[1] else 1
            if self.token == "{" and open_tables <= 0:
                fail(self.label, self.place, r"a { must begin a field; write \{ to show one")
            if self.html or self.token not in ("<", ">"):
                pieces.append(self.token)
            elif self.token == "<" and port is None:
                port = self.port()
            else:
                problem = f"a field has one port, in < and >; write \\{self.token} to show one"
                fail(self.label, self.place, problem)
            self.advance()
        if self.html:
            content = self.content_of("".join(map(_unescaped, pieces)).strip())
        else:
            content = self.content_of(_squeezed(pieces))
        return content if isinstance(content, Table) else Field(content, port or None)

    def port(self) -> str:
        opened_at, pieces = self.place, []
        self.advance()
        while self.token != ">":
            if self.token in ("", "<", "{", "}", "|"):
                fail(self.label, opened_at, r"a < is never closed; write \< to show one")
            pieces.append(self.token)
            self.advance()
        return _squeezed(pieces)


def _unescaped(piece: str) -> str:
    return piece[1] if piece in ("\\{", "\\}", "\\|") else piece


def _squeezed(pieces: list[str]) -> str:
    """Spaces count once between words and not at the ends, unless they are escaped."""
    hard_space = "\0"
    text = "".join(
        hard_space if piece == "\\ " else _CONTROL.sub("", _unescaped(piece)) for piece in pieces
    )
    return re.sub(" +", " ", text).strip(" ").replace(hard_space, " ")


def _table(parts: Sequence[Field | Record | Table], stacked: bool) -> Table:
    if len(parts) == 1 and isinstance(parts[0], Table):
        return parts[0]
    cells = []
    for place, part in enumerate(parts):
        if isinstance(part, Field):
            cell = Cell(part.text, 0, 0, padding=_FIELD_PADDING, spread=True)
        else:
            inner = _table(part.parts, part.stacked) if isinstance(part, Record) else part
            cell = Cell(inner, 0, 0, padding=0.0)
        ruled = place < len(parts) - 1
        if stacked:
            cell = cell._replace(row=place, rule_below=ruled)
        else:
            cell = cell._replace(column=place, rule_right=ruled)
        cells.append(cell._replace(frame=Frame(border=0.0)))
    return Table(tuple(cells), Frame(border=0.0), spacing=0.0)

"""What the HTML of DOT and that of other programs share: tags, fonts, lines and grids of cells."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from rectvis.model.label import Align, Cell, Line, Run, VerticalAlign
from rectvis.text.markup.escapes import without_entities
from rectvis.text.markup.faces import face_of

ALIGN: dict[str, Align] = {"left": "left", "center": "centre", "right": "right"}
VERTICAL_ALIGN: dict[str, VerticalAlign] = {"top": "top", "middle": "middle", "bottom": "bottom"}
#: By tag: what it changes in a `Run`.
EMPHASIS: dict[str, dict[str, Any]] = {
    "b": {"bold": True},
    "i": {"italic": True},
    "u": {"underline": True},
    "o": {"overline": True},
    "s": {"strike": True},
    "sub": {"script": "sub"},
    "sup": {"script": "sup"},
}
LARGEST_SPAN = 65_535

_TOKEN = re.compile(
    r"""<!--.*?(?:-->|\Z) | <!\[CDATA\[ (?P<literal>.*?) (?:\]\]>|\Z) | <[!?][^<>]*+>
      | <(?P<name>/?[A-Za-z][\w:-]*+) (?P<rest>(?:[^<>"']|"[^"<]*+"|'[^'<]*+')*+) >
      | (?P<text>[^<]++|<)""",
    re.VERBOSE | re.DOTALL,
)
_ATTRIBUTE = re.compile(r"""([\w:-]++)(?:\s*+=\s*+(?:"([^"]*+)"|'([^']*+)'|([^\s"'/]++)))?""")
_NUMBER = re.compile(r"\s*(\d{1,9}(?:\.\d*)?|\.\d+)")


class Tag(NamedTuple):
    """A tag, or the text between two."""

    name: str  #: in lower case, with "/" before it if it closes an element; "" for text
    place: int
    attributes: dict[str, str]  #: by name in lower case
    text: str = ""  #: with its entities still in it


def tags(markup: str) -> Iterator[Tag]:
    """`<x/>` comes as `<x>` and `</x>`. Comments are left out."""
    for match in _TOKEN.finditer(markup):
        if match["text"]:
            yield Tag("", match.start(), {}, match["text"])
        elif match["literal"]:
            yield Tag(
                "", match.start(), {}, match["literal"].replace("&", "&amp;").replace("<", "&lt;")
            )
        elif match["name"]:
            name, pairs = match["name"].lower(), _ATTRIBUTE.findall(match["rest"])
            attributes = {key.lower(): without_entities("".join(value)) for key, *value in pairs}
            yield Tag(name, match.start(), attributes)
            if match["rest"].endswith("/"):
                yield Tag(f"/{name}", match.start(), {})


def number_in(given: Mapping[str, str], key: str, largest: float, default: float) -> float:
    """As in Graphviz, what follows the digits is left out, and a value out of range is ignored."""
    digits = _NUMBER.match(given[key]) if key in given else None
    return float(digits[1]) if digits and float(digits[1]) <= largest else default


def in_face(run: Run, name: str) -> Run:
    font, bold, italic = face_of(name)
    return run._replace(font=font, bold=run.bold or bold, italic=run.italic or italic)


def line_of(runs: Sequence[Run], align: Align) -> Line:
    """Neighbours in the same font are joined."""
    joined: list[Run] = []
    for run in runs:
        if joined and joined[-1][1:] == run[1:]:
            joined[-1] = run._replace(text=joined[-1].text + run.text)
        elif run.text:
            joined.append(run)
    return Line(tuple(joined), align)


def placed(rows: Sequence[Sequence[Cell]]) -> tuple[Cell, ...]:
    """Give each cell the first place in its row that is free of cells from the rows above.

    Columns in which no cell starts are left out, so a span costs nothing however large it is.
    """
    cells: list[Cell] = []
    hanging: list[Cell] = []
    for row, own in enumerate(rows):
        hanging = [cell for cell in hanging if cell.row + cell.row_span > row]
        ahead = sorted(hanging, key=lambda cell: -cell.column)
        column = 0
        for cell in own:
            while ahead and ahead[-1].column < column + cell.column_span:
                above = ahead.pop()
                column = max(column, above.column + above.column_span)
            row_span = min(cell.row_span, len(rows) - row)
            cells.append(cell._replace(row=row, column=column, row_span=row_span))
            hanging.append(cells[-1])
            column += cell.column_span
    starts = sorted({cell.column for cell in cells})
    for place, cell in enumerate(cells):
        first, end = (bisect_left(starts, c) for c in (cell.column, cell.column + cell.column_span))
        cells[place] = cell._replace(column=first, column_span=end - first)
    return tuple(cells)

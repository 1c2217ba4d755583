"""HTML as editors and people write it in labels. Any text is taken; unknown tags are left out."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping

from rectvis.model.label import Align, Cell, Frame, Line, Run, Table, Text
from rectvis.text.markup.escapes import require_depth, without_entities
from rectvis.text.markup.tags import (
    ALIGN,
    EMPHASIS,
    LARGEST_SPAN,
    Tag,
    in_face,
    line_of,
    number_in,
    placed,
    tags,
)

_SYNONYMS = {"strong": "b", "em": "i", "cite": "i", "var": "i", "ins": "u", "del": "s",
             "strike": "s", "th": "b", **{f"h{level}": "b" for level in range(1, 7)}}  # fmt: skip
_MONOSPACE = {"code", "tt", "kbd", "samp", "pre"}
_BLOCKS = {"p", "div", "li", "ul", "ol", "center", "pre", *(f"h{level}" for level in range(1, 7))}
_UNSHOWN = {"head", "script", "style", "title"}
_ENDS_CELL = {"td", "th", "tr", "/td", "/th", "/tr", "/table"}
_POINTS_OF_SIZE = {"1": 8.0, "2": 10.0, "3": 12.0, "4": 14.0, "5": 18.0, "6": 24.0, "7": 36.0}
_LARGEST = 255  # points, of a font, a border or a gap
_SPACE = re.compile("[ \t\n\r\f]+")
_BARE = Frame(border=0.0)

ColourOf = Callable[[str], str | None]


def parse_web(markup: str, colour_of: ColourOf, align: Align = "centre") -> Text | Table:
    """`colour_of` is asked for each colour that is given. Lines have `align` unless they say."""
    return _Parser(markup, colour_of).flow(Run(""), align, 0)


class _Flow:
    """Lines, tables and rules, one below the other."""

    def __init__(self) -> None:
        self.blocks: list[Cell] = []
        self.lines: list[Line] = []
        self.runs: list[Run] = []

    def write(self, text: str, font: Run) -> None:
        text = _SPACE.sub(" ", text)
        if not self.runs or self.runs[-1].text.endswith(" "):
            text = text.lstrip(" ")
        if text:
            self.runs.append(font._replace(text=without_entities(text).replace("\n", " ")))

    def end_line(self, align: Align, even_if_empty: bool = False) -> None:
        if self.runs:
            self.runs[-1] = self.runs[-1]._replace(text=self.runs[-1].text.rstrip(" "))
        if self.runs or even_if_empty:
            self.lines.append(line_of(self.runs, align))
        self.runs = []

    def end_text(self, align: Align) -> None:
        self.end_line(align)
        if self.lines:
            self.add(Text(tuple(self.lines)))
        self.lines = []

    def add(self, block: Text | Table) -> None:
        self.blocks.append(Cell(block, len(self.blocks), 0, frame=_BARE, spread=True))

    def whole(self) -> Text | Table:
        if len(self.blocks) <= 1:
            return self.blocks[0].content if self.blocks else Text(())
        return Table((*self.blocks[:-1], self.blocks[-1]._replace(rule_below=False)), _BARE, 0.0)


class _Parser:
    def __init__(self, markup: str, colour_of: ColourOf) -> None:
        self.tags, self.colour_of = tags(markup), colour_of
        self.tag: Tag | None = next(self.tags, None)

    def advance(self) -> None:
        self.tag = next(self.tags, None)

    def flow(self, font: Run, align: Align, depth: int) -> Text | Table:
        """To the end, or within a table to the end of the cell."""
        flow, open_elements = _Flow(), [("", font, align)]
        while (tag := self.tag) and not (depth and tag.name in _ENDS_CELL):
            self.advance()
            _, font, align = open_elements[-1]
            if tag.name.lstrip("/") in _BLOCKS:
                flow.end_line(align)
            if not tag.name:
                flow.write(tag.text, font)
            elif tag.name == "br":
                flow.end_line(align, even_if_empty=True)
            elif tag.name == "hr":
                flow.end_text(align)
                flow.blocks[-1:] = [cell._replace(rule_below=True) for cell in flow.blocks[-1:]]
            elif tag.name == "table":
                flow.end_text(align)
                if table := self.table(tag, font, depth + 1):
                    flow.add(table)
            elif tag.name in _UNSHOWN:
                while self.tag and self.tag.name not in (f"/{tag.name}", "body"):
                    self.advance()
            elif tag.name.startswith("/"):
                names = [name for name, _, _ in open_elements[-_LARGEST:]]
                if tag.name[1:] in names:
                    del open_elements[-1 - names[::-1].index(tag.name[1:]) :]
            else:
                open_elements.append((tag.name, *self.styled(tag, font, align)))
                flow.write("• " if tag.name == "li" else "", font)
        flow.end_text(open_elements[-1][2])
        return flow.whole()

    def styled(self, tag: Tag, font: Run, align: Align) -> tuple[Run, Align]:
        given = _with_css(tag.attributes)
        font = font._replace(**EMPHASIS.get(_SYNONYMS.get(tag.name, tag.name), {}))
        if (
            face := given.get("face")
            or given.get("font-family")
            or ("mono" * (tag.name in _MONOSPACE))
        ):
            font = in_face(font, face)
        decoration = given.get("text-decoration", "")
        size = _POINTS_OF_SIZE.get(given.get("size", ""))
        if given.get("font-size", "").endswith(("pt", "px")):
            size = number_in(given, "font-size", _LARGEST, 0.0)
        font = font._replace(
            bold=font.bold or given.get("font-weight") in ("bold", "bolder", "600", "700", "800"),
            italic=font.italic or given.get("font-style") in ("italic", "oblique"),
            underline=font.underline or "underline" in decoration,
            strike=font.strike or "line-through" in decoration,
            colour=self.colour(given, "color") or font.colour,
            size=size or font.size,
        )
        side = (
            "center" if tag.name == "center" else given.get("text-align") or given.get("align", "")
        )
        return font, ALIGN.get(side.lower(), align)

    def colour(self, given: Mapping[str, str], *keys: str) -> str | None:
        return next((self.colour_of(given[key]) for key in keys if given.get(key)), None)

    def table(self, opener: Tag, font: Run, depth: int) -> Table | None:
        require_depth(depth)
        given = _with_css(opener.attributes)
        border = number_in(given, "border", _LARGEST, 0.0)
        padding = number_in(given, "cellpadding", _LARGEST, 2.0)
        rows: list[list[Cell]] = [[]]
        while (tag := self.tag) and tag.name != "/table":
            if tag.text.strip():  # Text that lacks its <td>.
                tag = Tag("td", tag.place, {})
            else:
                self.advance()
            if tag.name == "tr":
                rows.append([])
            elif tag.name in ("td", "th"):
                rows[-1].append(
                    self.cell(tag, font, min(border, 1.0), depth)._replace(padding=padding)
                )
        self.advance()
        cells = placed([row for row in rows if row])
        frame = Frame(border, fill=self.colour(given, "bgcolor", "background-color"))
        return (
            Table(cells, frame, number_in(given, "cellspacing", _LARGEST, 2.0)) if cells else None
        )

    def cell(self, opener: Tag, font: Run, border: float, depth: int) -> Cell:
        given = _with_css(opener.attributes)
        font, align = self.styled(opener, font, "centre" if opener.name == "th" else "left")
        rows, columns = (
            int(number_in(given, key, LARGEST_SPAN, 1)) or 1 for key in ("rowspan", "colspan")
        )
        frame = Frame(border, fill=self.colour(given, "bgcolor", "background-color"))
        return Cell(self.flow(font, align, depth), 0, 0, rows, columns, frame, spread=True)


def _with_css(attributes: Mapping[str, str]) -> dict[str, str]:
    rules = (rule.partition(":") for rule in attributes.get("style", "").lower().split(";"))
    return {**attributes, **{key.strip(): value.strip() for key, _, value in rules if value}}

"""The HTML-like labels of DOT: styled text, or a table.

This takes what Graphviz takes, and a little more where the meaning is plain: an `&` that begins
no entity, `<br>` without its slash, empty font elements, and space round a table in a font.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import NoReturn, Protocol

from rectvis.model.label import Align, Cell, Frame, Line, Run, Table, Text
from rectvis.model.paint import Paint
from rectvis.text.markup.escapes import fail, require_depth, with_names, without_entities
from rectvis.text.markup.tags import (
    ALIGN,
    EMPHASIS,
    LARGEST_SPAN,
    VERTICAL_ALIGN,
    Tag,
    in_face,
    line_of,
    number_in,
    placed,
    tags,
)

_END = "the end"
_EMPTY_ELEMENTS = "br", "hr", "vr", "img"
_UNPRINTED = re.compile("[\0-\x1f]")
# The largest values that Graphviz takes, in points.
_LARGEST_BORDER, _LARGEST_SPACING, _LARGEST_SIZE = 255, 127, 65_535


class Owner(Protocol):
    """The vertex, edge or graph whose label is read."""

    @property
    def names(self) -> Mapping[str, str]: ...
    def colour_of(self, value: str) -> str | None: ...
    def fill_of(self, value: str, style: str, angle: str) -> tuple[str | None, Paint | None]: ...
    def ignore(self, feature: str) -> None: ...


def parse_html(markup: str, owner: Owner) -> Text | Table:
    return _Parser(markup, owner).content(_END, Run(""), "centre", None, 0)


class _Parser:
    def __init__(self, markup: str, owner: Owner) -> None:
        self.markup, self.owner = markup, owner
        needless = [f"/{name}" for name in _EMPTY_ELEMENTS]
        self.tags = (tag for tag in tags(markup) if tag.name not in needless)

    def next(self) -> Tag:
        return next(self.tags, None) or Tag(_END, len(self.markup), {})

    def next_tag(self) -> Tag:
        """Between the elements of a table. Graphviz too leaves out any text there."""
        while not (tag := self.next()).name:
            if tag.text.strip():
                self.owner.ignore("text that is in a table but in none of its cells")
        return tag

    def unexpected(self, tag: Tag, wanted: str) -> NoReturn:
        found = _END if tag.name == _END else f"<{tag.name}>" if tag.name else "text"
        fail(self.markup, tag.place, f"expected {wanted}, but found {found}")

    def content(
        self, closer: str, font: Run, align: Align, stroke: str | None, depth: int
    ) -> Text | Table:
        """Up to the tag `closer`. Lines have `align`, and tables `stroke`, unless they say."""
        open_elements = [(closer, font)]
        lines: list[Line] = []
        runs: list[Run] = []
        table = None
        while open_elements:
            tag, (closer, font) = self.next(), open_elements[-1]
            if tag.name == closer:
                open_elements.pop()
            elif tag.name in EMPHASIS or tag.name == "font":
                open_elements.append((f"/{tag.name}", self.font(tag, font)))
            elif table is not None and (tag.name or tag.text.strip()):
                self.unexpected(tag, "nothing more after a table")
            elif tag.name == "table":
                if lines or any(run.text.strip() for run in runs):
                    fail(self.markup, tag.place, "text and a table need a cell each")
                table = self.table(tag, font, stroke, depth + 1)
            elif tag.name == "br":
                own = tag.attributes.get("align", "").lower()
                lines.append(line_of(runs, ALIGN.get(own, align)))
                runs = []
            elif tag.name == "img":
                self.owner.ignore("images")
            elif not tag.name and tag.text != "<":
                runs.append(font._replace(text=self.text(tag.text)))
            else:
                wanted = closer if closer == _END else f"<{closer}>"
                self.unexpected(tag, f"text, a font, <br/>, <table> or {wanted}")
        last = line_of(runs, align)
        if any(run.text.strip(" ") for run in last.runs) or (last.runs and not lines):
            lines.append(last)
        return table or Text(tuple(lines))

    def text(self, text: str) -> str:
        return _UNPRINTED.sub("", with_names(without_entities(text), self.owner.names))

    def font(self, tag: Tag, font: Run) -> Run:
        if tag.name in EMPHASIS:
            return font._replace(**EMPHASIS[tag.name])
        given = tag.attributes
        if given.get("face"):
            font = in_face(font, given["face"])
        return font._replace(
            colour=self.owner.colour_of(given.get("color", "")) or font.colour,
            size=number_in(given, "point-size", _LARGEST_BORDER, 0.0) or font.size,
        )

    def table(self, opener: Tag, font: Run, stroke: str | None, depth: int) -> Table:
        require_depth(depth)
        given = opener.attributes
        frame = self.frame(given, 1.0, stroke)
        rows: list[list[Cell]] = []
        ruled: set[int] = set()  # Rows with a rule above them.
        while (tag := self.next_tag()).name != "/table" or not rows:
            if tag.name in ("tr", "th"):
                rows.append(self.row(given, frame, font, depth))
            elif tag.name == "hr" and rows:
                ruled.add(len(rows))
            else:
                self.unexpected(tag, "<tr> or </table>" if rows else "<tr>")
        if given.get("rows") == "*":
            ruled.update(range(len(rows)))
        cells = placed(rows)
        columns = max(cell.column + cell.column_span for cell in cells)
        ruled.discard(len(rows))
        cells = tuple(
            cell._replace(
                rule_below=cell.row + cell.row_span in ruled,
                rule_right=cell.rule_right and cell.column + cell.column_span < columns,
            )
            for cell in cells
        )
        return Table(cells, frame, number_in(given, "cellspacing", _LARGEST_SPACING, 2.0))

    def row(self, table: Mapping[str, str], frame: Frame, font: Run, depth: int) -> list[Cell]:
        cells: list[Cell] = []
        while (tag := self.next_tag()).name not in ("/tr", "/th") or not cells:
            if tag.name == "td":
                cells.append(self.cell(tag.attributes, table, frame, font, depth))
            elif tag.name == "vr" and cells:
                cells[-1] = cells[-1]._replace(rule_right=True)
            else:
                self.unexpected(tag, "<td> or </tr>" if cells else "<td>")
        return cells

    def cell(
        self,
        given: Mapping[str, str],
        table: Mapping[str, str],
        outer: Frame,
        font: Run,
        depth: int,
    ) -> Cell:
        border = number_in(table, "cellborder", _LARGEST_BORDER, outer.border)
        padding = number_in(table, "cellpadding", _LARGEST_BORDER, 2.0)
        frame = self.frame(given, border, outer.stroke)
        align = ALIGN.get(given.get("balign", "").lower(), "centre")
        return Cell(
            self.content("/td", font, align, frame.stroke, depth),
            row=0,
            column=0,
            row_span=int(number_in(given, "rowspan", LARGEST_SPAN, 1)) or 1,
            column_span=int(number_in(given, "colspan", LARGEST_SPAN, 1)) or 1,
            frame=frame,
            padding=number_in(given, "cellpadding", _LARGEST_BORDER, padding),
            spread=given.get("align", "").lower() == "text",
            rule_right=table.get("columns") == "*",
        )

    def frame(self, given: Mapping[str, str], border: float, stroke: str | None) -> Frame:
        if not given:
            return Frame(border, stroke=stroke)

        def named(*keys: str) -> str | None:
            value = next(filter(None, map(given.get, keys)), None)
            return value and with_names(value, self.owner.names)

        style, sides = given.get("style", "").lower(), given.get("sides", "").lower()
        angle = given.get("gradientangle", "")
        fill, paint = self.owner.fill_of(given.get("bgcolor", ""), style, angle)
        return Frame(
            border=number_in(given, "border", _LARGEST_BORDER, border),
            sides="".join(side for side in "ltrb" if side in sides) or "ltrb",
            stroke=self.owner.colour_of(given.get("color", "")) or stroke,
            dash="dashed" if "dashed" in style else "dotted" if "dotted" in style else None,
            rounded="rounded" in style,
            fill=fill,
            paint=paint,
            width=number_in(given, "width", _LARGEST_SIZE, 0.0) or None,
            height=number_in(given, "height", _LARGEST_SIZE, 0.0) or None,
            fixed_size=given.get("fixedsize", "").lower() == "true",
            align=ALIGN.get(given.get("align", "").lower(), "centre"),
            vertical_align=VERTICAL_ALIGN.get(given.get("valign", "").lower(), "middle"),
            port=given.get("port") or None,
            link=named("href"),
            link_target=named("target"),
            tooltip=named("tooltip", "title"),
            invisible="invis" in style,
        )

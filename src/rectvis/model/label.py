"""Labels that are more than centred plain text: styled lines, records and tables.

Lengths are in points. What a format lets a cell inherit from its table is already filled in.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, NamedTuple

from rectvis.model.paint import Dash, Paint

Font = Literal["sans", "serif", "monospace"]
Align = Literal["left", "centre", "right"]
VerticalAlign = Literal["top", "middle", "bottom"]

DEEPEST_LABEL = 50
"""The most tables, or braces of a record, that may lie one within the other."""


class Run(NamedTuple):
    """Text in one font, with no line break. None and False leave the choice to the `Style`."""

    text: str
    bold: bool = False
    italic: bool = False
    underline: bool = False
    overline: bool = False
    strike: bool = False
    script: Literal["sub", "sup"] | None = None
    colour: str | None = None
    size: float | None = None
    font: Font | None = None


class Line(NamedTuple):
    """Its spaces all count, so it may be indented. With no runs it is a blank line."""

    runs: tuple[Run, ...]
    align: Align = "centre"


class Text(NamedTuple):
    """As the whole label of a vertex or a field, lines are aligned within all of its width.

    In a cell they are aligned within the widest line, and the cell aligns that block.
    """

    lines: tuple[Line, ...]


class Field(NamedTuple):
    """A leaf of a record."""

    text: Text
    port: str | None = None


class Record(NamedTuple):
    """Parts that fill the vertex's box, with a rule between each two.

    It is given as the viewer sees it, whatever the direction of the diagram.
    """

    parts: tuple[Field | Record, ...]
    stacked: bool = False  #: from top to bottom, and not from left to right


class Frame(NamedTuple):
    """What tables and cells have in common. The defaults are those of Graphviz."""

    border: float = 1.0  #: its width; 0 for none
    sides: str = "ltrb"  #: those that have the border: left, top, right, bottom
    stroke: str | None = None  #: None for that of the table round it, or of the `Style`
    dash: Dash | None = None
    rounded: bool = False
    fill: str | None = None
    paint: Paint | None = None  #: a gradient, in place of `fill`, which is its first colour
    width: float | None = None  #: least size, with the border
    height: float | None = None
    fixed_size: bool = False  #: it grows to fit its content, but not to fill its place
    align: Align = "centre"  #: of a cell's content, or of a table of fixed size in its place
    vertical_align: VerticalAlign = "middle"
    port: str | None = None
    link: str | None = None  #: as given, so not yet known to be safe
    link_target: str | None = None
    tooltip: str | None = None
    invisible: bool = False  #: it takes its room, but nothing of it or in it is painted


class Cell(NamedTuple):
    """A table in a cell fills it, unless that table has a fixed size."""

    content: Text | Table
    row: int  #: of its top left corner, from 0
    column: int
    row_span: int = 1
    column_span: int = 1
    frame: Frame = Frame()
    padding: float = 2.0  #: between its border and its content
    spread: bool = False  #: lines are aligned within the whole cell, not within the widest
    rule_right: bool = False  #: a line in the middle of the spacing, in the table's stroke
    rule_below: bool = False


class Table(NamedTuple):
    """Rows may be ragged. A cell starts in every row and column, and one is always there."""

    cells: tuple[Cell, ...]  #: in reading order
    frame: Frame = Frame()
    spacing: float = 2.0  #: between cells, and between them and the table's border


Label = Text | Record | Table


def text_of(plain: str, align: Align = "centre") -> Text:
    """Plain text, with "\\n" between lines."""
    return Text(tuple(Line((Run(line),) if line else (), align) for line in plain.split("\n")))


def plain_text(label: Label | Field) -> str:
    """Fields or cells that lie side by side share a line, with bars between them."""
    if isinstance(label, Text):
        return "\n".join("".join(run.text for run in line.runs) for line in label.lines)
    if isinstance(label, Field):
        return plain_text(label.text)
    rows: dict[int, list[str]] = {}
    if isinstance(label, Record):
        row = 0
        for part in label.parts:
            alone = label.stacked or isinstance(part, Record)
            rows.setdefault(row + alone, []).append(plain_text(part).strip())
            row += 2 * alone
    else:
        for cell in label.cells:
            rows.setdefault(cell.row, []).append(plain_text(cell.content).strip())
    return "\n".join(filter(None, (" | ".join(filter(None, row)) for row in rows.values())))


def rich_form(label: Label) -> Label | None:
    """None if its plain text says it all."""
    is_plain = isinstance(label, Text) and (not label.lines or label == text_of(plain_text(label)))
    return None if is_plain else label


def ports_of(label: Label | Field | None) -> Iterator[str]:
    """The names of its fields, cells and tables, in reading order. The first of a name counts."""
    if isinstance(label, Field) and label.port:
        yield label.port
    elif isinstance(label, Record):
        for part in label.parts:
            yield from ports_of(part)
    elif isinstance(label, Table):
        if label.frame.port:
            yield label.frame.port
        for cell in label.cells:
            if cell.frame.port:
                yield cell.frame.port
            yield from ports_of(cell.content)

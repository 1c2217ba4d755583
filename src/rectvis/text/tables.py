"""The least size of a table or record, and where its cells lie in a box of that size or more.

A record is treated as a table with rules and no borders.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator
from typing import NamedTuple

from rectvis.model.label import Cell, Field, Frame, Record, Run, Table, Text
from rectvis.support.curves import Box
from rectvis.text.fonts import LINE_HEIGHT
from rectvis.text.lines import SetText, set_text

FIELD_PADDING = 3.0
INDENT = 3.0
"""More points to the left and right of lines that are aligned within all of a cell."""


class SetTable(NamedTuple):
    table: Table
    contents: tuple[SetText | SetTable, ...]  #: by cell
    #: Where the lines between columns lie, from the left, and those between rows, from the top: as
    #: shares of the way from the first to the last. A line runs in the middle of the spacing.
    columns: tuple[float, ...]
    rows: tuple[float, ...]
    size: complex


class Placed(NamedTuple):
    """A table or a cell."""

    frame: Frame  #: its stroke is inherited, and so is its being invisible
    box: Box  #: the outside of its border
    slot: Box  #: the same with its share of the spacing
    depth: int  #: the number of tables and cells round it
    cell: Cell | None = None
    text: SetText | None = None
    rule_colour: str | None = None


Warp = Callable[[complex], complex]
"""From a point of a vertex at its least size to where the layout has it."""


def set_table(label: Table | Record, base: Run) -> SetTable:
    table = as_table(label, base) if isinstance(label, Record) else label
    contents = tuple(
        set_text(cell.content, base)
        if isinstance(cell.content, Text)
        else set_table(cell.content, base)
        for cell in table.cells
    )
    gap = table.spacing * (1 + 1j)
    sized = [(c, _cell_size(c, held) + gap) for c, held in zip(table.cells, contents, strict=True)]
    columns, width = _lines([(cell.column, cell.column_span, size.real) for cell, size in sized])
    rows, height = _lines([(cell.row, cell.row_span, size.imag) for cell, size in sized])
    size = _at_least(complex(width, height) + 2 * _rim(table), table.frame)
    return SetTable(table, contents, columns, rows, size)


def arranged(
    table: SetTable, box: Box, least: Box | None = None, warp: Warp | None = None, depth: int = 0
) -> Iterator[Placed]:
    """The table that fills a box, then each cell, each followed by the table in it.

    Without `warp` it is stretched evenly. With one, `least` is its box before the warp.
    """
    frame, rim = table.table.frame, _rim(table.table)
    yield Placed(frame, box, box, depth)
    least = least or box
    before = _grid(table, least.inset(rim))
    after = before
    if warp is not None:
        inside = box.inset(rim)
        xs, ys = ([warp(complex(at, at)) for at in lines[1:-1]] for lines in before)
        after = (
            [inside.low.real, *(z.real for z in xs), inside.high.real],
            [inside.high.imag, *(z.imag for z in ys), inside.low.imag],
        )
    half_gap = table.table.spacing / 2 * (1 + 1j)
    for cell, content in zip(table.table.cells, table.contents, strict=True):
        slot = _slot(cell, *after)
        own = slot.inset(half_gap)
        if cell.frame.fixed_size and warp is None:
            own = own.holding(
                _cell_size(cell, content), cell.frame.align, cell.frame.vertical_align
            )
        inherited = _inheriting(cell.frame, frame)
        if isinstance(content, SetText):
            yield Placed(inherited, own, slot, depth + 1, cell, content, frame.stroke)
            continue
        yield Placed(inherited, own, slot, depth + 1, cell, None, frame.stroke)
        inner, room = _inheriting(content.table.frame, inherited), own.inset(margin_of(cell))
        if inner.fixed_size and warp is None:
            room = room.holding(content.size, inner.align, inner.vertical_align)
        content = content._replace(table=content.table._replace(frame=inner))
        natural = _slot(cell, *before).inset(half_gap + margin_of(cell))
        yield from arranged(content, room, natural if warp else None, warp, depth + 2)


def named_slots(table: SetTable, box: Box) -> dict[str, Box]:
    found: dict[str, Box] = {}
    for placed in arranged(table, box, box, lambda point: point):
        if placed.frame.port:
            found.setdefault(placed.frame.port, placed.slot)
    return found


def margin_of(cell: Cell) -> complex:
    """From the outside of its border to its content."""
    indent = INDENT if cell.spread and isinstance(cell.content, Text) else 0.0
    return (cell.frame.border + cell.padding) * (1 + 1j) + indent


def as_table(record: Record, base: Run, border: float = 0) -> Table:
    cells, last = [], len(record.parts) - 1
    for place, part in enumerate(record.parts):
        row, column = (place, 0) if record.stacked else (0, place)
        if isinstance(part, Field):
            one_line = LINE_HEIGHT * (base.size or 0) + 2 * FIELD_PADDING
            frame = Frame(border, height=one_line, port=part.port)
            cell = Cell(part.text, row, column, frame=frame, padding=FIELD_PADDING, spread=True)
        else:
            cell = Cell(as_table(part, base, border), row, column, frame=Frame(border=0), padding=0)
        below, right = (place < last, False) if record.stacked else (False, place < last)
        cells.append(cell._replace(rule_below=below, rule_right=right))
    return Table(tuple(cells), Frame(border=0), spacing=0)


def _cell_size(cell: Cell, content: SetText | SetTable) -> complex:
    return _at_least(content.size + 2 * margin_of(cell), cell.frame)


def _at_least(size: complex, frame: Frame) -> complex:
    """Never of no size, since the layout stretches cells by a factor."""
    return complex(max(size.real, frame.width or 0, 1), max(size.imag, frame.height or 0, 1))


def _rim(table: Table) -> complex:
    return (table.frame.border + table.spacing / 2) * (1 + 1j)


def _lines(cells: list[tuple[int, int, float]]) -> tuple[tuple[float, ...], float]:
    """From each cell's first column, span and width: the lines' shares, and the whole width."""
    widths = [0.0] * max((first + span for first, span, _ in cells), default=1)
    for first, span, width in sorted(cells, key=lambda cell: cell[1]):
        lacking = max(width - sum(widths[first : first + span]), 0) / span
        widths[first : first + span] = [one + lacking for one in widths[first : first + span]]
    whole = sum(widths)
    shares = [width / whole if whole else 1 / len(widths) for width in widths]
    return (0.0, *itertools.accumulate(shares)), whole


def _grid(table: SetTable, inside: Box) -> tuple[list[float], list[float]]:
    xs = [inside.low.real + share * inside.size.real for share in table.columns]
    return xs, [inside.high.imag - share * inside.size.imag for share in table.rows]


def _slot(cell: Cell, xs: list[float], ys: list[float]) -> Box:
    low = complex(xs[cell.column], ys[cell.row + cell.row_span])
    return Box(low, complex(xs[cell.column + cell.column_span], ys[cell.row]))


def _inheriting(frame: Frame, outer: Frame) -> Frame:
    if outer.stroke is None and not outer.invisible:
        return frame
    invisible = frame.invisible or outer.invisible
    return frame._replace(stroke=frame.stroke or outer.stroke, invisible=invisible)

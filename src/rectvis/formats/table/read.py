"""The graph in an edge list. Names stay as they are typed."""

from __future__ import annotations

import ast
from typing import Any

from rectvis.formats.attributes import edge_style
from rectvis.formats.builder import Builder
from rectvis.formats.dispatch import TableOptions
from rectvis.formats.table.arrows import Arrow, without_arrows
from rectvis.formats.table.fit import require_columns, require_names
from rectvis.formats.table.header import EdgeTable, table_of
from rectvis.formats.table.rows import SPACE, TextRow, is_number, rows_of
from rectvis.formats.text import excerpt
from rectvis.model.errors import InputError
from rectvis.model.graph import Graph
from rectvis.model.style import PLAIN
from rectvis.model.wording import listing

_LINE = Arrow(back=False, forward=False)
_KINDS = {"directed": Arrow(back=False, forward=True), "mutual": Arrow(back=True, forward=True)}


def read_text(text: str, options: TableOptions) -> Graph:
    return _read(text, options, is_csv=False)


def read_csv(text: str, options: TableOptions) -> Graph:
    return _read(text, options, is_csv=True)


def require_edge_list(start: str, options: TableOptions) -> None:
    """Refuse text that no name or flag calls an edge list, if its first lines do not look it."""
    try:
        table, arrows, spaced = _table(start, options, False, [])
    except InputError:
        return  # The reader will say so, from the whole text.
    require_names(table, arrows, spaced)


def _table(
    text: str, options: TableOptions, is_csv: bool, warnings: list[str]
) -> tuple[EdgeTable, dict[int, Arrow], bool]:
    """The table, its arrows by line, and whether white space parts its cells."""
    rows, delimiter = rows_of(text, options.delimiter, is_csv)
    arrows = without_arrows(rows, delimiter == SPACE, is_csv, warnings)
    return table_of(rows, options.header, is_csv, warnings), arrows, delimiter == SPACE


def _read(text: str, options: TableOptions, is_csv: bool) -> Graph:
    builder = Builder()
    table, arrows, spaced = _table(text, options, is_csv, builder.warnings)
    if spaced:
        require_columns(table)
    if not table.rows:
        builder.warnings.append("the table has no rows, so the graph is empty")
    edges, lone = [], {}
    for row in table.rows:
        source, target = _ends(row, table)
        for name in filter(None, (source, target)):
            if name not in builder.places:
                builder.vertex(name)
        if target:
            attributes = _attributes(builder, row, table)
            kind = next((attributes[key] for key in attributes if str(key).lower() == "type"), "")
            arrow = arrows.get(row.line) or _KINDS.get(str(kind).lower(), _LINE)
            if arrow.back and not arrow.forward:
                source, target, arrow = target, source, _KINDS["directed"]
            edges.append((source, target, attributes, arrow))
        else:
            lone[source] = row.line
    builder.directed = any(arrow.forward for *_, arrow in edges)
    for source, target, attributes, arrow in edges:
        style = edge_style(builder, attributes) if attributes.keys() - {"weight"} else PLAIN
        if arrow.forward != builder.directed:
            style = style._replace(target_arrow=False)
        if arrow.back:
            style = style._replace(source_arrow=True)
        builder.edge(source, target, attributes, style)
    if lone:
        names = listing([f"{excerpt(name)} (line {line})" for name, line in lone.items()], 3)
        builder.warnings.append(f"a row with one name is read as a vertex: {names}")
    return builder.graph()


def _ends(row: TextRow, table: EdgeTable) -> tuple[str, str]:
    source, target = ("".join(row.cells[i : i + 1]) for i in (table.source, table.target))
    if not source or (not target and len(row.cells) > table.source + 1):
        raise InputError(f"line {row.line} has no {'target' if source else 'source'}")
    return source, target


def _attributes(builder: Builder, row: TextRow, table: EdgeTable) -> dict[str, Any]:
    """From the other columns. Without a header, a third one is a weight, or else a label."""
    if len(row.cells) == 2:
        return {}
    headings = table.headings
    if not headings:
        third = row.cells[2]
        if third.startswith("{") and len(row.cells) == 3:
            return dictionary(builder, third)
        headings = ["", "", "weight" if is_number(third) else "label"]
    if len(row.cells) > len(headings):
        builder.ignore(f"the columns after column {len(headings)}, which have no heading")
    attributes: dict[str, Any] = {
        heading: cell
        for column, (heading, cell) in enumerate(zip(headings, row.cells, strict=False))
        if heading and cell and column not in (table.source, table.target)
    }
    for key in attributes.keys() & {"weight", "Weight", "WEIGHT"}:
        if is_number(attributes[key]) and "," not in attributes[key]:
            attributes[key] = float(attributes[key])
    return attributes


def dictionary(builder: Builder, text: str) -> dict[str, Any]:
    """The attributes of an edge, as NetworkX writes them."""
    try:
        value = {} if text == "{}" else ast.literal_eval(text)
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        value = None
    if isinstance(value, dict):
        return value
    builder.ignore("attributes that are not plain Python values")
    return {}

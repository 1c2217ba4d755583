"""The graph in an edge list. Names stay as they are typed."""

from __future__ import annotations

import ast
from typing import Any

from rectvis.formats.attributes import edge_style
from rectvis.formats.builder import Builder
from rectvis.formats.dispatch import TableOptions
from rectvis.formats.table.header import Table, is_number, table_of
from rectvis.formats.table.rows import Row, rows_of
from rectvis.formats.text import excerpt
from rectvis.model.errors import InputError
from rectvis.model.graph import Graph
from rectvis.model.wording import listing

_ARROWS = {"->": True, "-->": True, "→": True, "--": False, "-": False, "–": False}
_KINDS = {"directed": True, "undirected": False}


def read_text(text: str, options: TableOptions) -> Graph:
    return _read(text, options, is_csv=False)


def read_csv(text: str, options: TableOptions) -> Graph:
    return _read(text, options, is_csv=True)


def _read(text: str, options: TableOptions, is_csv: bool) -> Graph:
    builder = Builder()
    rows = rows_of(text, options.delimiter, is_csv)
    arrow_lines = _without_arrows(rows, is_csv)
    table = table_of(rows, options.header, is_csv, builder.warnings)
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
            kind = attributes.get("Type", attributes.get("type"))
            directed = arrow_lines.get(row.line) or _KINDS.get(str(kind).lower(), False)
            edges.append((source, target, attributes, directed))
        else:
            lone[source] = row.line
    builder.directed = any(directed for *_, directed in edges)
    for source, target, attributes, directed in edges:
        style = edge_style(builder, attributes)
        if directed != builder.directed:
            style = style._replace(target_arrow=False)
        builder.edge(source, target, attributes, style)
    if lone:
        names = listing([f"{excerpt(name)} (line {line})" for name, line in lone.items()], 3)
        builder.warnings.append(f"a row with one name is read as a vertex: {names}")
    return builder.graph()


def _without_arrows(rows: list[Row], is_csv: bool) -> dict[int, bool]:
    """Take the arrow out of rows such as `a -> b`. By line: whether it had a head."""
    wide = [row for row in rows if len(row.cells) > 2]
    arrowed = [row for row in wide if row.cells[1] in _ARROWS]
    if is_csv and len(arrowed) < len(wide):
        return {}  # Columns stay in line: among other values, a dash is a value too.
    for row in arrowed:
        if len(row.cells) > 4 and row.cells[3] in _ARROWS:
            raise InputError(
                f"line {row.line} is a chain of edges; give each its own line, or write DOT"
            )
    return {row.line: _ARROWS[row.cells.pop(1)] for row in arrowed}


def _ends(row: Row, table: Table) -> tuple[str, str]:
    source, target = ("".join(row.cells[i : i + 1]) for i in (table.source, table.target))
    if not source or (not target and len(row.cells) > table.source + 1):
        raise InputError(f"line {row.line} has no {'target' if source else 'source'}")
    return source, target


def _attributes(builder: Builder, row: Row, table: Table) -> dict[str, Any]:
    """From the other columns. Without a header, a third one is a weight, or else a label."""
    if len(row.cells) == 2:
        return {}
    headings = table.headings
    if not headings:
        third = row.cells[2]
        if third.startswith("{") and len(row.cells) == 3:
            return _dictionary(builder, third)
        headings = ["", "", "weight" if is_number(third) else "label"]
    if len(row.cells) > len(headings):
        builder.ignore(f"the columns after column {len(headings)}, which have no heading")
    attributes: dict[str, Any] = {
        heading: cell
        for column, (heading, cell) in enumerate(zip(headings, row.cells, strict=False))
        if heading and cell and column not in (table.source, table.target)
    }
    for key in attributes.keys() & {"weight", "Weight"}:
        if is_number(attributes[key]) and "," not in attributes[key]:
            attributes[key] = float(attributes[key])
    return attributes


def _dictionary(builder: Builder, text: str) -> dict[str, Any]:
    try:
        value = {} if text == "{}" else ast.literal_eval(text)
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        value = None
    if isinstance(value, dict):
        return value
    builder.ignore("attributes that are not plain Python values")
    return {}

"""Recognise an adjacency matrix, which would otherwise be read as a few wide edges."""

from __future__ import annotations

from rectvis.formats.table.rows import TextRow, is_number

_EDGE_COLUMNS = 3
"""A table this wide is as likely to hold two ends and a weight."""


def is_matrix(rows: list[TextRow]) -> bool:
    """With or without the names of the vertices above it and to its left."""
    cells = [row.cells for row in rows]
    if len(cells) < 3:
        return False
    top, body = cells[0], cells[1:]
    names = [row[0] for row in body]
    # With a number in its corner it may as well be weighted edges, or an adjacency list.
    full = len(top) > _EDGE_COLUMNS and all(len(row) == len(top) for row in body)
    cornered = top[1:] == names and (full or not is_number(top[0]))
    if cornered or (top == names and all(len(row) > len(top) for row in body)):
        return all(is_number(cell or "0") for row in body for cell in row[1:])
    unnamed = [cells, body] if not is_number(top[-1]) and len(top) > 2 else [cells]
    if len(top) > _EDGE_COLUMNS and not is_number(top[0]):
        unnamed.append([row[1:] for row in cells])
    return any(map(_is_bare_matrix, unnamed))


def _is_bare_matrix(cells: list[list[str]]) -> bool:
    size, width = len(cells), len(cells[0])
    if width != size and width <= _EDGE_COLUMNS:
        return False
    if not all(len(row) == width and all(map(is_number, row)) for row in cells):
        return False
    values = [[float(cell.replace(",", ".")) for cell in row] for row in cells]
    if all(value in (0, 1) for row in values for value in row):
        return True
    if width != size:
        return False
    hollow = not any(row[place] for place, row in enumerate(values))
    symmetric = values == [list(column) for column in zip(*values, strict=True)]
    return hollow or size > _EDGE_COLUMNS + 1 or (symmetric and size > _EDGE_COLUMNS)

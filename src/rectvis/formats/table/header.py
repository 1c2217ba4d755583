"""Find where the edges of a table begin, and what its columns hold."""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import NamedTuple

from rectvis.formats.table.matrix import is_matrix
from rectvis.formats.table.rows import TextRow, is_number
from rectvis.formats.text import excerpt
from rectvis.model.errors import InputError

#: Pairs of headings for the two ends, in lower case and without spaces.
_SURE = [("source", "target"), ("from", "to"), ("src", "dst"), ("src", "dest"),
         ("source", "destination"), ("node1", "node2"), ("vertex1", "vertex2"),
         ("sourceid", "targetid"), ("fromid", "toid"), ("fromnodeid", "tonodeid"),
         ("fromnode", "tonode"), ("sourcenode", "targetnode"), ("nodea", "nodeb")]  # fmt: skip
#: These may be the names of vertices too.
_LIKELY = [("origin", "destination"), ("tail", "head"), ("start", "end"), ("parent", "child"),
           ("u", "v"), ("id1", "id2")]  # fmt: skip
#: These are as likely to be an edge, unless the rows below them look different.
_DOUBTFUL = [("tail", "head"), ("start", "end"), ("u", "v"), ("id1", "id2")]
_MOST_TITLE_ROWS = 20


class EdgeTable(NamedTuple):
    rows: list[TextRow]  #: those that hold vertices and edges
    headings: list[str]  #: empty if there is no header
    source: int = 0  #: a column
    target: int = 1
    guessed_header: TextRow | None = None  #: if no word in it says that it is one


def headings_for(names: Collection[str]) -> tuple[str, str]:
    """A header that a reader is sure of, and cannot take for an edge between these vertices."""
    return next((pair for pair in _SURE if set(pair).isdisjoint(names)), _SURE[0])


def table_of(
    rows: list[TextRow], header: bool | None, is_csv: bool, warnings: list[str]
) -> EdgeTable:
    if header is not False and (table := _under_known_header(rows, header, warnings)):
        return table
    if header is False or not rows:
        return EdgeTable(rows, [])
    start = next((place for place, row in enumerate(rows) if len(row.cells) > 1), None)
    if start is None:
        raise InputError(
            f"no line holds two names; line {rows[0].line} is {excerpt(rows[0].cells[0])}. Say "
            "what parts them with --delimiter, or name the format with --from"
        )
    # In plain text a lone word is a vertex; a lone number may well be a count.
    if header or is_csv or any(" " in r.cells[0] or r.cells[0].isdigit() for r in rows[:start]):
        _note_titles(rows[:start], "; if it is a vertex, pass --no-header", warnings)
        rows, start = rows[start:], 0
    if is_matrix(rows):
        raise InputError(
            "this looks like an adjacency matrix, but a table must have a row for each edge; "
            "if it has, pass --no-header"
        )
    if len(rows[0].cells) > 2 and not rows[0].cells[0]:
        warnings.append("the first column has no heading, so it is read as row numbers")
        return EdgeTable(rows[1:], rows[0].cells, source=1, target=2)
    if header or (start == 0 and _first_is_header(rows, is_csv, warnings)):
        return EdgeTable(rows[1:], rows[0].cells, guessed_header=None if header else rows[0])
    return EdgeTable(rows, [])


def _under_known_header(
    rows: list[TextRow], header: bool | None, warnings: list[str]
) -> EdgeTable | None:
    for place, row in enumerate(rows[:_MOST_TITLE_ROWS]):
        names = [re.sub(r"[\W_]", "", cell).lower() for cell in row.cells]
        for pair in _SURE + (_LIKELY if all(len(r.cells) == 1 for r in rows[:place]) else []):
            if pair[0] in names and pair[1] in names:
                source, target = map(names.index, pair)
                body = [other for other in rows[place + 1 :] if other.cells != row.cells]
                ends = {row.cells[source], row.cells[target]}
                if _recur(ends, rows[:place] if pair in _SURE else body):
                    continue
                _note_titles([r for r in rows[:place] if len(r.cells) > 1], "", warnings)
                numbered = any(is_number(cell) for other in body[:1] for cell in other.cells)
                doubtful = pair in _DOUBTFUL and len(names) == 2 and not (header or numbered)
                if doubtful or _recur(ends, body):
                    _note_header(row, warnings)
                return EdgeTable(body, row.cells, source, target)
    return None


def _first_is_header(rows: list[TextRow], is_csv: bool, warnings: list[str]) -> bool:
    """A header has words above columns of numbers; an edge has ends that are met again."""
    first, body = rows[0], rows[1:]
    shown = _shown(first)
    if _counts_the_rest(first, body):
        warnings.append(f"{shown} is read as an edge. If it is two counts, pass --header")
    if not body or _recur(set(first.cells[:2]), body) or any(map(is_number, first.cells)):
        return False
    for column in range(len(first.cells)):
        below = [row.cells[column] for row in body if row.cells[column : column + 1] > [""]]
        if below and all(map(is_number, below)):
            _note_header(first, warnings)
            return True
    if is_csv:
        warnings.append(f"{shown} is read as an edge. If it is a header, pass --header")
    return False


def _counts_the_rest(first: TextRow, body: list[TextRow]) -> bool:
    if first.cells[1:] != [str(len(body))] or len(body) < 4:
        return False
    return first.cells[0] == str(len({name for row in body for name in row.cells[:2]}))


def _recur(names: set[str], rows: list[TextRow]) -> bool:
    return any(not names.isdisjoint(row.cells[:2]) for row in rows)


def _shown(row: TextRow) -> str:
    return f"line {row.line}, {excerpt(' '.join(row.cells))},"


def _note_header(row: TextRow, warnings: list[str]) -> None:
    warnings.append(f"{_shown(row)} is read as a header. If it is an edge, pass --no-header")


def _note_titles(titles: list[TextRow], way_on: str, warnings: list[str]) -> None:
    if titles:
        more = f", as are the {len(titles) - 1} after it" if len(titles) > 1 else ""
        warnings.append(f"{_shown(titles[0])} is skipped as a title{more}{way_on}")

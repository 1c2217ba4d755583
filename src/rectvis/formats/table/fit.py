"""Tell an edge list from other text that can be cut into rows and cells."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Container
from typing import NoReturn

from rectvis.formats.table.header import EdgeTable
from rectvis.formats.table.rows import TextRow, is_number
from rectvis.formats.text import excerpt
from rectvis.model.errors import InputError

_MOST_WORDS_IN_A_NAME = 8
_LEAST_WORDS_IN_A_SENTENCE = 4
_MOST_ODD_ROWS = 0.25
"""The share of rows that may have an odd name. A call graph has a few, such as `<init>`."""

_CODE = re.compile(
    r"""</?[A-Za-z!?].*> | \[.*\]$                            # a tag or a section
      | (?: [=>|] | -{3}.* | [-=<>|.~*_`:]{2,} )$             # an operator or a rule
      | // | /\* | ```                                        # a comment or a fence
      | [\w.]+=. | .*[ ]=[ ] | .*\[\w+[ ]?=                   # an assignment
      | .*[:;,{]$                                             # the punctuation of a statement
    """,
    re.VERBOSE,
)
_STATEMENT_END = re.compile(r"[;{]$|=.*\]$")
_SENTENCE_END = re.compile(r"[a-z]{3}[.!?]$")


def require_columns(table: EdgeTable) -> None:
    """Without a header, cells after the third must be numbers, or stand in columns."""
    edges = [row for row in table.rows if len(row.cells) > 1]
    wide = [row for row in edges if len(row.cells) > 3]
    if table.headings or not wide:
        return
    even = len({len(row.cells) for row in edges}) == 1
    if even and all(is_number(row.cells[2]) for row in edges):
        return
    names = [name for row in edges for name in set(row.cells[:2])]
    distinct = set(names)
    if even and len(distinct) < len(names):
        return
    listed_once = len({row.cells[0] for row in table.rows}) == len(table.rows)
    for row in wide:
        if listed_once and len(table.rows) > 1 and not distinct.isdisjoint(row.cells[2:]):
            _refuse(row, "If it is a vertex and its neighbours, pass --from adjlist")
        if not all(map(is_number, row.cells[3:])):
            _refuse(row, "Put a name or a label that has spaces in quotes, or add a header")


def require_names(table: EdgeTable, arrow_lines: Container[int], spaced: bool) -> None:
    """For text that nothing says is an edge list: refuse what reads like code or prose.

    A name that both leaves and enters edges is a vertex, however odd it looks.
    """
    if table.headings and not table.guessed_header:
        return
    pairs = [row.cells[:2] for row in table.rows if len(row.cells) > 1]
    passed = {source for source, _ in pairs} & {target for _, target in pairs}
    mentions = Counter(name for pair in pairs for name in pair)
    is_bulleted = spaced and {source for source, _ in pairs} in ({"-"}, {"*"})
    # Above a single row, a guessed header is as doubtful as that row.
    doubted = [table.guessed_header] if table.guessed_header and len(table.rows) == 1 else []
    misfits, is_sure = [], False
    for row in doubted + table.rows:
        names = [name for name in row.cells[:2] if name not in passed]
        is_plain = row.line not in arrow_lines
        is_apart = is_plain and all(mentions[name] < 2 for name in row.cells[:2])
        if (
            (is_bulleted and is_plain and len(row.cells) > 1)
            or any(_CODE.match(name) or not _is_balanced(name) for name in names)
            or (spaced and len(row.cells) > 2 and _STATEMENT_END.search(row.cells[-1]))
            or (is_apart and _is_prose(row, spaced))
        ):
            misfits.append(row)
            # Where words were joined or follow the names, it is more than one odd name.
            is_sure |= len(" ".join(row.cells).split()) > 2 and not _ends_in_value(row)
    if is_sure or len(misfits) > _MOST_ODD_ROWS * len(table.rows):
        _refuse(misfits[0], "If this is an edge list all the same, pass --from edgelist")


def _ends_in_value(row: TextRow) -> bool:
    return len(row.cells) == 3 and row.cells[1] != "=" and is_number(row.cells[2])


def _is_balanced(name: str) -> bool:
    return all(
        name.count(opening) == name.count(closing) for opening, closing in ("()", "[]", "{}")
    )


def _is_prose(row: TextRow, spaced: bool) -> bool:
    last = row.cells[-1]
    if spaced:
        return " " not in last and _SENTENCE_END.search(last) is not None
    words = [len(name.split()) for name in row.cells[:2]]
    if len(words) == 1:
        return words[0] >= _LEAST_WORDS_IN_A_SENTENCE
    is_sentence = sum(words) > _LEAST_WORDS_IN_A_SENTENCE and _SENTENCE_END.search(last)
    return max(words) > _MOST_WORDS_IN_A_NAME or bool(is_sentence)


def _refuse(row: TextRow, way_on: str) -> NoReturn:
    raise InputError(
        f"line {row.line}, {excerpt(' '.join(row.cells))}, does not fit an edge list, where a "
        f"line holds two names and perhaps a weight or a label. {way_on}"
    )

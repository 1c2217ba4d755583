"""Edge lists whose rows are written with an arrow, as `Oslo -> New York`."""

from __future__ import annotations

import re
from itertools import chain
from typing import NamedTuple

from rectvis.formats.table.rows import TextRow, is_number
from rectvis.formats.text import excerpt
from rectvis.model.errors import InputError


class Arrow(NamedTuple):
    """Whether it has a head at the name before it, and at the name after it."""

    back: bool
    forward: bool


_ARROWS = {
    **dict.fromkeys(["->", "-->", "→", "=>", "==>", "⟶"], Arrow(False, True)),
    **dict.fromkeys(["<-", "<--", "←", "⟵"], Arrow(True, False)),
    **dict.fromkeys(["<->", "<-->", "↔", "<=>"], Arrow(True, True)),
    **dict.fromkeys(["--", "---", "-", "–", "—"], Arrow(False, False)),
}
_UNSPACED = re.compile(r"(?<=[^-<])(<--?>?|--?>|[→←↔])(?=[^->])")


def without_arrows(
    rows: list[TextRow], spaced: bool, is_csv: bool, warnings: list[str]
) -> dict[int, Arrow]:
    """Take the arrows out of the rows, and return them by line.

    If the rows are `spaced`, that is cut at white space, the words of a name are joined again.
    """
    if spaced and all(len(row.cells) == 1 for row in rows):
        for row in rows:
            row.cells[:] = _UNSPACED.split(row.cells[0])
    if _ARROWS.keys().isdisjoint(chain.from_iterable(row.cells for row in rows)):
        return {}
    wide = [row for row in rows if len(row.cells) > 2]
    places = {row.line: place for row in wide if (place := _place_of_arrow(row, spaced))}
    if is_csv and len(places) < len(wide):
        return {}  # Columns stay in line: among other values, a dash is a value too.
    arrowed = [row for row in wide if row.line in places]
    arrows = {row.line: _ARROWS[row.cells.pop(places[row.line])] for row in arrowed}
    if spaced and arrowed:
        _join_names(arrowed, [places[row.line] for row in arrowed], warnings)
    return arrows


def _place_of_arrow(row: TextRow, spaced: bool) -> int:
    """0 if there is none. A lone dash is an arrow only in second place, and if no other is."""
    last = len(row.cells) - 1 if spaced or row.cells[1] in _ARROWS else 0
    found = [place for place in range(1, last) if row.cells[place] in _ARROWS]
    sure = [place for place in found if row.cells[place] not in "-–—"]
    found = sure or (found if found[:1] == [1] else [])
    if found and found[-1] > found[0] + 1:
        raise InputError(
            f"line {row.line} is a chain of edges; give each its own line, or write DOT"
        )
    return found[0] if found else 0


def _join_names(rows: list[TextRow], places: list[int], warnings: list[str]) -> None:
    """All words before an arrow are one name. After it, further columns may follow the name."""
    sources = [row.cells[:place] for row, place in zip(rows, places, strict=True)]
    rests = [row.cells[place:] for row, place in zip(rows, places, strict=True)]
    alone = {words[0] for words in sources + rests if len(words) == 1}
    for row in rows:
        if any(word.endswith(",") and word[:-1] in alone for word in row.cells):
            raise InputError(f"line {row.line} joins several vertices; give each edge its own line")
    plain_sources = all(len(words) == 1 for words in sources)
    if plain_sources and _have_columns(rows, alone):
        return
    numbered = any(len(words) > 1 and is_number(words[-1]) for words in sources)
    doubts = []
    for row, source, rest in zip(rows, sources, rests, strict=True):
        third = [rest.pop()] if len(rest) > 1 and _is_value(rest[-1], numbered) else []
        row.cells[:] = [" ".join(source), " ".join(rest), *third]
        if plain_sources and len(rest) == 2 and rest[1].islower():
            doubts.append(
                f"on line {row.line}, {excerpt(row.cells[1])} is read as one name. If its last "
                "word is a label, write the rows as in CSV: a,->,b,label"
            )
    warnings += doubts[:1]


def _have_columns(rows: list[TextRow], alone: set[str]) -> bool:
    """Whether the second word after an arrow begins a third column, as in `a -> b calls`.

    It does if it is a value. So it does if it is the last, and the first is a whole name: one that
    is met alone, that was in quotes, or that is no word.
    """
    worded = [row.cells for row in rows if len(row.cells) > 2 and not _is_value(row.cells[2])]
    if any(len(cells) > 3 for cells in worded):
        return False
    return not worded or any(
        (target in alone and target != source)
        or " " in target + last
        or not re.fullmatch(r"[^\W\d_]{2,}\.?", target)
        for source, target, last in worded
    )


def _is_value(word: str, names_end_in_numbers: bool = False) -> bool:
    return word.startswith("{") or (is_number(word) and not names_end_in_numbers)

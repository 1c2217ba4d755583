"""Edge lists whose rows are written with an arrow, as `Oslo -> New York`."""

from __future__ import annotations

import re
from typing import NamedTuple

from rectvis.formats.table.rows import Row, is_number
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
    rows: list[Row], spaced: bool, is_csv: bool, warnings: list[str]
) -> dict[int, Arrow]:
    """Take the arrows out of the rows, and return them by line.

    If the rows are `spaced`, that is cut at white space, the words of a name are joined again.
    """
    if spaced and all(len(row.cells) == 1 for row in rows):
        for row in rows:
            row.cells[:] = _UNSPACED.split(row.cells[0])
    wide = [row for row in rows if len(row.cells) > 2]
    places = {row.line: place for row in wide if (place := _place_of_arrow(row, spaced))}
    if is_csv and not spaced and len(places) < len(wide):
        return {}  # Columns stay in line: among other values, a dash is a value too.
    arrowed = [row for row in wide if row.line in places]
    arrows = {row.line: _ARROWS[row.cells.pop(places[row.line])] for row in arrowed}
    if spaced and arrowed:
        _join_names(arrowed, [places[row.line] for row in arrowed], warnings)
    return arrows


def _place_of_arrow(row: Row, spaced: bool) -> int:
    """0 if there is none. A lone dash is an arrow only in second place, and if no other is."""
    last = len(row.cells) - 1 if spaced or row.cells[1] in _ARROWS else 0
    found = [place for place in range(1, last) if row.cells[place] in _ARROWS]
    sure = [place for place in found if row.cells[place] not in "-–—"]
    found = sure or (found if found[:1] == [1] else [])
    if len(found) > 1:
        raise InputError(
            f"line {row.line} is a chain of edges; give each its own line, or write DOT"
        )
    return found[0] if found else 0


def _join_names(rows: list[Row], places: list[int], warnings: list[str]) -> None:
    """All words before an arrow are one name. So are all after it, but for a third column."""
    sources = [row.cells[:place] for row, place in zip(rows, places, strict=True)]
    rests = [row.cells[place:] for row, place in zip(rows, places, strict=True)]
    alone = {words[0] for words in sources + rests if len(words) == 1}
    labelled = _end_in_labels(sources, rests, alone)
    numbered = any(len(words) > 1 and is_number(words[-1]) for words in sources)
    for row, source, rest in zip(rows, sources, rests, strict=True):
        if any(word.endswith(",") and word[:-1] in alone for word in source + rest):
            raise InputError(f"line {row.line} joins several vertices; give each edge its own line")
        value = rest[-1].startswith("{") or (is_number(rest[-1]) and not numbered)
        third = [rest.pop()] if len(rest) > 1 and (labelled or value) else []
        row.cells[:] = [" ".join(source), " ".join(rest), *third]
    if labelled and any(len(row.cells) == 2 for row in rows):
        row = next(row for row in rows if len(row.cells) == 3)
        if not (is_number(row.cells[2]) or " " in row.cells[2] or row.cells[2].startswith("{")):
            warnings.append(
                f"the last word of line {row.line} is read as a label. If it is part of a name, "
                "put the name in quotes"
            )


def _end_in_labels(sources: list[list[str]], rests: list[list[str]], alone: set[str]) -> bool:
    """In `a -> b calls` the last word is a label if b is met alone, or if either was in quotes."""
    if any(len(words) > 1 for words in sources) or any(len(words) > 2 for words in rests):
        return False
    return any(
        (rest[0] in alone and rest[0] != source[0]) or " " in rest[0] + rest[1]
        for source, rest in zip(sources, rests, strict=True)
        if len(rest) == 2
    )

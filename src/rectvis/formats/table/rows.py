"""Cut an edge list into rows of cells, finding out what parts them."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from statistics import mode
from typing import NamedTuple

from rectvis.formats.text import excerpt
from rectvis.model.errors import InputError, OptionError

_SPACE = " "
_NAMES = {"tab": "\t", "space": _SPACE, "comma": ",", "semicolon": ";", "bar": "|"}
_SAMPLE_ROWS = 200
_WORD = re.compile(r'"((?:[^"]|"")*+)"(?!\S)|(\{(?:\'.*)?\}$)|(\#(?:\s.*|$))|(\S+)')
_SPECIAL = re.compile(r'["{#]')


class Row(NamedTuple):
    line: int
    cells: list[str]  #: trimmed, and the last one not empty


def rows_of(text: str, delimiter: str | None, is_csv: bool) -> list[Row]:
    """The rows that hold something. A space as the delimiter stands for any white space."""
    if delimiter is not None:
        delimiter = _NAMES.get(delimiter.lower(), delimiter.replace("\\t", "\t"))
        if len(delimiter) != 1 or delimiter in '"\r\n':
            raise OptionError(f"--delimiter must be one character, tab or space, not {delimiter!r}")
    if hint := re.match(r'"?sep=([^"\n])"?\n', text):  # A line for Excel.
        delimiter, text = delimiter or hint[1], text[hint.end() - 1 :]
    delimiter = delimiter or _find_delimiter(text, is_csv)
    return list(_rows(text, delimiter, is_csv, strict=True))


def _rows(text: str, delimiter: str, is_csv: bool, strict: bool) -> Iterator[Row]:
    # In CSV a name may well begin with a hash, as a tag or a colour does.
    comment = re.compile(rf"#(?:[ \n]|[^{re.escape(delimiter)}]*$)" if is_csv else r"\s*[#%]")
    at_start, first_line = True, 0

    def lines() -> Iterator[str]:
        nonlocal at_start, first_line
        for number, line in enumerate(io.StringIO(text), 1):
            if not (at_start and comment.match(line)):
                at_start, first_line = False, number if at_start else first_line
                yield line

    if delimiter == _SPACE:
        table: Iterator[list[str]] = map(_words, lines())
    else:
        table = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True, strict=strict)
    try:
        for cells in table:
            cells = [cell.strip() for cell in cells]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield Row(first_line, cells)
            at_start = True
    except csv.Error as error:
        if strict:
            raise InputError(
                f"line {first_line} has a quote that is misplaced or never closed ({error})"
            ) from None


def _words(line: str) -> list[str]:
    """A word may be in quotes. The dictionary that NetworkX ends a line with is one word."""
    if not _SPECIAL.search(line):
        return line.split()
    found = _WORD.findall(line.strip())
    return [q.replace('""', '"') or data or word for q, data, comment, word in found if not comment]


def _find_delimiter(text: str, is_csv: bool) -> str:
    """The one that cuts the most rows. Tabs, and then more columns, settle a tie."""
    sample = re.sub(r"(?m) \{'.*\}$", "", text[: 1 << 16])
    # The spaces beside another delimiter are only padding.
    unpadded = re.sub(r" ?([,;|]) ?", r"\1", re.sub(r"[^\S\n]+", " ", sample))
    cut: dict[str, list[Row]] = {}
    for delimiter in _NAMES.values():
        rows = _rows(unpadded if delimiter == _SPACE else sample, delimiter, is_csv, strict=False)
        cut[delimiter] = [row for row in islice(rows, _SAMPLE_ROWS) if len(row.cells) > 1]
    if is_csv and any(cut[delimiter] for delimiter in cut if delimiter != _SPACE):
        del cut[_SPACE]
    most = max(map(len, cut.values()))
    # A title may be cut by the wrong delimiter, and be one row more.
    if most > 1 and len(cut.get(_SPACE, [])) == most == 1 + max(len(cut[d]) for d in "\t,;|"):
        most -= cut[_SPACE][0].line < min(rows[0].line for d in "\t,;|" if (rows := cut[d]))
    best = [delimiter for delimiter, rows in cut.items() if len(rows) >= most]
    if most == 0 or len(best) == 1 or "\t" in best:
        return best[0] if most else "," if is_csv else _SPACE
    columns = {delimiter: mode(len(row.cells) for row in cut[delimiter]) for delimiter in best}
    widest = [delimiter for delimiter in best if columns[delimiter] == max(columns.values())]
    if len(widest) == 1 and _SPACE not in best:
        return widest[0]
    line = cut[best[-1]][0].line
    names = " or ".join(name for name, delimiter in _NAMES.items() if delimiter in best)
    raise InputError(
        f"line {line}, {excerpt(sample.split(chr(10))[line - 1])}, could be cut at each {names}; "
        "say which with --delimiter"
    )

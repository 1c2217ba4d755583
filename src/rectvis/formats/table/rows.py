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

SPACE = " "
_NAMES = {"tab": "\t", "space": SPACE, "comma": ",", "semicolon": ";", "bar": "|"}
_SAMPLE_ROWS = 200
_WORD = re.compile(r'"((?:[^"]|"")*+)"(?!\S)|(\{(?:\'.*)?\}$)|(\#(?:\s.*|$))|(\S+)')
_SPECIAL = re.compile(r'["{#]')
_NUMBER = re.compile(r"[-+]?(?:[0-9]+(?:[.,][0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")


class TextRow(NamedTuple):
    line: int
    cells: list[str]  #: trimmed, and the last one not empty


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def rows_of(text: str, delimiter: str | None, is_csv: bool) -> tuple[list[TextRow], str]:
    """The rows that hold something, and their delimiter. A space stands for any white space."""
    if delimiter is not None:
        delimiter = _NAMES.get(delimiter.lower(), delimiter.replace("\\t", "\t"))
        if len(delimiter) != 1 or delimiter in '"\r\n':
            raise OptionError(f"--delimiter must be one character, tab or space, not {delimiter!r}")
    if hint := re.match(r'"?sep=([^"\n])"?\n', text):  # A line for Excel.
        delimiter, text = delimiter or hint[1], text[hint.end() - 1 :]
    delimiter = delimiter or _find_delimiter(text, is_csv)
    return _without_empty_columns(list(_rows(text, delimiter, is_csv, strict=True))), delimiter


def _without_empty_columns(rows: list[TextRow]) -> list[TextRow]:
    if all(all(row.cells) for row in rows):
        return rows
    # A title above the table may stand in any column.
    used = {i for row in rows if len(row.cells) > 1 for i, cell in enumerate(row.cells) if cell}
    return [
        TextRow(line, [c for i, c in enumerate(cells) if c or i in used]) for line, cells in rows
    ]


def _rows(text: str, delimiter: str, is_csv: bool, strict: bool) -> Iterator[TextRow]:
    # In CSV a name may well begin with a hash, as a tag or a colour does.
    comment = re.compile(rf"#(?:[ \n]|[^{re.escape(delimiter)}]*$)" if is_csv else r"\s*[#%]")
    fence = re.compile(r"```\w*\s*$")  # Left by copying from a page in Markdown.
    at_start, first_line = True, 0

    def lines() -> Iterator[str]:
        nonlocal at_start, first_line
        for number, line in enumerate(io.StringIO(text), 1):
            if not (at_start and (comment.match(line) or fence.match(line))):
                at_start, first_line = False, number if at_start else first_line
                yield line

    if delimiter == SPACE:
        table: Iterator[list[str]] = map(_words, lines())
    else:
        quoted = (_with_quoted_dictionary(line, delimiter) for line in lines())
        table = csv.reader(quoted, delimiter=delimiter, skipinitialspace=True, strict=strict)
    try:
        for cells in table:
            cells = [cell.strip() for cell in cells]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield TextRow(first_line, cells)
            at_start = True
    except csv.Error as error:
        if strict:
            raise InputError(
                f"line {first_line} has a quote that is misplaced or never closed ({error})"
            ) from None


def _with_quoted_dictionary(line: str, delimiter: str) -> str:
    """NetworkX ends a line with a dictionary, and does not mind the delimiters in it."""
    start = line.find("{'")
    if start < 0 or not line[:start].rstrip(" ").endswith(delimiter) or line.rstrip()[-1] != "}":
        return line
    return line[:start] + '"' + line[start:].rstrip().replace('"', '""') + '"\n'


def _words(line: str) -> list[str]:
    """A word may be in quotes. The dictionary that NetworkX ends a line with is one word."""
    if not _SPECIAL.search(line):
        return line.split()
    found = _WORD.findall(line.strip())
    return [q.replace('""', '"') or data or word for q, data, comment, word in found if not comment]


def _find_delimiter(text: str, is_csv: bool) -> str:
    """The mark that cuts the most rows, unless white space explains a plain text better."""
    sample = re.sub(r"(?m)[ \t,;|]\{'.*", "", text[: 1 << 16])
    masked = re.sub(r'(?<![^\s,;|])"(?:[^"\n]|"")*+"', "quoted", sample)
    cut = {mark: _widths(masked, mark, is_csv) for mark in "\t,;|"}
    # The spaces beside a mark are only padding.
    unpadded = re.sub(r" ?([,;|]) ?", r"\1", re.sub(r"[^\S\n]+", " ", masked))
    spaced = _widths(unpadded, SPACE, is_csv)
    if not any(cut.values()):
        return SPACE if spaced or not is_csv else ","
    # Tabs, and then more columns, settle a tie.
    merit = {m: (len(cut[m]), m == "\t", mode(cut[m].values())) for m in cut if cut[m]}
    best = [mark for mark in merit if merit[mark] == max(merit.values())]
    lines = cut[best[0]].keys()
    if len(best) == 1 and best != ["\t"]:
        best = _likeliest(masked, best[0], [m for m in merit if cut[m].keys() == lines], is_csv)
    if not is_csv:
        if 2 * len(lines) < len(lines | spaced.keys()):
            return SPACE
        if best == ["\t"]:
            return SPACE if max(spaced.keys() - lines, default=0) > min(lines) else "\t"
        if lines <= spaced.keys():
            best.append(SPACE)
    if len(best) == 1:
        return best[0]
    names = " or ".join(name for name, delimiter in _NAMES.items() if delimiter in best)
    line = excerpt(sample.split("\n")[min(lines) - 1])
    raise InputError(
        f"line {min(lines)}, {line}, could be cut at each {names}; say which with --delimiter"
    )


def _likeliest(sample: str, widest: str, marks: list[str], is_csv: bool) -> list[str]:
    """Of marks that cut the same rows, the one with most columns, unless it cuts up names.

    In `Smith, Ann;Doe, Jo` the commas are part of the names: spaces follow them.
    """

    def names(mark: str) -> set[str]:
        rows = islice(_rows(sample, mark, is_csv, strict=False), _SAMPLE_ROWS)
        return {name for row in rows for name in row.cells[:2]}

    ends = names(widest)
    rivals = [mark for mark in marks if mark != widest and any(mark in name for name in ends)]
    if not rivals:
        return [widest]
    marks = [widest, *rivals]
    bare = [mark for mark in marks if sample.count(mark) > 2 * sample.count(f"{mark} ")] or marks
    counts = {mark: len(names(mark)) for mark in bare}
    return [mark for mark in bare if counts[mark] == min(counts.values())]


def _widths(sample: str, delimiter: str, is_csv: bool) -> dict[int, int]:
    """By line that the delimiter cuts: into how many cells."""
    rows = islice(_rows(sample, delimiter, is_csv, strict=False), _SAMPLE_ROWS)
    return {row.line: len(row.cells) for row in rows if len(row.cells) > 1}

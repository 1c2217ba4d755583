"""Break the long lines of a label, as a browser does for Mermaid."""

from __future__ import annotations

import re
from itertools import pairwise

from rectvis.model.label import Line, Run, Table, Text
from rectvis.text.fonts import line_width
from rectvis.text.markup.tags import line_of

#: After spaces, and after a hyphen within a word.
_BREAK = r"(?<= )(?! )|(?<=\w-)(?=[^\W\d])"
#: And before an ideograph, a kana or a Korean syllable. Such ranges are slow to compile.
_WIDE_BREAK = _BREAK + "|(?<=[^ ])(?=[\u3041-\u30ff\u3400-\u9fff\uac00-\ud7a3])"
_WIDEST_CHARACTER = 1.2  # In ems.
_HALVINGS = 7  # They find a width to within 1%.
_SLACK = 1.15
"""A line that is too long by less than this factor stays whole, and leaves no word behind."""


def wrapped(text: Text | Table, width: float, font_size: float) -> Text | Table:
    """Lines of at most `width` ems. A longer word is not broken, but widens the whole label."""
    if isinstance(text, Table):
        cells = (c._replace(content=wrapped(c.content, width, font_size)) for c in text.cells)
        return text._replace(cells=tuple(cells))
    if all(_WIDEST_CHARACTER * sum(len(r.text) for r in line.runs) <= width for line in text.lines):
        return text
    words = [_words(line) for line in text.lines]
    widths = [[_width(word, font_size) for word in line] for line in words]
    width = max(width, *(bare for line in widths for _, bare in line))
    lines = []
    for (_, align), line, sizes in zip(text.lines, words, widths, strict=True):
        fits = sum(whole for whole, _ in sizes) <= _SLACK * width
        for first, stop in pairwise([0, *([] if fits else _even_breaks(sizes, width)), len(line)]):
            runs = [run for word in line[first:stop] for run in word]
            lines.append(line_of(_trimmed(runs), align))
    return Text(tuple(lines))


def _even_breaks(sizes: list[tuple[float, float]], width: float) -> list[int]:
    """Those at the least width that needs no more lines, so that no short word stands alone."""
    count = len(_breaks(sizes, width))
    too_narrow = 0.0
    for _ in range(_HALVINGS):
        middle = (too_narrow + width) / 2
        if len(_breaks(sizes, middle)) > count:
            too_narrow = middle
        else:
            width = middle
    return _breaks(sizes, width)


def _breaks(sizes: list[tuple[float, float]], width: float) -> list[int]:
    """The words that start a further line, if each line takes all that fit."""
    breaks, used = [], 0.0
    for place, (whole, bare) in enumerate(sizes):
        if place and used + bare > width:
            breaks.append(place)
            used = 0.0
        used += whole
    return breaks


def _words(line: Line) -> list[list[Run]]:
    """Each with the spaces after it. A word may change its font on the way."""
    words: list[list[Run]] = [[]]
    for run in line.runs:
        breaks = _BREAK if max(run.text, default="") < "\u3041" else _WIDE_BREAK
        for place, piece in enumerate(re.split(breaks, run.text)):
            words += [[]] if place else []
            words[-1] += [run._replace(text=piece)] if piece else []
    return [word for word in words if word] or [[]]


def _width(word: list[Run], font_size: float) -> tuple[float, float]:
    """With and without the spaces after it."""
    whole, bare = (
        sum(
            line_width(run.text, run.font or "sans", run.bold) * (run.size or font_size)
            for run in runs
        )
        for runs in (word, _trimmed(word))
    )
    return whole / font_size, bare / font_size


def _trimmed(runs: list[Run]) -> list[Run]:
    return [*runs[:-1], *(last._replace(text=last.text.rstrip(" ")) for last in runs[-1:])]

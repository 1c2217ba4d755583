"""Text as it is set: lines of runs, each in a known font and size."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

from rectvis.model.label import Align, Run, Text
from rectvis.text.fonts import LINE_HEIGHT, line_width

SCRIPT_SIZE = 0.72
SCRIPT_RISE = {"sup": 0.36, "sub": -0.18, None: 0.0}
"""Both are shares of the size of the text round a subscript or superscript."""

# Control characters, halves of surrogate pairs, and the two codes that XML also forbids.
_UNPRINTABLE = "[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]"


class SetLine(NamedTuple):
    runs: tuple[Run, ...]  #: each has a size and a font
    align: Align
    font_size: float  #: the largest in it


class SetText(NamedTuple):
    lines: tuple[SetLine, ...]
    size: complex  #: width and height in points; 0 if there is nothing to see

    def flush(self, align: Align) -> SetText:
        """For a block that is aligned so. A viewer's font may be narrower than was measured."""
        lines = [line for line in self.lines if line.runs]
        if len(lines) != 1 or lines[0].align == align:
            return self
        return SetText(tuple(line._replace(align=align) for line in self.lines), self.size)


def set_text(text: Text, base: Run) -> SetText:
    """`base` has the font and size for runs that name none."""
    lines, width = [], 0.0
    for line in text.lines:
        runs = tuple(_resolved(run, base) for run in line.runs if run.text)
        width = max(width, sum(map(run_width, runs)))
        lines.append(SetLine(runs, line.align, max(run.size or 0 for run in runs or [base])))
    height = LINE_HEIGHT * sum(line.font_size for line in lines)
    return SetText(tuple(lines), complex(width, height) if width else 0j)


def run_width(run: Run) -> float:
    return line_width(run.text, run.font or "sans", run.bold) * set_size(run)


def set_size(run: Run) -> float:
    """The size of its letters."""
    return (run.size or 0.0) * (SCRIPT_SIZE if run.script else 1.0)


def within_limits(font_size: float) -> float:
    """What every format can set."""
    return min(max(font_size, 1.0), 1000.0)


def printable(text: str) -> str:
    """Text that every format can hold and show."""
    if text.isascii() and text.replace("\n", "").isprintable():
        return text
    text = re.sub("\r\n?|[\u2028\u2029]", "\n", text).replace("\t", " ")
    return unicodedata.normalize("NFC", spelt_out(text))


def spelt_out(text: str) -> str:
    """With each control character but the line break written as in Python."""
    return re.sub(_UNPRINTABLE, lambda match: ascii(match[0])[1:-1], text)


def _resolved(run: Run, base: Run) -> Run:
    return run._replace(
        text=printable(run.text.replace("\t", "    ")).replace("\n", " "),
        bold=run.bold or base.bold,
        italic=run.italic or base.italic,
        size=within_limits(run.size) if run.size else base.size,
        font=run.font or base.font,
    )

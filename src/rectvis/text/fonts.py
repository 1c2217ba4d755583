"""How wide text is, from a table that is the same on every machine.

A viewer may show Helvetica or Arial, Times and Courier, or else the DejaVu fonts. Each character
counts as wide as it is in the widest of them, so a label fits whichever is chosen. Italic text
counts as upright. `tools/advances.py` makes the table.
"""

from __future__ import annotations

import functools
import os
import unicodedata

import numpy as np

from rectvis.support.arrays import Floats, starts_of

LINE_HEIGHT = 1.2
"""From one baseline to the next, in font sizes."""

BASELINE = 0.35
"""Font sizes that a baseline is below the middle of its line, which centres capitals and digits."""

FACES = [(font, bold) for font in ("sans", "serif", "monospace") for bold in (False, True)]
"""The rows of the table: a font class, and whether it is bold."""
TABULATED = 0x2C00
"""Characters in a row: the alphabets, punctuation, arrows and mathematical signs."""
STEPS_PER_EM = 128
TABLE_FILE = os.path.join(os.path.dirname(__file__), "advances.bin")

_WIDE_SYMBOL = 1.3  # Colour emoji are wider than the square of an ideograph.
_CHUNK = 100_000


def line_width(line: str, font: str = "sans", bold: bool = False) -> float:
    """In font sizes."""
    if line.isascii():
        return sum(line.encode().translate(_row(font, bold)[:256])) / STEPS_PER_EM
    return sum(advance(character, font, bold) for character in line)


def text_sizes(texts: list[str]) -> Floats:
    """By text, in regular sans-serif: its width and height in font sizes. "\\n" parts lines."""
    chunks = [_sizes(texts[i : i + _CHUNK]) for i in range(0, len(texts), _CHUNK)]
    return np.concatenate([np.zeros((0, 2)), *chunks])


def advance(character: str, font: str = "sans", bold: bool = False) -> float:
    """The room that a character takes, in font sizes."""
    if ord(character) < TABULATED:
        return _row(font, bold)[ord(character)] / STEPS_PER_EM
    known = advance_by_kind(character)
    return 1.0 if known is None else known


def advance_by_kind(character: str) -> float | None:
    """That of a mark, control, ideograph or emoji, which is alike in all fonts."""
    category, wide = (
        unicodedata.category(character),
        unicodedata.east_asian_width(character) in "WF",
    )
    if category in ("Mn", "Me", "Cf", "Cc"):
        return 0.0
    if category == "So" and (wide or ord(character) > 0xFFFF):
        return _WIDE_SYMBOL
    return 1.0 if wide else None


def _sizes(texts: list[str]) -> Floats:
    codes = np.frombuffer("\n".join([*texts, ""]).encode("utf-32-le"), np.uint32)
    advances = np.zeros(codes.max() + 1)
    for code in np.flatnonzero(np.bincount(codes)).tolist():
        advances[code] = advance(chr(code))
    line_start = np.append(0, np.flatnonzero(codes == ord("\n"))[:-1] + 1)
    first_line = np.searchsorted(
        line_start, starts_of(np.fromiter(map(len, texts), np.int32, len(texts)) + 1)
    )
    widths = np.maximum.reduceat(np.add.reduceat(advances[codes], line_start), first_line[:-1])
    return np.column_stack([widths, LINE_HEIGHT * np.diff(first_line) * (widths > 0)])


@functools.cache
def _row(font: str, bold: bool) -> bytes:
    with open(TABLE_FILE, "rb") as file:
        file.seek(FACES.index((font, bold)) * TABULATED)
        return file.read(TABULATED)

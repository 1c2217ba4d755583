"""How wide text is, from font files that come with Matplotlib and so are the same everywhere.

A viewer may show Helvetica, Arial or DejaVu Sans. Each character counts as wide as it is in the
widest of them, so a label fits whichever is chosen.
"""

from __future__ import annotations

import functools
import importlib.util
import re
import unicodedata
from pathlib import Path

import numpy as np

from rectvis.support.arrays import Floats, starts_of

LINE_HEIGHT = 1.2
"""From one baseline to the next, in font sizes."""

_WIDE_SYMBOL = 1.3  # Colour emoji are wider than the square of an ideograph.
_CHUNK = 100_000


def bundled_font(name: str) -> Path:
    """A file in Matplotlib's font folder, found without the cost of importing Matplotlib."""
    spec = importlib.util.find_spec("matplotlib")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("rectvis measures text with the fonts of Matplotlib")
    path = Path(spec.origin).parent / "mpl-data" / "fonts" / name
    if path.exists():
        return path
    import matplotlib  # Linux distributions move the folder.

    return Path(matplotlib.get_data_path()) / "fonts" / name


def text_sizes(texts: list[str]) -> Floats:
    """By text: its width and height in font sizes. Lines are parted by "\\n"."""
    chunks = [_sizes(texts[i : i + _CHUNK]) for i in range(0, len(texts), _CHUNK)]
    return np.concatenate([np.zeros((0, 2)), *chunks])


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
def advance(character: str) -> float:
    """The room that a character takes, in font sizes."""
    category = unicodedata.category(character)
    if category in ("Mn", "Me", "Cf", "Cc"):
        return 0.0
    if category == "So" and (ord(character) > 0xFFFF or _is_wide(character)):
        return _WIDE_SYMBOL
    if _is_wide(character):
        return 1.0
    unaccented = unicodedata.normalize("NFD", character)[0]
    return max(_dejavu().get(ord(character), 1.0), _helvetica().get(ord(unaccented), 0.0))


def _is_wide(character: str) -> bool:
    return unicodedata.east_asian_width(character) in "WF"


@functools.cache
def _dejavu() -> dict[int, float]:
    from fontTools.ttLib import TTFont

    with TTFont(bundled_font("ttf/DejaVuSans.ttf"), lazy=True) as font:
        # Numbers for names save reading the glyphs' real names, which takes most of the time.
        font.setGlyphOrder([str(glyph) for glyph in range(font["maxp"].numGlyphs)])
        metrics, em = font["hmtx"].metrics, font["head"].unitsPerEm
        return {code: metrics[glyph][0] / em for code, glyph in font.getBestCmap().items()}


@functools.cache
def _helvetica() -> dict[int, float]:
    """ASCII only: beyond it the file's codes are not Unicode's."""
    table = bundled_font("pdfcorefonts/Helvetica.afm").read_text("latin-1")
    rows = re.findall(r"^C (\d+) ; WX (\d+)", table, re.MULTILINE)
    return {int(code): int(width) / 1000 for code, width in rows if int(code) < 127}

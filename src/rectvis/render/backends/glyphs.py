"""Fonts for the back ends that draw letters themselves, found through Matplotlib."""

from __future__ import annotations

import itertools
import logging
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib import font_manager
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import text_to_path

from rectvis.model.label import Align, Run
from rectvis.model.wording import listing
from rectvis.support.arrays import Floats
from rectvis.text.fonts import advance
from rectvis.text.lines import SCRIPT_RISE, run_width, set_size

SIZE_FACTOR = 0.92
"""DejaVu Sans is large for its size; at this share of it, it looks as large as Helvetica."""

_FIRST_CHOICE = "DejaVu Sans"
_CLASSES = {"serif": ["DejaVu Serif"], "monospace": ["DejaVu Sans Mono"]}
_BEFORE_ANCHOR = {"left": 0.0, "centre": 0.5, "right": 1.0}
# In font sizes: how far above the baseline the three kinds of rule lie, and how thick they are.
_RULE_HEIGHTS, _RULE_WIDTH = (-0.14, 0.86, 0.27), 0.06
# These map characters to placeholders, or to other letters than Unicode's.
_MISLEADING = ("Last Resort", "cm", "STIXNonUnicode", "STIXSize")
_REGIONS = {" JP": "[\u3040-\u30ff]", " KR": "[\uac00-\ud7a3]"}

log = logging.getLogger("rectvis")


class Typeface(NamedTuple):
    """Font families to try in turn, and the characters that none of them has."""

    families: list[str]
    missing: dict[int, str]  #: by code: what to show in its place

    def font(self, run: Run | None = None) -> FontProperties:
        run = run or Run("")
        return FontProperties(
            family=[*_CLASSES.get(run.font or "", ()), *self.families],
            style="italic" if run.italic else "normal",
            weight="bold" if run.bold else "normal",
            stretch="normal",
        )

    def showable(self, text: str) -> str:
        return text.translate(self.missing)

    def outline(self, run: Run) -> Iterator[Floats]:
        """Its letters from their origin, as closed contours, to be filled by winding number.

        A contour has a first point, then three for each cubic Bézier curve.
        """
        points, codes = text_to_path.get_text_path(self.font(run), self.showable(run.text))
        points = np.reshape(points, (-1, 2)) * SIZE_FACTOR * set_size(run) / text_to_path.FONT_SCALE
        codes = np.array(codes)
        inked = points[codes != Path.CLOSEPOLY, 0]
        contour: list[Floats] = []
        for flat, code in Path(points, codes).iter_segments(simplify=False) if len(inked) else ():
            step = np.reshape(flat, (-1, 2))
            if code == Path.MOVETO:
                contour = [step[0]]
            elif code == Path.CLOSEPOLY:
                yield np.array(contour)
            elif code == Path.CURVE3:
                contour += [(contour[-1] + 2 * step[0]) / 3, (2 * step[0] + step[1]) / 3, step[1]]
            else:
                contour += list(step) if code == Path.CURVE4 else [contour[-1], step[0], step[0]]


def origins(runs: Sequence[Run], align: Align) -> Iterator[tuple[Run, Floats]]:
    """Each run of a line, with the way from the line's anchor to where its baseline begins."""
    widths = [SIZE_FACTOR * run_width(run) for run in runs]
    x = -_BEFORE_ANCHOR[align] * sum(widths)
    for run, width in zip(runs, widths, strict=True):
        yield run, np.array([x, SCRIPT_RISE[run.script] * (run.size or 0)])
        x += width


def rules_of(run: Run) -> Iterator[Floats]:
    """The corners of the lines under, over and through a run, from its origin."""
    size, width = set_size(run), SIZE_FACTOR * run_width(run)
    for height in itertools.compress(_RULE_HEIGHTS, (run.underline, run.overline, run.strike)):
        low, high = height * size, (height + _RULE_WIDTH) * size
        yield np.array([(0, low), (width, low), (width, high), (0, high)])


def typeface_for(texts: Iterable[str]) -> Typeface:
    """DejaVu Sans, then such fonts of this machine as the texts need. Warns of what is left."""
    wanted = set("".join(texts)) - {"\n"}
    families: list[str] = []
    for family in _families("".join(wanted)):
        try:
            path = font_manager.findfont(Typeface([family], {}).font(), fallback_to_default=False)
            font = font_manager.get_font(path)
        except (OSError, RuntimeError, ValueError):  # The font was removed, or has bitmaps only.
            continue
        found = {character for character in wanted if font.get_char_index(ord(character))}
        if found or not families:
            families.append(family)
        wanted -= found
        if not any(map(advance, wanted)):
            break
    if visible := sorted(filter(advance, wanted)):
        some = listing([f"{character} (U+{ord(character):04X})" for character in visible], 5)
        log.warning(
            f"No font on this machine has {some}, so the picture shows \ufffd there. Install a "
            "font that does, or save as SVG or HTML, which keep all text."
        )
    return Typeface(families, {ord(c): "\ufffd" if advance(c) else "" for c in wanted})


def _families(characters: str) -> Iterator[str]:
    yield _FIRST_CHOICE
    upright = {
        font.name
        for font in font_manager.fontManager.ttflist
        if (font.style, font.weight) == ("normal", 400) and not font.name.startswith(_MISLEADING)
    }
    # Ideographs have regional forms, and kana or hangul beside them tell which.
    region = next((r for r, script in _REGIONS.items() if re.search(script, characters)), " SC")
    yield from sorted(upright, key=lambda n: ("Sans" not in n, "Mono" in n, region not in n, n))

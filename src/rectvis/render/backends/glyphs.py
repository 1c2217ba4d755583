"""Fonts for the back ends that draw letters themselves, found through Matplotlib."""

from __future__ import annotations

import logging
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from matplotlib import font_manager
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import text_to_path

from rectvis.model.wording import listing
from rectvis.render.scene import Look
from rectvis.support.arrays import Floats
from rectvis.text.fonts import advance

SIZE_FACTOR = 0.92
"""DejaVu Sans is large for its size; at this share of it, it looks as large as Helvetica."""

_FIRST_CHOICE = "DejaVu Sans"
# These map characters to placeholders, or to other letters than Unicode's.
_MISLEADING = ("Last Resort", "cm", "STIXNonUnicode", "STIXSize")
_REGIONS = {" JP": "[\u3040-\u30ff]", " KR": "[\uac00-\ud7a3]"}

log = logging.getLogger("rectvis")


class Typeface(NamedTuple):
    """Font families to try in turn, and the characters that none of them has."""

    families: list[str]
    missing: dict[int, str]  #: by code: what to show in its place

    def font(self) -> FontProperties:
        return FontProperties(
            family=self.families, style="normal", weight="normal", stretch="normal"
        )

    def showable(self, text: str) -> str:
        return text.translate(self.missing)

    def outline(self, line: str, look: Look) -> Iterator[Floats]:
        """A line of text about its anchor, as closed contours, to be filled by winding number.

        A contour has a first point, then three for each cubic Bézier curve.
        """
        points, codes = text_to_path.get_text_path(self.font(), self.showable(line), ismath=False)
        points = (
            np.reshape(points, (-1, 2)) * SIZE_FACTOR * look.font_size / text_to_path.FONT_SCALE
        )
        codes = np.array(codes)
        inked = points[codes != Path.CLOSEPOLY, 0]
        if look.align == "center" and len(inked):
            points[:, 0] -= (inked.min() + inked.max()) / 2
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

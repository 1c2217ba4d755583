"""What the name of a font says about its looks."""

from __future__ import annotations

import functools
import re
from typing import NamedTuple

from rectvis.model.label import Font

#: In the order of trying, so that "Sans Mono" is monospace and "sans-serif" is sans.
_HINTS: dict[Font, str] = {
    "monospace": r"mono(?!type)|courier|consol|menlo|monaco|\bcode\b|code ?pro|typewriter|fixed"
    r"|terminal|iosevka|\bhack\b|dialoginput|cmtt",
    "sans": "sans|helvetica|arial|verdana|tahoma|gothic|roboto|segoe|calibri|system",
    "serif": "serif|times|roman|georgia|palatino|garamond|bookman|schoolbook|schlbk|cambria"
    "|baskerville|didot|bodoni|caslon|charter|antiqua|libertine|merriweather|minion|mincho",
}


class Face(NamedTuple):
    font: Font
    bold: bool
    italic: bool


@functools.lru_cache(maxsize=256)
def face_of(name: str) -> Face:
    """Of a list of fonts, the first whose class is known counts. An unknown font is sans."""
    names = name.lower().split(",")
    known = (font for one in names for font, hint in _HINTS.items() if re.search(hint, one))
    bold = re.search("bold|demi|black|heavy", names[0]) is not None
    return Face(next(known, "sans"), bold, "italic" in names[0] or "oblique" in names[0])

"""Text for pdfLaTeX, which TikZ and Ipe both run on.

Only the fonts that every installation has are relied on. A line that they cannot set is drawn as
the outlines of its letters, so that the file compiles anywhere and shows all of its text.
"""

from __future__ import annotations

import functools
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from rectvis.render.looks import is_clear
from rectvis.render.scene import Look, Scene
from rectvis.support.arrays import Floats

_COMMANDS = {
    **{character: "\\" + character for character in "#%&"},
    # The original text fonts lack these, or have them only as bitmaps; typewriter fonts have all.
    **{character: rf"\texttt{{\symbol{{{ord(character)}}}}}" for character in '"\\^_{|}~<>'},
    # Braces keep these from joining their neighbours in ligatures.
    **{character: f"{character}{{}}" for character in "-'`!?,"},
    "$": r"\symbol{36}", "\xa0": "~", "–": "--{}", "—": "---{}", "…": r"\dots{}",
    "‘": "`{}", "’": "'{}", "“": "``{}", "”": "''{}", "¡": "!`{}", "¿": "?`{}",
    "ß": r"\ss{}", "æ": r"\ae{}", "Æ": r"\AE{}", "œ": r"\oe{}", "Œ": r"\OE{}",
    "ø": r"\o{}", "Ø": r"\O{}", "ł": r"\l{}", "Ł": r"\L{}", "ı": r"\i{}",
}  # fmt: skip
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327",
        "`'^~=u.\"rHvdc",
        strict=True,
    )
)
_BELOW = "dc"


class SetLine(NamedTuple):
    """A line of text: as LaTeX source, or else as contours."""

    text: str
    anchor: Floats  #: on its baseline
    look: Look
    source: str | None
    contours: list[Floats]  #: about the anchor; see `Typeface.outline`


def set_lines(scene: Scene) -> Iterator[SetLine]:
    layers = [texts.lines() for texts in scene.texts().values()]
    foreign = [text for lines in layers for text in lines.strings if latex_source(text) is None]
    if foreign:
        from rectvis.render.backends.glyphs import typeface_for

        typeface = typeface_for(foreign)
    for lines in layers:
        for row, text in enumerate(lines.strings):
            look, source = lines.looks.of(row), latex_source(text)
            contours = list(typeface.outline(text, look)) if source is None else []
            if text.strip() and not is_clear(look.text_colour):
                yield SetLine(text, lines.anchors[row], look, source, contours)


def latex_source(line: str) -> str | None:
    """ASCII that sets the line as it is, or None if the basic fonts lack one of its letters."""
    parts = [part for part in map(_character, line) if part]
    return "".join(parts).replace("  ", r" \ ") if len(parts) == len(line) else None


@functools.cache
def _character(character: str) -> str | None:
    if character in _COMMANDS or character.isascii():
        return _COMMANDS.get(character, character)
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if not (letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS):
        return None
    accent = _ACCENTS[marks[0]]
    dotless = "\\" if letter in "ij" and accent not in _BELOW else ""
    return f"\\{accent}{{{dotless}{letter}}}"

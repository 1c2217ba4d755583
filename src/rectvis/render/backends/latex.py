"""Text for pdfLaTeX, which TikZ and Ipe both run on.

Only the fonts that every installation has are relied on. A line that they cannot set is drawn as
the outlines of its letters, so that the file compiles anywhere and shows all of its text.
"""

from __future__ import annotations

import functools
import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from rectvis.model.label import Run
from rectvis.render.colours import is_clear, on_paper
from rectvis.render.paths import number
from rectvis.render.scene import Look, Scene
from rectvis.support.arrays import Floats
from rectvis.text.lines import SCRIPT_RISE, set_size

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
_FAMILIES = {"serif": r"\rmfamily", "monospace": r"\ttfamily"}


class TexLine(NamedTuple):
    """A line of text: as LaTeX source, or else as contours."""

    text: str
    anchor: Floats  #: on its baseline
    look: Look
    source: str | None  #: for sans-serif text of 10 points, which is then scaled to the look's size
    contours: list[tuple[str, list[Floats]]]  #: by colour; see `Typeface.outline`


def tex_lines(scene: Scene) -> Iterator[TexLine]:
    layers = [texts.lines() for texts in scene.texts().values()]
    foreign = [text for lines in layers for text in lines.strings if latex_source(text) is None]
    if foreign:
        from rectvis.render.backends.glyphs import origins, rules_of, typeface_for

        typeface = typeface_for(foreign)
    for lines in layers:
        for row, text in enumerate(lines.strings):
            look, runs = lines.looks.of(row), lines.runs_of(row)
            if not text.strip() or all(is_clear(run.colour or "") for run in runs):
                continue
            if latex_source(text) is not None:
                source = "".join(_run_source(run, look) for run in runs)
                yield TexLine(text, lines.anchors[row], look, source, [])
                continue
            contours = []
            for run, origin in origins(runs, look.align):
                rules = (rule.repeat(3, axis=0)[1:-1] for rule in rules_of(run))
                outline = [origin + contour for contour in (*typeface.outline(run), *rules)]
                contours.append((run.colour or look.text_colour, outline))
            yield TexLine(text, lines.anchors[row], look, None, contours)


def _run_source(run: Run, look: Look) -> str:
    source = latex_source(run.text) or ""
    switches = (
        _FAMILIES.get(run.font or "", "") + r"\bfseries" * run.bold + r"\itshape" * run.italic
    )
    if run.underline:
        source = rf"\underline{{\smash{{{source}}}}}"
    for height, wanted in ("1.8ex", run.overline), ("0.5ex", run.strike):
        if wanted:
            source = rf"{{\setbox0\hbox{{{source}}}\rlap{{\rule[{height}]{{\wd0}}{{0.5pt}}}}\box0}}"
    if switches:
        source = f"{{{switches}{{}}{source}}}"
    if run.colour and run.colour != look.text_colour:
        rgb = ",".join(number(channel, 3) for channel in on_paper(run.colour))
        source = rf"\textcolor[rgb]{{{rgb}}}{{{source}}}"
    if (scale := set_size(run) / look.font_size) != 1:
        source = rf"\scalebox{{{number(scale, 3)}}}{{{source}}}"
    if rise := SCRIPT_RISE[run.script] * (run.size or 0) / look.font_size:
        source = rf"\raisebox{{{number(10 * rise)}pt}}{{{source}}}"
    return source


def latex_source(line: str) -> str | None:
    """ASCII that sets the line as it is, or None if the basic fonts lack one of its letters."""
    parts = [part for part in map(_character, line) if part]
    if len(parts) < len(line):
        return None
    # TeX would drop spaces at either end, and all but one of several.
    return re.sub("  +|^ | $", lambda spaces: "~" * len(spaces[0]), "".join(parts))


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

"""Make src/rectvis/text/advances.bin from the fonts that come with Matplotlib.

python tools/advances.py

For each face in `fonts.FACES` the file has one byte for each of the first `fonts.TABULATED`
characters: its advance in the widest of the fonts that a viewer may show for that face.
"""

import math
import re
import unicodedata
from pathlib import Path

import matplotlib
from fontTools.agl import toUnicode
from fontTools.ttLib import TTFont

from rectvis.text import fonts

FOLDER = Path(matplotlib.get_data_path(), "fonts")

# By font class: the DejaVu font, and the PostScript font for regular and for bold text.
SOURCES = {
    "sans": ("DejaVuSans", "Helvetica", "Helvetica-Bold"),
    "serif": ("DejaVuSerif", "Times-Roman", "Times-Bold"),
    "monospace": ("DejaVuSansMono", "Courier", "Courier-Bold"),
}


def truetype(name: str) -> dict[str, float]:
    with TTFont(FOLDER / "ttf" / f"{name}.ttf") as font:
        metrics, em = font["hmtx"].metrics, font["head"].unitsPerEm
        return {chr(code): metrics[glyph][0] / em for code, glyph in font.getBestCmap().items()}


def postscript(name: str) -> dict[str, float]:
    table = (FOLDER / "pdfcorefonts" / f"{name}.afm").read_text("latin-1")
    rows = re.findall(r"^C -?\d+ ; WX (\d+) ; N (\w+)", table, re.MULTILINE)
    return {toUnicode(glyph): int(width) / 1000 for width, glyph in rows}


def row(font_class: str, bold: bool) -> bytes:
    dejavu, *standard = SOURCES[font_class]
    suffix = "-Bold" if bold else ""
    own = truetype("DejaVuSans" + suffix) | truetype(dejavu + suffix)
    other = postscript(standard[bold])

    def advance(character: str) -> float:
        if (known := fonts.advance_by_kind(character)) is not None:
            return known
        unaccented = unicodedata.normalize("NFD", character)[0]
        return max(own.get(character, 1.0), other.get(unaccented, 0.0))

    advances = (advance(chr(code)) for code in range(fonts.TABULATED))
    return bytes(min(math.ceil(width * fonts.STEPS_PER_EM - 0.1), 255) for width in advances)


def table() -> bytes:
    return b"".join(row(*face) for face in fonts.FACES)


if __name__ == "__main__":
    Path(fonts.TABLE_FILE).write_bytes(table())

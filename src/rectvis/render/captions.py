"""The text round a drawing: its title, and a caption that says what the reader must know."""

from __future__ import annotations

from rectvis.model.result import Result
from rectvis.model.style import Style
from rectvis.model.witness import Witness
from rectvis.model.wording import MOST_LISTED, counted, edge_name, key_to_labels, listing
from rectvis.render.blocks import paint_block
from rectvis.render.canvas import Canvas
from rectvis.render.colours import readable
from rectvis.render.looks import text_look
from rectvis.render.scene import Look
from rectvis.support.curves import Box
from rectvis.text.fonts import text_sizes
from rectvis.text.labels import TITLE_FONT_SIZE, block_of
from rectvis.text.lines import printable
from rectvis.text.measure import UNIT

MOST_NAMED = 200
"""Dropped edges that a caption names; it counts the others."""

_TITLE_GAP = 10.0


def description(result: Result, witness: Witness | None) -> str:
    """What the reader must be told: why the marked part has no RVR, and which edges are missing."""
    graph, paragraphs, edges = result.graph, [], []
    if witness:
        paragraphs.append(f"In red: {witness.message.rstrip('.')}.")
        edges += witness.edges[:MOST_LISTED].tolist()
    if result.layout is not None and len(dropped := result.layout.dropped):
        names = [edge_name(graph, edge) for edge in dropped]
        paragraphs.append(f"{counted(len(names), 'edge')} not drawn: {listing(names, MOST_NAMED)}.")
        edges += dropped[:MOST_NAMED].tolist()
    if result.labels and (key := key_to_labels(graph, edges)):
        paragraphs.append(key)
    return "\n".join(" ".join(printable(paragraph).split()) for paragraph in paragraphs)


def paint_caption(canvas: Canvas, text: str, bounds: Box, page: str) -> None:
    """The text wrapped under a drawing with these bounds."""
    import textwrap

    # A large drawing is seen from afar, so its caption grows with it.
    font_size = max(12.0, round(bounds.size.real / 80))
    columns = int(min(max(bounds.size.real / (0.56 * font_size), 60), 110))
    wrapper = textwrap.TextWrapper(columns, break_on_hyphens=False)
    text = "\n".join(map(wrapper.fill, text.split("\n")))
    size = complex(*text_sizes([text])[0]) * font_size
    low = bounds.low - 1j * (UNIT + size.imag)
    look = Look(text_colour=readable(None, page), font_size=font_size, align="left")
    canvas.text(text, low + 0.5j * size.imag, look)
    canvas.covered += low, low + size


def paint_title(canvas: Canvas, style: Style, bounds: Box, page: str) -> Box | None:
    """Above a drawing with these bounds, unless the input wants it below."""
    block = block_of(style, TITLE_FONT_SIZE)
    if not block.size:
        return None
    around = bounds.inset(-1j * (_TITLE_GAP + block.size.imag))
    end = "bottom" if style.vertical_align == "bottom" else "top"
    box = around.holding(block.size, style.align or "centre", end)
    paint_block(canvas, block, box, text_look(style, page, TITLE_FONT_SIZE), page, style.align)
    return box

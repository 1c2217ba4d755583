"""Paint a label that has been measured: lines of text, or a table with its cells."""

from __future__ import annotations

from collections.abc import Iterable

from rectvis.model.label import Align, Frame
from rectvis.model.paint import CLEAR
from rectvis.render.canvas import Canvas
from rectvis.render.colours import over, readable
from rectvis.render.fills import box_outline, paint_area
from rectvis.render.links import linked
from rectvis.render.looks import ROUNDED
from rectvis.render.scene import Look
from rectvis.support.curves import Box, polyline, rectangle, sides, unit
from rectvis.text.fonts import LINE_HEIGHT
from rectvis.text.labels import Block
from rectvis.text.lines import SetText
from rectvis.text.tables import Placed, arranged, margin_of


def paint_block(
    canvas: Canvas, block: Block, box: Box, look: Look, ground: str, flush: Align | None = None
) -> None:
    """A table fills the box, and lines are aligned within it. `ground` is the colour behind it.

    `flush` is the side of the box that must be kept to if the text turns out narrower.
    """
    canvas.covered += box
    if isinstance(block, SetText):
        paint_text(canvas, block.flush(flush) if flush else block, box, look, ground)
    else:
        paint_cells(canvas, arranged(block, box), look, ground)


def paint_text(canvas: Canvas, text: SetText, box: Box, look: Look, ground: str) -> None:
    """Lines that are all alike become one string, so that a reader can search and select it."""
    if not text.size:
        return
    first = next(line.runs[0] for line in text.lines if line.runs)
    colour = readable(look.text_colour, ground)
    base = Look(
        text_colour=readable(first.colour, ground) if first.colour else colour,
        font_size=first.size or 0.0, font=first.font or "sans", bold=first.bold,
        italic=first.italic, link=look.link, link_target=look.link_target, tooltip=look.tooltip,
    )  # fmt: skip
    usual = base.run("")._replace(colour=first.colour)[1:]
    xs = {"left": box.low.real, "centre": box.centre.real, "right": box.high.real}
    strings = ["".join(run.text for run in line.runs) for line in text.lines]
    alike = [
        line.font_size == base.font_size and all(run[1:] == usual for run in line.runs)
        for line in text.lines
    ]
    if all(alike) and len(aligns := {line.align for line in text.lines if line.runs}) == 1:
        align = aligns.pop()
        anchor = complex(xs[align], box.centre.imag)
        canvas.text("\n".join(strings), anchor, base._replace(align=align))
        return
    top = box.centre.imag + text.size.imag / 2
    for line, string, is_usual in zip(text.lines, strings, alike, strict=True):
        runs = tuple(
            run._replace(colour=readable(run.colour, ground) if run.colour else colour)
            for run in (() if is_usual else line.runs)
        )
        height = LINE_HEIGHT * line.font_size
        if string.strip():
            own = base._replace(align=line.align, font_size=line.font_size)
            canvas.text(string, complex(xs[line.align], top - height / 2), own, runs)
        top -= height


def paint_cells(canvas: Canvas, parts: Iterable[Placed], look: Look, ground: str) -> None:
    rules = []
    # By depth: the look and the ground that a table or cell hands on to what is in it.
    handed = [(look._replace(fill=None, radius=0.0), ground)]
    for placed in parts:
        frame, cell = placed.frame, placed.cell
        outer, behind = handed[placed.depth]
        own, seen = linked(outer, frame), over(frame.fill, behind)
        handed[placed.depth + 1 :] = [(own, seen)]
        if frame.invisible:
            continue
        # Cells with no spacing share a thin border, which would else be twice as thick.
        shared = cell and placed.box == placed.slot and frame.border <= 1
        box = placed.box if shared else placed.box.inset(frame.border / 2 * (1 + 1j))
        _paint_frame(canvas, frame, box, own, behind)
        if cell is None:
            continue
        if placed.text is not None:
            room = placed.box.inset(margin_of(cell))
            size = complex((room if cell.spread else placed.text).size.real, placed.text.size.imag)
            box = room.holding(size, frame.align, frame.vertical_align)
            text = placed.text if cell.spread else placed.text.flush(frame.align)
            paint_text(canvas, text, box, own, seen)
        corner, right, top, _ = rectangle(*placed.slot).points
        pen = Look(placed.rule_colour or look.stroke, None, look.line_width, look.dash)
        rules += [(polyline(right, top), pen)] * cell.rule_right
        rules += [(polyline(corner, right), pen)] * cell.rule_below
    for rule, pen in rules:
        canvas.curve(rule, pen)


def shows_its_extent(parts: Iterable[Placed]) -> bool:
    """Whether a table has a border or a fill that an edge can be seen to end at."""
    return any((p.frame.border or p.frame.fill) and not p.frame.invisible for p in parts)


def _paint_frame(canvas: Canvas, frame: Frame, box: Box, look: Look, ground: str) -> None:
    """The middle of its border runs on the box."""
    pen = look._replace(
        stroke=frame.stroke or look.stroke, line_width=frame.border, dash=frame.dash
    )
    whole = bool(frame.border) and len(set(frame.sides)) == 4
    area = pen._replace(
        stroke=pen.stroke if whole else None,
        fill=frame.fill or (CLEAR if frame.link or frame.tooltip else None),
        line_width=frame.border or 1.0,
        radius=ROUNDED * frame.rounded,
    )
    if frame.paint:
        paint_area(canvas, box_outline(box, area.radius), frame.paint, area, ground)
    elif area.stroke or area.fill:
        canvas.box(box, area)
    if frame.border and not whole:
        for name, (one, other) in zip("brtl", sides(rectangle(*box).points), strict=True):
            if name in frame.sides:
                to_corner = unit(other - one) * frame.border / 2
                canvas.curve(polyline(one - to_corner, other + to_corner), pen)

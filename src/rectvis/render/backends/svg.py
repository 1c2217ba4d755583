"""SVG. It has no ids and no style sheet, so that several can be set in one page."""

from __future__ import annotations

import io
import itertools
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from rectvis.model.label import Run
from rectvis.render.backends.numbers import interleaved
from rectvis.render.colours import channels, is_clear
from rectvis.render.paths import number
from rectvis.render.scene import Look, Looks, Scene, Shapes, Texts
from rectvis.support.arrays import Floats
from rectvis.text.escaping import attributes, escape
from rectvis.text.lines import SCRIPT_RISE, set_size

FONTS = {
    "sans": "Helvetica, Arial, 'Liberation Sans', 'DejaVu Sans', sans-serif",
    "serif": "'Times New Roman', Times, 'Liberation Serif', 'DejaVu Serif', serif",
    "monospace": "Menlo, Consolas, 'DejaVu Sans Mono', 'Liberation Mono', monospace",
}

_ANCHORS = {"left": "start", "centre": "middle", "right": "end"}
_INITIAL = {
    "fill-opacity": "1", "stroke-opacity": "1", "stroke-dasharray": "none",
    "font-family": FONTS["sans"], "font-weight": "normal", "font-style": "normal",
}  # fmt: skip
_BATCH = 20_000  # Elements that are written at once, which then stay in the processor's cache.

# What may follow a number in a shape. From `_ENDS` on, it ends the shape and begins the next.
_COMMA, _SPACE, _CURVE, _LINE, _Y, _WIDTH, _HEIGHT, _ENDS = range(8)
_BETWEEN = [",", " ", "C", "L", '" y="', '" width="', '" height="']
_STARTS = '<path d="M', '<rect x="'

SvgAttributes = dict[str, str]


def write_svg(scene: Scene) -> bytes:
    """Each layer is a group, with a child for each path or string, in order."""
    file, (width, height) = io.BytesIO(), map(number, scene.size)
    # Programs that were written for Graphviz look for the size first, in whole points.
    wide, high = (max(round(side * scene.zoom), 1) for side in scene.size)
    head = [
        f'<svg width="{wide}pt" height="{high}pt" viewBox="0 0 {width} {height}" '
        f'xmlns="http://www.w3.org/2000/svg" font-family="{FONTS["sans"]}">\n'
    ]
    if scene.description:
        head.append(f"<desc>{escape(scene.description)}</desc>\n")
    if not is_clear(scene.background):
        fill = _differing(_colour("fill", scene.background), _INITIAL)
        head.append(f'<path d="M0,0H{width}V{height}H0z"{fill}/>\n')
    file.write("".join(head).encode())
    for name, shapes in scene.shapes().items():
        file.writelines(_shapes(name.replace("_", "-"), shapes, scene.size[1]))
    for name, texts in scene.texts().items():
        file.writelines(_texts(name.replace("_", "-"), texts, scene.size[1]))
    file.write(b"</svg>\n")
    return file.getvalue()


def _shapes(name: str, shapes: Shapes, height: float) -> Iterator[bytes]:
    shared, own = _shared_and_own(shapes.looks, _paint)
    tails = {}
    for place, settings in own.items():
        radius = shapes.looks.table[place].radius
        tails[place] = f' rx="{number(radius)}"{settings}/>' if radius else f"{settings}/>"
    wraps = {place: _wrap(shapes.looks.table[place]) for place in own}
    alike = len(own) == 1 and not any(*wraps.values())
    yield f'<g class="{name}"{shared}>\n'.encode()
    for first in range(0, len(shapes.items), _BATCH):
        batch = slice(first, first + _BATCH)
        if alike:
            yield _elements(shapes, batch, height, *tails.values())
            continue
        starts = _elements(shapes, batch, height, "").decode().splitlines()
        yield "".join(
            f"{wraps[look][0]}{start}{tails[look]}{wraps[look][1]}\n"
            for start, look in zip(starts, shapes.looks.place[batch].tolist(), strict=True)
        ).encode()
    yield b"</g>\n"


def _elements(shapes: Shapes, batch: slice, height: float, tail: str) -> bytes:
    """A line for each path: its tag as far as its geometry, and then `tail`."""
    start, closed = shapes.paths.start[batch.start : batch.stop + 1], shapes.closed[batch]
    points = _flipped(shapes.paths.points[start[0] : start[-1]], height)
    controls, start = shapes.controls[start[0] : start[-1]], start - start[0]
    kinds = np.empty(points.shape, np.uint8)
    kinds[:, 0], kinds[:, 1] = _COMMA, _SPACE
    if controls.any():
        after = kinds[:-1, 1]
        after[controls[1:] & ~controls[:-1]] = _CURVE
        after[1:][controls[:-2] & ~controls[1:-1] & ~controls[2:]] = _LINE
    is_box = closed & (start[1:] - start[:-1] == 2)
    if len(low := start[:-1][is_box]):
        # In place of a box's two corners: its upper left, and its size.
        x, y = points.T
        x[low + 1], y[low + 1], y[low] = x[low + 1] - x[low], y[low] - y[low + 1], y[low + 1]
        kinds[low, 0], kinds[low, 1], kinds[low + 1, 0] = _Y, _WIDTH, _HEIGHT
    following = np.append(is_box[1:], 2)
    kinds[start[1:] - 1, 1] = _ENDS + 2 * following + (closed & ~is_box)
    ends = [f'{close}"{tail}\n{begin}' for begin in (*_STARTS, "") for close in ("", "z")]
    numbers = interleaved(points.ravel(), kinds.ravel(), [*_BETWEEN, *ends])
    return _STARTS[int(is_box[0])].encode() + numbers


def _texts(name: str, texts: Texts, height: float) -> Iterator[bytes]:
    shared, own = _shared_and_own(texts.looks, _font)
    wraps = {place: _wrap(texts.looks.table[place]) for place in own}
    lines = texts.lines()
    alike = len(own) == 1 and not any(*wraps.values()) and lines.strings is texts.strings
    yield f'<g class="{name}"{shared}>\n'.encode()
    if alike and not texts.runs and not _needs_its_spaces("\n".join(texts.strings)):
        for first in range(0, len(texts.strings), _BATCH):
            strings = escape("\n".join(texts.strings[first : first + _BATCH])).split("\n")
            parts = ["</text>\n"] * (3 * len(strings))
            parts[::3] = _places(lines.anchors[first : first + _BATCH], height, "<text ", ">")
            parts[1::3] = strings
            yield "".join(parts).encode()
    else:
        places = iter(_places(lines.anchors, height, "", ""))
        for row, place in enumerate(texts.looks.place.tolist()):
            element = _text(texts, row, places, own[place])
            yield f"{wraps[place][0]}{element}{wraps[place][1]}\n".encode()
    yield b"</g>\n"


def _places(anchors: Floats, height: float, before: str, after: str) -> list[str]:
    kinds = np.tile(np.array([0, 1], np.uint8), len(anchors))
    written = interleaved(
        _flipped(anchors, height).ravel(), kinds, ['" y="', f'"{after}\n{before}x="']
    )
    return f'{before}x="{written.decode()}'.split("\n")[:-1]


def _text(texts: Texts, row: int, places: Iterator[str], settings: str) -> str:
    string = texts.strings[row]
    if row in texts.runs or _needs_its_spaces(string):
        settings += ' xml:space="preserve"'
    if row in texts.runs:
        return (
            f"<text {next(places)}{settings}>{_spans(texts.runs[row], texts.looks.of(row))}</text>"
        )
    if "\n" not in string:
        return f"<text {next(places)}{settings}>{escape(string)}</text>"
    lines = (f"<tspan {next(places)}>{escape(line)}</tspan>" for line in string.split("\n"))
    return f"<text{settings}>{''.join(lines)}</text>"


def _spans(runs: Iterable[Run], look: Look) -> str:
    """They flow on from each other, so they meet in whichever font the viewer has."""
    usual, spans, rise = _letters(look.run("")), [], 0.0
    for run in runs:
        settings = _letters(run)
        rules = "underline", "overline", "line-through"
        if ruled := list(itertools.compress(rules, (run.underline, run.overline, run.strike))):
            settings["text-decoration"] = " ".join(ruled)
        if (wanted := SCRIPT_RISE[run.script] * (run.size or 0)) != rise:
            settings["dy"], rise = number(rise - wanted), wanted
        spans.append(f"<tspan{_differing(settings, usual)}>{escape(run.text)}</tspan>")
    return "".join(spans)


def _needs_its_spaces(text: str) -> bool:
    return " " in text and any(gap in f"\n{text}\n" for gap in ("  ", "\n ", " \n"))


def _wrap(look: Look) -> tuple[str, str]:
    """What stands before and after an element to give it its tooltip and link."""
    title = f"<title>{escape(look.tooltip)}</title>" if look.tooltip else ""
    if look.link:
        target = {"target": look.link_target} if look.link_target else {}
        return f"<a{attributes({'href': look.link, **target})}>{title}", "</a>"
    return (f"<g>{title}", "</g>") if title else ("", "")


def _shared_and_own(
    looks: Looks, settings: Callable[[Look], SvgAttributes]
) -> tuple[str, dict[int, str]]:
    """The attributes of the commonest look, for the group; and by look, those that differ."""
    used = {place: settings(looks.table[place]) for place in looks.used()}
    usual = next(iter(used.values()))
    own = {place: _differing(one, usual) for place, one in used.items()}
    return _differing(usual, _INITIAL), own


def _differing(settings: SvgAttributes, inherited: SvgAttributes) -> str:
    return attributes(
        {key: value for key, value in settings.items() if value != inherited.get(key)}
    )


def _paint(look: Look) -> SvgAttributes:
    return {
        **_colour("fill", look.fill),
        **_colour("stroke", look.stroke),
        "stroke-width": number(look.line_width),
        "stroke-dasharray": " ".join(map(number, look.dashes)) or "none",
    }


def _font(look: Look) -> SvgAttributes:
    return {**_letters(look.run("")), "text-anchor": _ANCHORS[look.align]}


def _letters(run: Run) -> SvgAttributes:
    return {
        **_colour("fill", run.colour),
        "font-size": number(set_size(run)),
        "font-family": FONTS[run.font or "sans"],
        "font-weight": "bold" if run.bold else "normal",
        "font-style": "italic" if run.italic else "normal",
    }


def _colour(part: str, colour: str | None) -> SvgAttributes:
    opacity = number(channels(colour)[3]) if colour and len(colour) > 7 else "1"
    return {part: colour[:7] if colour else "none", f"{part}-opacity": opacity}


def _flipped(points: Floats, height: float) -> Floats:
    flipped = points.copy()
    flipped[:, 1] = height - points[:, 1]
    return flipped

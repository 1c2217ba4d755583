"""Pictures in the form and at the scale that the callers of dot count on."""

from __future__ import annotations

import re
import zlib

from rectvis.model.result import Result
from rectvis.render import written
from rectvis.render.compose import compose
from rectvis.render.scene import Scene
from rectvis.text.escaping import escape

_DOTS_PER_INCH = 96.0
_POINTS_PER_INCH = 72.0
_POSITIVE = r"\s*((?=[0.]{0,6}[1-9])[0-9]{0,6}\.?[0-9]*)\s*"
_SVG_ROOT = re.compile(r'(<svg .*? viewBox="0 0 \S+ ([^"]+)" xmlns="[^"]*")([^>]*)>\n')


def scene_of(result: Result) -> Scene:
    """At the graph's `dpi`, and shrunk to fit its `size`. After `!` it grows to fit too."""
    given = result.graph.attributes
    dpi = re.fullmatch(_POSITIVE, given.get("dpi") or given.get("resolution", ""))
    scene = compose(result)._replace(dpi=float(dpi[1]) if dpi else _DOTS_PER_INCH)
    if size := re.fullmatch(rf"{_POSITIVE}(?:,{_POSITIVE})?(!?)\s*", given.get("size", "")):
        width, height = (float(side or size[1]) * _POINTS_PER_INCH for side in size.group(1, 2))
        return scene.fitted(width, height, enlarge=bool(size[3]))
    return scene


def picture(scene: Scene, format: str, name: str) -> bytes:
    """`name` is that of the graph in its file."""
    name = "".join(filter(str.isprintable, name))
    if format == "svg":
        return _in_envelope(written(scene, format).decode(), name).encode()
    if format == "cmapx":
        from rectvis.render.backends.cmapx import write_cmapx

        # A page may hold many maps, so a graph without a name gets one from its areas.
        return write_cmapx(scene, name or f"map{zlib.crc32(write_cmapx(scene)):08x}")
    return written(scene, format)


def _in_envelope(svg: str, name: str) -> str:
    """Doxygen and Sphinx edit the file, and find their way by how dot lays it out.

    To add zooming, Doxygen replaces all up to the title, and takes the picture to lie above the x
    axis. Sphinx mends relative links only where they are in `xlink:href`.
    """
    root = _SVG_ROOT.match(svg)
    assert root is not None
    start, height, settings = root.groups()
    body = svg[root.end() : svg.rindex("</svg>")].replace("<a href=", "<a xlink:href=")
    return (
        f'{start} xmlns:xlink="http://www.w3.org/1999/xlink">\n'
        f'<g id="graph0" class="graph" transform="translate(0 {height})">\n'
        f"<title>{escape(name)}</title>\n"
        f'<g transform="translate(0 -{height})"{settings}>\n'
        f"{body}</g>\n</g>\n</svg>\n"
    )

"""The positions and splines of a DOT file that is a sketch."""

from __future__ import annotations

from rectvis.formats.attributes import point_box
from rectvis.formats.builder import Builder, Point, Route, SketchedBox, coordinate
from rectvis.formats.curves import beziers, polyline
from rectvis.formats.dot.looks import INCH
from rectvis.formats.dot.syntax import Document, Edge
from rectvis.formats.text import excerpt
from rectvis.model.errors import InputError

_DEFAULT_SIZE = 0.75 * INCH, 0.5 * INCH


def boxes_of(builder: Builder, document: Document) -> dict[str, SketchedBox]:
    """A node that gives no size is a point, whatever size Graphviz would choose for it."""
    boxes = {}
    for name, given in document.nodes.items():
        if given.get("pos"):
            box = point_box(name, given["pos"])
            width, height = (builder.length(given.get(key), INCH) for key in ("width", "height"))
            if (width or height) and given.get("shape") != "point":
                box = SketchedBox(
                    box.x, box.y, width or _DEFAULT_SIZE[0], height or _DEFAULT_SIZE[1]
                )
            boxes[name] = box
    laid_out = "bb" in builder.attributes or any("pos" in e.attributes for e in document.edges)
    if boxes and not laid_out and _overcrowded(list(boxes.values())):
        # Typed for neato, whose positions are in inches unless it is told otherwise.
        return {n: SketchedBox(b.x, b.y, b.width / INCH, b.height / INCH) for n, b in boxes.items()}
    return boxes


def _overcrowded(boxes: list[SketchedBox]) -> bool:
    """Whether the boxes have more area than the drawing."""
    x, y, width, height = zip(*boxes, strict=True)
    room = (max(x) - min(x) + max(width)) * (max(y) - min(y) + max(height))
    return sum(box.width * box.height for box in boxes) > room


def route_of(builder: Builder, edge: Edge) -> Route:
    """From `pos`: splines, each perhaps with the tips of arrows, `s,x,y` and `e,x,y`."""
    owner = f"edge {edge.tail}–{edge.head}"
    route: list[tuple[float, float, bool]] = []
    for spline in edge.attributes["pos"].split(";"):
        points: dict[str, list[Point]] = {"s": [], "": [], "e": []}
        for word in ",".join(map(str.strip, spline.split(","))).split():
            parts = word.split(",")
            role = parts.pop(0) if parts[0] in ("s", "e") else ""
            if len(parts) not in (2, 3):
                raise InputError(f"{owner} has {excerpt(word)} in its pos, which is not x,y")
            points[role].append((coordinate(parts[0], owner), coordinate(parts[1], owner)))
        if len(points[""]) % 3 != 1 and spline.strip():
            raise InputError(
                f"{owner} has {len(points[''])} points in its pos, but a spline has 4, 7, 10, ..."
            )
        if points[""]:
            route += [*polyline(points["s"]), *beziers(points[""]), *polyline(points["e"])]
    return builder.from_source(edge.tail, edge.head, route)

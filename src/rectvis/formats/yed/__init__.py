"""What the files of yEd have in common: GML, the GraphML of `desktop` and that of `live`.

Their y points down.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple

from rectvis.formats.builder import Builder, CompoundNode, Point, Route, SketchedBox
from rectvis.formats.curves import polyline, rounded_at, smooth_through
from rectvis.formats.text import excerpt
from rectvis.model.label import Align, Text, plain_text, rich_form, text_of
from rectvis.model.paint import Paint
from rectvis.model.style import PLAIN, Style
from rectvis.text.markup.faces import face_of

#: By yEd's name: the nearest arrowhead of Graphviz.
ARROWS = {
    "standard": "normal", "delta": "normal", "short": "normal", "white_delta": "onormal",
    "plain": "vee", "diamond": "diamond", "white_diamond": "odiamond", "circle": "dot",
    "transparent_circle": "odot", "concave": "icurve", "convex": "curve", "t_shape": "tee",
    "dash": "nonetee", "skewed_dash": "nonetee", "crows_foot_one": "nonetee",
    "crows_foot_many": "crow", "crows_foot_optional": "noneodot",
    "crows_foot_one_mandatory": "teetee", "crows_foot_one_optional": "teeodot",
    "crows_foot_many_mandatory": "crowtee", "crows_foot_many_optional": "crowodot",
    # Those of yEd Live.
    "default": "normal", "triangle": "normal", "stealth": "normal", "simple": "vee", "open": "vee",
    "chevron": "vee", "deltoid": "diamond", "kite": "diamond", "ellipse": "dot", "cross": "nonetee",
}  # fmt: skip
_OUTSIDE_MODELS = "sides", "corners", "eight_pos", "sandwich"
_OUTSIDE_POSITIONS = "n", "ne", "e", "se", "s", "sw", "w", "nw"
_ALIGN: dict[str, Align] = {"left": "left", "right": "right"}
_NEAR_END = 0.25
"""The part of an edge, at each end, in which one of several labels belongs to that end."""


class YedLabel(NamedTuple):
    style: Style  #: its text and font
    place: Literal["middle", "outside", "source", "target"] = "middle"
    share: float = 0.5  #: of the way along its edge


def label(builder: Builder, text: str, given: Mapping[str, str]) -> YedLabel:
    """`given` has the attributes of a label, by their names in the GraphML of `desktop`."""
    align = _ALIGN.get(given.get("alignment", "").lower(), "centre")
    if text.lstrip()[:6].lower() == "<html>":
        from rectvis.text.markup.web import parse_web

        content = parse_web(text, builder.colour, align)
        if re.search(r"<img\b", text, re.IGNORECASE):
            builder.ignore("images")
    else:
        lines = [line.rstrip() for line in text.strip().split("\n")]
        content = text_of("\n".join(lines), align if len(lines) > 1 else "centre")
    if given.get("underlinedText") == "true" and isinstance(content, Text):
        content = _underlined(content)
    family, weight = given.get("fontFamily", "Dialog"), given.get("fontStyle", "").lower()
    style = Style(
        label=plain_text(content),
        rich_label=rich_form(content),
        text_colour=builder.colour(given.get("textColor")),
        font_size=builder.length(given.get("fontSize")),
        font=None if family == "Dialog" else face_of(family).font,
        bold="bold" in weight,
        italic="italic" in weight,
    )
    return YedLabel(style, _place(given))


def share(ratio: str | None, segment: str | None) -> float:
    """How far along its edge a label is, from its ratio along a segment. -1 is the last segment."""
    try:
        along = float(ratio or 0.5)
    except ValueError:
        return 0.5
    return along if segment in (None, "0") or (segment == "-1" and along > 0.5) else 0.5


def with_node_labels(labels: Sequence[YedLabel]) -> Style:
    """A vertex whose only labels stand outside it has them inside, since they are its name."""
    inside = [label for label in labels if label.place != "outside" and label.style.label]
    if not inside:
        return _joined(labels) or PLAIN
    outside = _joined([label for label in labels if label.place == "outside"])
    return (_joined(inside) or PLAIN)._replace(outside_label=outside)


def with_edge_labels(labels: Sequence[YedLabel]) -> Style:
    at: dict[str, list[YedLabel]] = {"source": [], "middle": [], "target": []}
    for label in labels:
        place = label.place if label.place in at else "middle"
        if place == "middle" and len(labels) > 1 and abs(label.share - 0.5) >= 0.5 - _NEAR_END:
            place = "source" if label.share < 0.5 else "target"
        at[place].append(label)
    style = _joined(at["middle"]) or PLAIN
    return style._replace(source_label=_joined(at["source"]), target_label=_joined(at["target"]))


def with_arrows(builder: Builder, style: Style, source: object, target: object) -> Style:
    fields: dict[str, Any] = {}
    for end, given in ("source", source), ("target", target):
        name = str(given).lower()
        fields[f"{end}_arrow"] = name != "none"
        if name in ARROWS:
            fields[f"{end}_head"] = ARROWS[name]
        elif name != "none":
            builder.ignore(f"the arrowhead {excerpt(given)}")
    return style._replace(**fields)


def fill_fields(builder: Builder, first: object, second: object) -> dict[str, Any]:
    fill, other = builder.colour(first), builder.colour(second)
    paint = Paint("linear", (fill, other)) if fill and other and fill != other else None
    return {"fill": fill, "paint": paint}


def group(style: Style, box: SketchedBox | None) -> CompoundNode:
    """From what would be the looks of a vertex."""
    rounded = style.rounded or style.shape in ("ellipse", "circle")
    plain = style._replace(width=None, height=None, shape=None, polygon=None, rounded=rounded)
    return CompoundNode(plain, box)


def stand_in(style: Style, box: SketchedBox | None) -> tuple[Style, SketchedBox | None]:
    """A group that an edge ends at is a point, since its box would hide all that is in it."""
    return style._replace(width=None, height=None), box and SketchedBox(box.x, box.y)


def curve(kind: str, points: Sequence[Point]) -> Route:
    """yEd stores only the points, so the curves are near to what it draws, not the same."""
    if kind.lower() in ("spline", "arc"):
        return smooth_through(points)
    if kind.lower() in ("quadcurve", "bezier"):
        return rounded_at(points, 0.45)
    return polyline(points)


def _place(given: Mapping[str, str]) -> Literal["middle", "outside", "source", "target"]:
    model, position = given.get("modelName"), given.get("modelPosition", "")
    if position in ("scentr", "shead", "stail"):
        return "source"
    if position in ("tcentr", "thead", "ttail"):
        return "target"
    if model in _OUTSIDE_MODELS or position in _OUTSIDE_POSITIONS:
        return "outside"
    wish = given.get("preferredPlacement", "")
    return "source" if "source" in wish else "target" if "target" in wish else "middle"


def _underlined(text: Text) -> Text:
    lines = (
        line._replace(runs=tuple(run._replace(underline=True) for run in line.runs))
        for line in text.lines
    )
    return Text(tuple(lines))


def _joined(labels: Sequence[YedLabel]) -> Style | None:
    """One below the other, in the font of the first."""
    styles = [label.style for label in labels]
    if len(styles) <= 1:
        return styles[0] if styles else None
    texts = [
        style.rich_label if isinstance(style.rich_label, Text) else text_of(style.label or "")
        for style in styles
    ]
    whole = Text(tuple(line for text in texts for line in text.lines))
    return styles[0]._replace(label=plain_text(whole), rich_label=rich_form(whole))

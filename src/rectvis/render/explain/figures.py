"""Diagrams as inline SVG. The page's style sheet gives each class its look."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from rectvis.render.explain.diagrams import NodeLinkDiagram
from rectvis.support.arrays import Floats, Ints
from rectvis.text.escaping import escape

TINTS = 8
"""The style sheet has this many classes `tint-0`, `tint-1`, ... to tell blocks apart."""

_RADIUS, _MARGIN = 11, 18
_CELL, _TREE_STEP = 32, 44 - 30j
_SHRUNK = 0.55  # A figure is scrolled rather than shown smaller than this.


class NodeMark(NamedTuple):
    tag: str
    classes: str  #: the first is vertex, crossing or helper


def diagram_svg(
    diagram: NodeLinkDiagram,
    nodes: Mapping[int, NodeMark],
    pieces: Mapping[int, str],
    darts: Mapping[int, str] | None = None,
    shaded: Iterable[Sequence[complex]] = (),
) -> str:
    """Shows the given nodes, and the pieces that have classes. `darts` get arrowheads."""
    routes = {piece: route for piece, route in diagram.routes.items() if piece in pieces}
    body = [_path(polygon, "inside") for polygon in shaded]
    body += [_path(route, f"edge {pieces[piece]}") for piece, route in routes.items()]
    for dart, classes in (darts or {}).items():
        if route := routes.get(dart // 2):
            tail, head = route[:: -1 if dart % 2 else 1][len(route) // 2 - 1 :][:2]
            body.append(_arrowhead(tail, head, classes))
    at = dict(diagram.at)
    if diagram.ring and diagram.ring[0] in nodes:
        helper, arc = diagram.ring
        body.append(_path(arc, "ring"))
        routes[-1], at[helper] = arc, arc[len(arc) // 2]
    body += [_node(point, nodes[node]) for node, point in at.items() if node in nodes]
    return _svg(body, [*at.values(), *(point for route in routes.values() for point in route)])


def dual_svg(boxes: Floats, nodes: Sequence[NodeMark]) -> str:
    corners = _CELL * (boxes[:, ::2] + 1j * boxes[:, 1::2])
    body = []
    for (low, high), node in zip(corners.tolist(), nodes, strict=True):
        outline = [low, complex(high.real, low.imag), high, complex(low.real, high.imag), low]
        tile = _path(outline, "tile") + _text((low + high) / 2, node.tag)
        body.append(f'<g class="node {node.classes}">{tile}</g>')
    return _svg(body, corners.ravel().tolist())


def tree_svg(parent: Ints, nodes: Sequence[NodeMark]) -> str:
    """A forest whose roots have parent -1 and are on the left. A child comes before its parent."""
    rows = np.zeros(len(parent) + 1, int)
    for child, above in enumerate(parent):
        rows[child] = max(rows[child], 1)
        rows[above] += rows[child]
    depth, free_row = np.full(len(rows), -1), np.zeros_like(rows)
    at, lines = {}, []
    for child, above in reversed(list(enumerate(parent.tolist()))):
        depth[child], free_row[child] = depth[above] + 1, free_row[above]
        free_row[above] += rows[child]
        row = free_row[child] + (rows[child] - 1) / 2
        at[child] = complex(depth[child] * _TREE_STEP.real, row * _TREE_STEP.imag)
        lines += [_path([at[above], at[child]], "edge")] if above >= 0 else []
    return _svg([*lines, *(_node(at[block], nodes[block]) for block in at)], list(at.values()))


def _svg(body: list[str], points: list[complex]) -> str:
    x, y = np.real(points), -np.imag(points)
    width, height = np.ptp(x) + 2 * _MARGIN, np.ptp(y) + 2 * _MARGIN
    return (
        f'<svg class="diagram" role="img" width="{width:.0f}" height="{height:.0f}" '
        f'style="min-width:{_SHRUNK * width:.0f}px;min-height:{_SHRUNK * height:.0f}px" '
        f'viewBox="{x.min() - _MARGIN:.0f} {y.min() - _MARGIN:.0f} {width:.0f} {height:.0f}">'
        f"{''.join(body)}</svg>"
    )


def _path(points: Iterable[complex], classes: str) -> str:
    written = " ".join(f"{point.real:.1f},{-point.imag:.1f}" for point in points)
    return f'<path class="{classes}" d="M{written}"/>'


def _arrowhead(tail: complex, head: complex, classes: str) -> str:
    along = (head - tail) / abs(head - tail)
    return _path([(tail + head) / 2 + along * z for z in (5, -4 + 4j, -4 - 4j)], f"tip {classes}")


def _node(at: complex, node: NodeMark) -> str:
    size = 2 * _RADIUS - 4 * node.classes.startswith("crossing")
    width = max(size, 8 * len(node.tag) + 4 * (len(node.tag) > 2))
    return (
        f'<g class="node {node.classes}"><rect x="{at.real - width / 2:.1f}" '
        f'y="{-at.imag - size / 2:.1f}" width="{width}" height="{size}" '
        f'rx="{0 if node.classes.startswith("crossing") else _RADIUS}"/>{_text(at, node.tag)}</g>'
    )


def _text(at: complex, text: str) -> str:
    return f'<text x="{at.real:.1f}" y="{4 - at.imag:.1f}">{escape(text)}</text>'

"""Set the labels and the caption of a picture."""

from __future__ import annotations

import textwrap

import numpy as np

from rectvis.model.arrays import Floats, Ints, ints
from rectvis.model.result import Result
from rectvis.model.wording import counted, edge_name, listing
from rectvis.render.fonts import text_sizes
from rectvis.render.looks import INK, PAPER, readable
from rectvis.render.measure import EDGE_PADDING, UNIT, printable
from rectvis.render.paths import boxes_around
from rectvis.render.scene import Look, Looks, Texts
from rectvis.render.view import View

MOST_NAMED = 200
"""Dropped edges that a caption names; it counts the others."""


def vertex_texts(view: View, ends: Ints, strings: list[str], sizes: Floats, looks: Looks) -> Texts:
    """Each label in the middle of its vertex, or beside it in the widest gap between its edges."""
    anchors = view.cores.mean(axis=1)
    if (beside := view.label_beside).any():
        angles = _widest_gaps(view, ends)[beside]
        heading = np.column_stack([np.cos(angles), np.sin(angles)])
        clear = (view.cores[beside, 1] - view.cores[beside, 0] + sizes[beside]) / 2 + (2, 0.5)
        distance = (clear / np.maximum(np.abs(heading), 1e-9)).min(axis=1, keepdims=True)
        anchors[beside] += heading * distance
        looks = looks.changed(_on_paper, beside)
    return _texts(strings, ints(np.arange(len(strings))), anchors, looks)


def edge_texts(view: View, strings: list[str], sizes: Floats, looks: Looks) -> Texts:
    """Each label in its box, and as near to its edge as it goes, to show whose it is."""
    anchors = view.label_boxes.mean(axis=1)
    halves = (view.label_boxes[:, 1] - view.label_boxes[:, 0]) / 2
    slack = np.maximum(halves - (sizes[view.label_edges] + EDGE_PADDING) / 2, 0)
    for label, path in enumerate(np.searchsorted(view.edges, view.label_edges).tolist()):
        route = view.routes.path(path) - anchors[label]
        nearest = np.clip(0, np.minimum(route[:-1], route[1:]), np.maximum(route[:-1], route[1:]))
        towards = nearest[(np.abs(nearest) / halves[label]).max(axis=1).argmin()]
        anchors[label] += np.clip(towards, -slack[label], slack[label])
    return _texts(strings, view.label_edges, anchors, looks)


def description(result: Result, mark_witness: bool) -> str:
    """What the reader must be told: why the marked part has no RVR, and which edges are missing."""
    paragraphs = [result.witness.message] if mark_witness and result.witness else []
    if result.layout is not None and len(dropped := result.layout.dropped):
        names = [edge_name(result.graph, edge) for edge in dropped]
        paragraphs.append(f"{counted(len(names), 'edge')} not drawn: {listing(names, MOST_NAMED)}.")
    return "\n".join(" ".join(printable(paragraph).split()) for paragraph in paragraphs)


def caption(text: str, bounds: Floats) -> tuple[Texts, Floats]:
    """The text wrapped under a drawing with these bounds, and the box that it takes."""
    width = bounds[1, 0] - bounds[0, 0]
    # A large drawing is seen from afar, so its caption grows with it.
    font_size = max(12.0, round(width / 80))
    columns = int(np.clip(width / (0.56 * font_size), 48, 110))
    wrapper = textwrap.TextWrapper(columns, break_on_hyphens=False)
    text = "\n".join(map(wrapper.fill, text.split("\n")))
    size = text_sizes([text])[0] * font_size
    anchor = bounds[0] - (0, UNIT + size[1] / 2) if text else bounds[0]
    look = Look(text_colour=INK, font_size=font_size, align="left")
    texts = _texts([text], ints([0]), anchor[None], Looks.same(look, 1))
    return texts, boxes_around(anchor + np.array([size[0] / 2, 0]), size)


def _texts(strings: list[str], items: Ints, anchors: Floats, looks: Looks) -> Texts:
    """`strings` and `looks` are by vertex or edge, `anchors` by item of `items`."""
    shown = np.array([bool(strings[item]) for item in items.tolist()], bool)
    items = items[shown]
    return Texts(
        [strings[item] for item in items.tolist()], anchors[shown], looks.take(items), items
    )


def _on_paper(look: Look) -> Look:
    return look._replace(text_colour=readable(look.text_colour, PAPER))


def _widest_gaps(view: View, ends: Ints) -> Floats:
    """By vertex: the direction that is furthest from its edges."""
    vertex = ends[view.edges].ravel()
    step = view.routes.ends(1).reshape(-1, 2) - view.cores.mean(axis=1)[vertex]
    angle = np.arctan2(step[:, 1], step[:, 0])
    order = np.lexsort([angle, vertex])
    vertex, angle = vertex[order], angle[order]
    is_last = np.diff(vertex, append=-1) != 0
    once_round = angle[np.searchsorted(vertex, vertex)] + 2 * np.pi
    gap = np.where(is_last, once_round, np.roll(angle, -1)) - angle
    widest = np.lexsort([gap.round(6), vertex])[is_last]
    directions = np.full(len(view.cores), np.pi / 2)
    directions[vertex[widest]] = angle[widest] + gap[widest] / 2
    return directions

"""Set the labels and the caption of a picture."""

from __future__ import annotations

import textwrap

import numpy as np

from rectvis.model.result import Result
from rectvis.model.witness import Witness
from rectvis.model.wording import MOST_LISTED, counted, edge_name, key_to_labels, listing
from rectvis.render.crowding import clearest
from rectvis.render.looks import INK, PAPER, readable
from rectvis.render.paths import boxes_around, unit_vectors
from rectvis.render.scene import Look, Looks, Texts
from rectvis.render.view import View
from rectvis.support.arrays import Floats, Ints, ints
from rectvis.text.fonts import text_sizes
from rectvis.text.measure import EDGE_PADDING, UNIT, printable

MOST_NAMED = 200
"""Dropped edges that a caption names; it counts the others."""

_PLACES = np.array([(0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1)])


def vertex_texts(view: View, ends: Ints, strings: list[str], sizes: Floats, looks: Looks) -> Texts:
    """Each label in the middle of its vertex, or beside it where it is clearest."""
    anchors = view.cores.mean(axis=1)
    if (beside := view.label_beside & (sizes[:, 0] > 0)).any():
        places = anchors[beside, None] + _offsets_beside(view, ends, sizes)[beside]
        boxes = np.concatenate([view.cores, view.label_boxes])
        anchors[beside] = clearest(places, sizes[beside], view.routes, boxes)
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


def caption(text: str, bounds: Floats) -> tuple[Texts, Floats]:
    """The text wrapped under a drawing with these bounds, and the box that it takes."""
    width = bounds[1, 0] - bounds[0, 0]
    # A large drawing is seen from afar, so its caption grows with it.
    font_size = max(12.0, round(width / 80))
    columns = int(np.clip(width / (0.56 * font_size), 60, 110))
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


def _offsets_beside(view: View, ends: Ints, sizes: Floats) -> Floats:
    """By vertex: the ways to the places round it, those furthest from its own edges first."""
    vertex = ends[view.edges].ravel()
    along = unit_vectors(view.routes.ends(1).reshape(-1, 2) - view.cores.mean(axis=1)[vertex])
    across = along[:, ::-1] * (1, -1)
    halves = sizes / 2
    reach_along, reach_across = (_dot(np.abs(way), halves[vertex]) for way in (along, across))
    clear = (view.cores[:, 1] - view.cores[:, 0]) / 2 + halves + (2, 0.5)
    gaps = np.full((len(_PLACES), len(sizes)), np.inf)
    for gap, place in zip(gaps, _PLACES, strict=True):
        offset = (clear * place)[vertex]
        behind = -_dot(offset, along) - reach_along
        aside = np.abs(_dot(offset, across)) - reach_across
        np.minimum.at(gap, vertex, np.maximum(behind, aside))
    # A label at a corner is further from its vertex, so it must be clearly better.
    gaps[_PLACES.all(axis=1)] -= 3
    return clear[:, None] * _PLACES[np.argsort(-gaps.round(3).T, kind="stable")]


def _dot(some: Floats, others: Floats) -> Floats:
    return np.einsum("ix,ix->i", some, others)

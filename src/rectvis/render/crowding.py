"""Choose places for the labels that no room was kept for: those of sketches, and of dots."""

from __future__ import annotations

import numpy as np

from rectvis.render.paths import Paths, boxes_around, unit_vectors
from rectvis.render.view import View
from rectvis.support.arrays import Floats, Ints

MOST_ITEMS = 3_000
"""Labels, lines and boxes together. The work is quadratic: beyond this, first places are taken."""

# Costs are in lines that strike through a label.
_COVERED_COST = 12.0  # For a label that is covered wholly; touching it costs a quarter of that.
_RANK_COST = 0.01
_SWEEPS = 3

PLACES = np.array([(0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1)])
"""The ways from a thing to the places beside it."""


def clearest(places: Floats, sizes: Floats, lines: Paths, boxes: Floats) -> Floats:
    """By label: that of its places where it meets the fewest lines, boxes and other labels.

    `places` holds centres, by label and in order of preference.
    """
    count, each, _ = places.shape
    if not count or count + len(lines.start) + len(boxes) > MOST_ITEMS:
        return places[:, 0]
    tried = boxes_around(places, sizes[:, None])
    cost = _lines_through(tried.reshape(-1, 2, 2), lines).reshape(count, each)
    cost += _RANK_COST * np.arange(each)
    chosen = cost.argmin(axis=1)
    taken = np.concatenate([tried[np.arange(count), chosen], boxes])
    for _ in range(_SWEEPS):
        for label, own in enumerate(tried):
            near = (taken[:, 0] < own[:, 1].max(axis=0)) & (taken[:, 1] > own[:, 0].min(axis=0))
            near[label] = False
            chosen[label] = (cost[label] + _covered(own, taken[near.all(axis=1)])).argmin()
            taken[label] = own[chosen[label]]
    return places[np.arange(count), chosen]


def _lines_through(boxes: Floats, lines: Paths) -> Floats:
    import shapely

    tree = shapely.STRtree(lines.in_shapely())
    box, _ = tree.query(shapely.box(*boxes.reshape(-1, 4).T), "intersects")
    return np.bincount(box, minlength=len(boxes)).astype(float)


def _covered(boxes: Floats, others: Floats) -> Floats:
    """By box: the cost of what the others cover of it."""
    low = np.maximum(boxes[:, None, 0], others[:, 0])
    high = np.minimum(boxes[:, None, 1], others[:, 1])
    share = ((high - low).clip(0) / (boxes[:, None, 1] - boxes[:, None, 0])).prod(axis=2)
    return _COVERED_COST * ((share > 0) + 3 * share).sum(axis=1).round(3) / 4


def offsets_beside(view: View, ends: Ints, sizes: Floats) -> Floats:
    """By vertex: the ways to the places round it, those furthest from its own edges first."""
    vertex = ends[view.edges].ravel()
    along = unit_vectors(view.routes.ends(1).reshape(-1, 2) - view.cores.mean(axis=1)[vertex])
    across = along[:, ::-1] * (1, -1)
    halves = sizes / 2
    reach_along, reach_across = (_dot(np.abs(way), halves[vertex]) for way in (along, across))
    clear = (view.cores[:, 1] - view.cores[:, 0]) / 2 + halves + (2, 0.5)
    gaps = np.full((len(PLACES), len(sizes)), np.inf)
    for gap, place in zip(gaps, PLACES, strict=True):
        offset = (clear * place)[vertex]
        behind = -_dot(offset, along) - reach_along
        aside = np.abs(_dot(offset, across)) - reach_across
        np.minimum.at(gap, vertex, np.maximum(behind, aside))
    # A label at a corner is further from its vertex, so it must be clearly better.
    gaps[PLACES.all(axis=1)] -= 3
    return clear[:, None] * PLACES[np.argsort(-gaps.round(3).T, kind="stable")]


def _dot(some: Floats, others: Floats) -> Floats:
    return np.einsum("ix,ix->i", some, others)

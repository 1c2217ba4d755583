"""Choose places for the labels that no room was kept for: those of sketches, and of dots."""

from __future__ import annotations

import numpy as np

from rectvis.render.paths import Paths, boxes_around
from rectvis.support.arrays import Floats

MOST_ITEMS = 3_000
"""Labels, lines and boxes together. The work is quadratic: beyond this, first places are taken."""

# Costs are in lines that strike through a label.
_COVERED_COST = 12.0  # For a label that is covered wholly; touching it costs a quarter of that.
_RANK_COST = 0.01
_SWEEPS = 3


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

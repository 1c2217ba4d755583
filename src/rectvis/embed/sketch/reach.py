"""The *reach*: how close two things must be, in grid units, to count as touching."""

from __future__ import annotations

import numpy as np

from rectvis.embed.sketch.grid import SIZE
from rectvis.embed.sketch.routes import Routes
from rectvis.support.arrays import Floats

LEAST_REACH = 256.0
"""Well above all rounding of our own, and under 1e-12 of the drawing."""

USUAL_REACH = 2e-6
"""As a share of the drawing. It covers the rounding in real files."""

WIDE_REACH = 4e-4 * SIZE
"""Enough to make one line of two curves that overlap but are described differently."""

NEARLY, CURVES_NEARLY = 5, 150
"""Times the usual reach: what nearly touches. For curves it is about the error of flattening."""


def usual_reach(routes: Routes) -> float:
    if len(routes.points) == 0:
        return LEAST_REACH
    points, first = routes.points * SIZE, routes.start[:-1]
    sizes = (np.maximum.reduceat(points, first) - np.minimum.reduceat(points, first)).max(axis=1)
    return reach_for(np.ptp(points, axis=0).max(), sizes)


def reach_for(extent: float, sizes: Floats) -> float:
    """From the size of the drawing and that of each edge.

    It is less where the drawing has fine detail, or so many edges that some would touch by chance.
    """
    shortest = sizes.min(where=sizes > LEAST_REACH, initial=SIZE)
    reach = USUAL_REACH * extent * min(1, 1000 / len(sizes)) ** 3
    return max(LEAST_REACH, min(reach, shortest / 1000))


def among_crossings(reach: float, count: int) -> float:
    """Less where there are so many crossings that three edges would meet by chance."""
    return max(LEAST_REACH, reach * min(1, 120 / count) ** 1.5)

"""The *reach*: how close two things must be, in grid units, to count as touching."""

from __future__ import annotations

import numpy as np

from rectvis.embed.sketch.grid import SIZE
from rectvis.embed.sketch.routes import Routes

LEAST_REACH = 256.0
"""Well above all rounding of our own, and under 1e-12 of the drawing."""

USUAL_REACH = 2e-6
"""As a share of the drawing. It covers the rounding in real files."""

WIDE_REACH = 4e-4 * SIZE
"""Enough to make one line of two curves that overlap but are described differently."""

NEARLY, CURVES_NEARLY = 5, 150
"""Times the usual reach: what nearly touches. For curves it is about the error of flattening."""


def usual_reach(routes: Routes) -> float:
    """Less where the drawing has fine detail, or so many edges that some would touch by chance."""
    if len(routes.points) == 0:
        return LEAST_REACH
    points, first = routes.points * SIZE, routes.start[:-1]
    sizes = (np.maximum.reduceat(points, first) - np.minimum.reduceat(points, first)).max(axis=1)
    shortest = sizes.min(where=sizes > LEAST_REACH, initial=SIZE)
    reach = USUAL_REACH * np.ptp(points, axis=0).max() * min(1, 1000 / len(sizes)) ** 3
    return max(LEAST_REACH, min(reach, shortest / 1000))


def among_crossings(reach: float, count: int) -> float:
    """Less where there are so many crossings that three edges would meet by chance."""
    return max(LEAST_REACH, reach * min(1, 120 / count) ** 1.5)

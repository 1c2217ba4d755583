"""Straight-line drawings of triangulated discs in which no triangle is thin.

Tutte's barycentres shrink nested triangles exponentially. This minimises the sum of 1 / height²
over all triangles instead. To get there from any start, an area below zero counts as a small one
above zero, and as ever smaller, as in Garanzha's untangling of meshes. Points are complex numbers.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from rectvis.support.arrays import Floats, Ints

Points = NDArray[np.complex128]

_STIFFNESS = 0.3  # Of an edge at its crossing.


def spread(rim: Points, triangles: Ints, weights: Floats, lines: Ints) -> Points:
    """Place the nodes. The first ones stay at `rim`, a convex polygon in the unit circle.

    triangles: rows of three nodes, counter-clockwise. `weights` says how much each one matters.
    lines: rows of three nodes, of which the second would best lie midway between the others.
    """
    from scipy.optimize import minimize

    scale = np.sqrt(len(triangles))  # In which a triangle's area is about 1.
    points = np.zeros(triangles.max() + 1, np.complex128)
    points[: len(rim)] = scale * rim

    def energy(free: Floats, softness: float) -> tuple[float, Floats]:
        points[len(rim) :] = free.view(np.complex128)
        gradient = np.zeros_like(points)
        thinness, pulls = _thinness(points[triangles], softness)
        np.add.at(gradient, triangles, weights[:, None] * pulls)
        kink = (points[lines] * (1, -2, 1)).sum(axis=1)
        np.add.at(gradient, lines, 2 * _STIFFNESS * kink[:, None] * (1, -2, 1))
        total = (weights * thinness).sum() + _STIFFNESS * (abs(kink) ** 2).sum()
        return total, gradient[len(rim) :].view(np.float64)

    for softness in 4.0 ** np.arange(1, -6, -1) if len(points) > len(rim) else ():
        start = points[len(rim) :].view(np.float64).copy()
        best = minimize(energy, start, (softness,), "TNC", True, options={"maxfun": 600})
        points[len(rim) :] = best.x.view(np.complex128)
    return points / scale


def heights(corners: Points) -> Floats:
    """By triangle and corner: its distance from the opposite side; negative if clockwise."""
    opposite, area = _measures(corners)
    return area[:, None] / abs(opposite)


def _measures(corners: Points) -> tuple[Points, Floats]:
    """By triangle: the side opposite each corner, and twice the area."""
    opposite = np.roll(corners, 1, axis=1) - np.roll(corners, -1, axis=1)
    return opposite, (opposite[:, 0].conj() * opposite[:, 1]).imag


def _thinness(corners: Points, softness: float) -> tuple[Floats, Points]:
    """By triangle: the sum of 1 / height², and its gradient by corner."""
    opposite, area = _measures(corners)
    root = np.hypot(area, softness)
    soft_area = np.where(area > 0, (root + abs(area)) / 2, softness**2 / (2 * (root + abs(area))))
    # The softness on top makes a cluster that has shrunk to a point expand again.
    thinness = ((abs(opposite) ** 2).sum(axis=1) + 20 * softness) / soft_area**2
    from_middle = 3 * corners - corners.sum(axis=1, keepdims=True)
    pulls = 2 * from_middle / soft_area[:, None] ** 2 - 2j * opposite * (thinness / root)[:, None]
    return thinness, pulls

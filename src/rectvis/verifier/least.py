"""The fewest bends and reflex corners that an embedding allows, by linear programming.

Every vertex gives four corners to its angles, and every face gets what it needs. These are the
equations of a network, so their optimum is whole.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from rectvis.verifier.counting import faces_of
from rectvis.verifier.topology import Topology


def fewest_bends(topology: Topology) -> int | None:
    """A bend is a corner for the face on one side, and a corner less for the other."""
    corners, darts_in_face, supplies = _equations(topology)
    twins = np.arange(len(topology.vertex)) ^ 1
    return _least(corners, darts_in_face - darts_in_face[:, twins], supplies)


def fewest_reflex_corners(topology: Topology, cap: int) -> int | None:
    """With at most `cap` on one vertex; None if that cannot be."""
    corners, _, supplies = _equations(topology)
    return _least(corners, -corners, supplies, (corners[: topology.vertex_count], cap))


def _equations(topology: Topology) -> tuple[Any, Any, Any]:
    """Rows are vertices, then faces. Gives a column for each angle, one for each dart, and sums."""
    from scipy.sparse import csc_array

    faces, n = faces_of(topology), topology.vertex_count
    darts, angles = np.arange(len(topology.vertex)), np.flatnonzero(topology.vertex >= 0)
    shape = n + len(faces.need), len(darts)
    in_face = csc_array((np.ones(len(darts)), (n + faces.of_dart, darts)), shape)
    at_vertex = csc_array((np.ones(len(angles)), (topology.vertex[angles], angles)), shape)
    has_edge = np.bincount(topology.vertex[angles], minlength=n) > 0
    supplies = np.append(4 * has_edge, faces.need + 8 * faces.is_outer)
    return (in_face + at_vertex)[:, angles], in_face, supplies


def _least(free: Any, paid: Any, sums: Any, capped: tuple[Any, int] | None = None) -> int | None:
    """The least total of the `paid` columns. `capped` rows of them add up to a bound at most."""
    from scipy.optimize import LinearConstraint, milp
    from scipy.sparse import hstack

    constraints = [LinearConstraint(hstack((free, paid)), sums, sums)]
    if capped:
        rows, cap = capped
        constraints.append(LinearConstraint(hstack((0 * rows, rows)), ub=cap))
    found = milp(np.repeat([0, 1], [free.shape[1], paid.shape[1]]), constraints=constraints)
    return round(found.fun) if found.success else None

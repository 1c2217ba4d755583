"""Graphs from NumPy arrays, and drawings as arrays."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rectvis.formats import limits
from rectvis.model.errors import InputError, LimitError, OptionError
from rectvis.model.graph import Graph
from rectvis.model.layout import Layout
from rectvis.model.sketch import straight_lines
from rectvis.support.arrays import Floats, Ints


class Arrays(NamedTuple):
    """The coordinates of a drawing, in grid units with y up."""

    boxes: Ints  #: by vertex: left, bottom, right, top
    points: Ints  #: x, y: those of all edges in input order, each from its source to its target
    first_point: Ints  #: by edge, and one more: its run in `points`; empty if it is not drawn


def to_arrays(layout: Layout) -> Arrays:
    """Copies. A polygon gives the rectangle round it, and the point of a RAC drawing itself."""
    corners, first = layout.outline_points, layout.outline_start[:-1]
    if len(corners) == 4 * len(first) and (np.diff(layout.outline_start) == 4).all():
        one, opposite = corners[::4], corners[2::4]
        low, high = np.minimum(one, opposite), np.maximum(one, opposite)
    else:
        low, high = np.minimum.reduceat(corners, first), np.maximum.reduceat(corners, first)
    return Arrays(np.hstack((low, high)), layout.route_points.copy(), layout.route_start.copy())


def from_arrays(edges: ArrayLike, pos: ArrayLike | None, directed: bool) -> Graph:
    """The graph shares no memory with the arguments."""
    if not isinstance(directed, bool | np.bool_):
        raise OptionError(f"directed must be True or False, not {directed!r:.40}")
    ends = _pairs(edges, "edges", "m", "iu", "integers")
    centres = None if pos is None else _positions(pos)
    least, most = (int(ends.min()), int(ends.max())) if len(ends) else (0, -1)
    count = most + 1 if centres is None else len(centres)
    if least < 0 or most >= count or most >= limits.MOST_VERTICES:
        raise _wrong_end(ends, None if centres is None else count)
    limits.require_size(count, len(ends))
    sketch = None if centres is None else straight_lines(centres, len(ends))
    return Graph(range(count), np.array(ends, np.int32, order="C"), bool(directed), sketch=sketch)


def _pairs(given: ArrayLike, name: str, rows: str, kinds: str, items: str) -> NDArray[Any]:
    wanted = f"{name} must be an array of shape ({rows}, 2)"
    try:
        array = np.asarray(given)
    except (TypeError, ValueError):
        raise InputError(f"{wanted}, but its rows are not all alike") from None
    if array.shape in ((0,), (0, 2)):
        return np.zeros((0, 2), np.int32)
    if array.ndim == 0:
        raise InputError(f"{wanted}, not a {type(given).__name__}")
    if array.shape[1:] != (2,):
        hint = f"; {name}.T has that shape" if array.shape[:-1] == (2,) else ""
        raise InputError(f"{wanted}, not {array.shape}{hint}")
    if array.dtype.kind not in kinds:
        raise InputError(f"{name} must hold {items}, but its type is {array.dtype}")
    if isinstance(given, np.ndarray) and np.any(mask := getattr(given, "mask", False)):
        row, column = np.argwhere(mask)[0]
        raise InputError(f"{name}[{row}, {column}] is masked, but must have a value")
    return array


def _positions(pos: ArrayLike) -> Floats:
    given = _pairs(pos, "pos", "n", "iuf", "real numbers")
    limits.require_size(len(given), 0)
    with np.errstate(over="ignore"):
        centres = np.array(given, np.float64, order="C")
    for vertex, axis in np.argwhere(~(np.abs(centres) <= limits.LARGEST_COORDINATE))[:1]:
        found = f"pos[{vertex}, {axis}] is {given[vertex, axis]}"
        if np.isfinite(given[vertex, axis]):
            most = limits.LARGEST_COORDINATE
            raise LimitError(f"{found}, past the limit of {most:g}; scale the drawing down")
        raise InputError(f"{found}, which is not a finite number")
    return centres


def _wrong_end(ends: NDArray[Any], count: int | None) -> InputError:
    bound = limits.MOST_VERTICES if count is None else count
    edge, end = np.argwhere((ends < 0) | (ends.astype(float) >= bound))[0]
    found = f"edges[{edge}, {end}] is {ends[edge, end]}"
    if ends[edge, end] < 0:
        return InputError(f"{found}, but vertices are numbered from 0")
    if count is None:
        return LimitError(f"{found}, but the limit is {bound:,} vertices, numbered from 0")
    return InputError(f"{found}, but pos has only {count:,} rows, for vertices numbered from 0")

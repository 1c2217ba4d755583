"""Where segments meet. A spatial index proposes pairs, and integer arithmetic judges them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from rectvis.model.wording import edge_name
from rectvis.support.arrays import Flags, Ints, Longs
from rectvis.verifier.rac.segments import RacSegments, cross
from rectvis.verifier.recover import crossing_budget, refuse_crossings
from rectvis.verifier.report import Unsound, forbid

_PAIRS_AT_A_TIME = 2**22


def find_crossings(lines: RacSegments, tree: shapely.STRtree, stated: object) -> Longs:
    """Pairs of segments, of which the second heads to the right of the first."""
    budget, found, count = crossing_budget(stated, len(lines.start)), [], 0
    for pairs in _near_pairs(tree):
        found.append(_crossings_among(lines, pairs[~_joined(lines, *pairs.T)]))
        count += len(found[-1])
        if count > budget:
            refuse_crossings(budget, stated)
    crossed = np.vstack(found)
    leftwards = cross(lines.step[crossed[:, 0]], lines.step[crossed[:, 1]]) > 0
    return np.where(leftwards[:, None], crossed[:, ::-1], crossed)


def _near_pairs(tree: shapely.STRtree) -> Iterator[Longs]:
    """Pairs whose bounding boxes meet, a bounded number at a time."""
    shapes = tree.geometries
    step = max(4 * _PAIRS_AT_A_TIME // max(len(shapes), 1), 1)
    found, size = [np.empty((0, 2), np.int64)], 0
    for first in range(0, len(shapes), step):
        pairs = tree.query(shapes[first : first + step]).T + np.array([first, 0])
        found.append(pairs[pairs[:, 0] < pairs[:, 1]])
        size += len(found[-1])
        if size > _PAIRS_AT_A_TIME // 8:
            yield np.vstack(found)
            found, size = found[:1], 0
    yield np.vstack(found)


def _joined(lines: RacSegments, one: Longs, other: Longs) -> Flags:
    """Segments that share a bend or a vertex are already known to share nothing else."""
    ends, other_ends = lines.vertices[one], lines.vertices[other]
    shared = (ends >= 0) & ((ends == other_ends) | (ends == other_ends[:, ::-1]))
    return shared.any(axis=1) | ((other == one + 1) & (ends[:, 1] < 0))


def _crossings_among(lines: RacSegments, pairs: Longs) -> Longs:
    start, step = lines.start[pairs], lines.step[pairs]
    to_other = start[:, ::-1] - start
    # By pair and segment: negative if the other's ends are on both sides of it, 0 if one is on it.
    sides = np.sign(cross(step, to_other)) * np.sign(cross(step, to_other + step[:, ::-1]))
    crossing = (sides < 0).all(axis=1)

    def both(i: int, verb: str) -> str:
        return f"{lines.name(pairs[i, 0])} {verb} {lines.name(pairs[i, 1])}"

    forbid((sides <= 0).all(axis=1) & ~crossing, lambda i: both(i, "touches"))
    askew = (step[:, 0] * step[:, 1]).sum(axis=1) != 0
    forbid(crossing & askew, lambda i: both(i, "makes no right angle with"))
    return pairs[crossing]


def forbid_covered_labels(
    lines: RacSegments, edges: Ints, labels: Longs, shapes: NDArray[Any]
) -> None:
    if not len(labels):
        return
    everything = np.append(np.asarray(shapely.box(*labels.T)), shapes)
    tree = shapely.STRtree(everything)

    def name(item: int) -> str:
        if item >= len(labels):
            return lines.name(item - len(labels))
        return f"the label of {edge_name(lines.graph, edges[item])}"

    for label, box in enumerate(everything[: len(labels)]):
        near = tree.query(box, "intersects")
        for covered in near[(near != label) & ~shapely.touches(box, everything[near])]:
            raise Unsound(f"{name(label)} overlaps {name(covered)}")

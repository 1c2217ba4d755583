"""Check a RAC drawing, and recover its embedding."""

from __future__ import annotations

import numpy as np
import shapely

from rectvis.model.graph import Graph
from rectvis.model.layout import Layout
from rectvis.verifier.rac.meetings import find_crossings, forbid_covered_labels
from rectvis.verifier.rac.nesting import lowest_corners, place_below, places_under
from rectvis.verifier.rac.segments import Passages, ends_round_vertices, rac_segments
from rectvis.verifier.recover import rotation_of
from rectvis.verifier.topology import Topology, groups


def topology_of_rac(graph: Graph, layout: Layout, stated_crossings: object) -> Topology:
    """The embedding of the drawn edges. Fails if the drawing breaks a rule."""
    lines, labels = rac_segments(graph, layout)
    round_vertices = ends_round_vertices(lines)
    tips = np.stack((lines.start, lines.start + lines.step), axis=1)
    shapes = np.asarray(shapely.linestrings(tips))
    shapes[lines.edge < 0] = shapely.points(lines.start[lines.edge < 0])
    tree = shapely.STRtree(shapes)
    crossed = find_crossings(lines, tree, stated_crossings)
    forbid_covered_labels(lines, layout.label_edges, labels, shapes)

    # At a right angle, any point of the other segment projects onto the crossing.
    along = (lines.step[crossed] * (lines.start[crossed[:, ::-1]] - lines.start[crossed])).sum(2)
    order = np.lexsort((along.ravel(), crossed.ravel()))
    passages = Passages(crossed.ravel()[order], along.ravel()[order])
    ends, crossings = graph.ends[lines.drawn], np.argsort(order).reshape(-1, 2)
    rotation = rotation_of(ends, round_vertices, lines.edge[passages.segment], crossings)

    n = len(graph.vertices)
    component = groups(n, tuple(ends.T), tuple(ends[lines.edge[crossed], 0].T))
    lowest = lowest_corners(lines, component)
    under = places_under(lines, rotation, round_vertices, passages, lowest)
    outside = len(rotation.vertex) + n
    seen = [place_below(lines, tree, passages, point, outside) for point in lines.start[lowest]]
    return rotation.topology(n, 0, (under, np.array(seen, np.int64)))

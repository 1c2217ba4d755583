"""Rooted forests need no layered embedding: their own layout meets a direction and an order."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from rectvis.embed.choose import freedom_of
from rectvis.model.graph import Graph
from rectvis.model.options import Options
from rectvis.model.structure import Structure
from rectvis.pipeline.hiding import has_hidden
from rectvis.support.arrays import ints
from rectvis.support.groups import connected_groups


def is_tidy_forest(graph: Graph, structure: Structure, options: Options) -> bool:
    """Whether `trees.layered` draws the whole graph, and so honours all of this structure."""
    asks_more = replace(structure, direction=None, ordering={})
    if asks_more or graph.sketch or options.compaction == "fast":
        return False
    if not (structure.direction and len(graph.ends)):
        return False
    return freedom_of(graph, options) == "search" and has_only_rooted_trees(graph)


def has_only_rooted_trees(graph: Graph) -> bool:
    """Whether it is a forest of visible edges, which in each tree lead all from or to a root."""
    if has_hidden(graph):
        return False
    group, count = connected_groups(len(graph.vertices), ints(graph.ends).ravel())
    forks, joins = (group[np.flatnonzero(np.bincount(column) > 1)] for column in graph.ends.T)
    is_forest = len(graph.ends) + count == len(group)
    return is_forest and not set(forks.tolist()) & set(joins.tolist())

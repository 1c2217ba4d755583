"""Match a result's vertices and edges with the input's."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.model.graph import Graph
from rectvis.model.result import Result
from rectvis.model.stored import StoredResult, vertex_ids
from rectvis.model.wording import edge_name, vertex_name
from rectvis.support.arrays import Ints, ints
from rectvis.verifier.report import forbid


class Match(NamedTuple):
    vertices: Ints  #: by vertex of the result: its number in the input
    edges: Ints  #: by edge of the result: its number in the input


def match(result: Result, given: Graph) -> Match:
    """Fails unless the result has the input's graph, or for a stored verdict a part of it."""
    graph = result.graph
    vertices = _match_vertices(graph, given)
    if isinstance(result, StoredResult) and result.edge_numbers is not None:
        numbers = np.array(result.edge_numbers, np.int64)
    else:
        forbid(
            np.bincount(vertices, minlength=len(given.vertices)) == 0,
            lambda v: f"the input's vertex {vertex_name(given, v)} is missing",
        )
        forbid(
            np.arange(len(given.ends)) >= len(graph.ends),
            lambda e: f"the input's edge {edge_name(given, e)} is neither drawn nor dropped",
        )
        numbers = np.arange(len(graph.ends))
    forbid(
        numbers >= len(given.ends),
        lambda e: f"the input has no edge {numbers[e]}, which is {edge_name(graph, e)} here",
    )
    forbid(
        (vertices[graph.ends] != given.ends[numbers]).any(axis=1),
        lambda e: (
            f"edge {numbers[e]} is {edge_name(graph, e)}, "
            f"but {edge_name(given, numbers[e])} in the input"
        ),
    )
    return Match(vertices, ints(numbers))


def _match_vertices(graph: Graph, given: Graph) -> Ints:
    if graph.vertices is given.vertices:
        return np.arange(len(given.vertices), dtype=np.int32)
    number = {name: vertex for vertex, name in enumerate(vertex_ids(given.vertices))}
    vertices = ints([number.get(name, -1) for name in vertex_ids(graph.vertices)])
    forbid(vertices < 0, lambda v: f"the input has no vertex {vertex_name(graph, v)}")
    return vertices

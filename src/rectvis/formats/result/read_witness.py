"""Read a result's witness and its certificate."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, get_args

import numpy as np

from rectvis.formats.result.fields import LIST, NULL, choice, column, each, list_of, take
from rectvis.formats.result.proof import read_proof
from rectvis.model.assemble import assemble
from rectvis.model.errors import InputError
from rectvis.model.graph import Graph
from rectvis.model.regions import Part
from rectvis.model.stored import FARTHEST
from rectvis.model.witness import Kind, Witness
from rectvis.support.arrays import Ints, ints, starts_of
from rectvis.verifier.report import Unsound, require
from rectvis.verifier.topology import end_darts, groups

_MISFIT = "the witness's certificate is not an embedding of its edges"


class Listed(NamedTuple):
    """A list of edges, field by field."""

    index: list[int]  # type: ignore[assignment]
    source: list[str]
    target: list[str]


def listed_edges(item: Mapping[str, Any], key: str, within: str = "") -> Listed:
    edges, place = list_of(item, key, (dict,), within), within + key
    index = column(edges, "index", (int,), place)
    listed = Listed(index, *(column(edges, end, (str,), place) for end in ("source", "target")))
    in_range = min(index, default=0) >= 0 and max(index, default=0) < FARTHEST
    require(in_range, f"`{place}` has an index that is the place of no edge")
    return listed


def read_witness(
    item: Mapping[str, Any], listed: Listed, graph: Graph, numbers: Sequence[int]
) -> Witness:
    """`numbers`, which ascend, are the places in the input of the graph's edges."""
    kind = choice(item, "kind", get_args(Kind), "witness.")
    message = take(item, "message", (str,), "witness.")
    take(item, "edges", LIST, "witness.")
    any_outer_face = bool(take(item, "any_outer_face", (bool, NULL), "witness."))
    certificate = take(item, "certificate", (dict, NULL), "witness.")
    on_curve = list_of(item, "vertices", (str,), "witness.")
    pairs = _lists_of_integers(item, "crossings", "witness.")

    edge_of: dict[int, int] = {}
    vertex_of: dict[str, int] = {}
    for index, *names in zip(*listed, strict=True):
        require(index not in edge_of, f"the witness lists edge {index} twice")
        edge = edge_of[index] = bisect_left(numbers, index)
        ends = graph.ends[edge].tolist() if edge < len(numbers) else []
        require(
            [graph.vertices[vertex] for vertex in ends] == names,
            f"the witness's edge {index}, {'–'.join(names)}, is not that edge of the drawing",
        )
        vertex_of.update(zip(names, ends, strict=True))
    require(
        all(name in vertex_of for name in on_curve)
        and all(len(pair) == 2 and edge_of.keys() >= set(pair) for pair in pairs),
        "the witness lists a vertex or a crossing that its edges do not have",
    )
    edges = ints(sorted(edge_of.values()))
    part, counts = (None, ()) if certificate is None else _certificate(certificate, graph, edges)
    vertices = tuple(vertex_of[name] for name in on_curve)
    crossings = tuple((edge_of[a], edge_of[b]) for a, b in pairs)
    proof = read_proof(item, vertex_of)
    return Witness(kind, message, edges, part, counts, any_outer_face, vertices, crossings, proof)


def _lists_of_integers(item: Mapping[str, Any], key: str, within: str) -> list[Sequence[int]]:
    lists = list_of(item, key, LIST, within)
    return [each(inner, (int,), f"{within}{key}[{i}]") for i, inner in enumerate(lists)]


def _certificate(
    item: Mapping[str, Any], graph: Graph, edges: Ints
) -> tuple[Part, tuple[Ints, ...]]:
    within = "witness.certificate."
    pieces, after, outer = (list_of(item, k, (int,), within) for k in ("pieces", "next", "outer"))
    inside, counts = (_lists_of_integers(item, key, within) for key in ("inside", "counts"))
    darts = range(len(after))
    require(
        len(pieces) == len(edges)
        and min(pieces, default=0) > 0
        and 2 * sum(pieces) == len(darts)
        and sorted(after) == list(darts)
        and all(len(pair) == 2 for pair in inside)
        and all(dart in darts for some in (outer, *inside, *counts) for dart in some),
        _MISFIT,
    )
    vertices, ends = np.unique(graph.ends[edges], return_inverse=True)
    leaving = end_darts(starts_of(pieces))
    origin = _origins(ints(after), leaving.ravel(), ints(ends).ravel())
    nested = [(origin[own], host) for own, host in inside]
    try:
        embedding = assemble(len(vertices), origin, after, leaving[:, 0], outer, nested)
    except InputError as error:
        raise Unsound(_MISFIT) from error
    require(
        np.array_equal(embedding.next_around, after)
        and np.array_equal(embedding.origin, origin)
        and sorted(embedding.outer) == sorted(outer),
        _MISFIT,
    )
    return Part(embedding, ints(vertices), edges), tuple(map(ints, counts))


def _origins(after: Ints, ending: Ints, ends: Ints) -> Ints:
    """Each cycle of darts is a node: the vertex of the edges that end there, or else a crossing."""
    cycle = groups(len(after), (np.arange(len(after)), after))
    node = np.full(cycle.max() + 1, -1, np.int32)
    node[cycle[ending]] = ends
    vertex_count = np.count_nonzero(node >= 0)
    require(vertex_count == ends.max() + 1 and np.array_equal(node[cycle[ending]], ends), _MISFIT)
    node[node < 0] = np.arange(vertex_count, len(node))
    return node[cycle]

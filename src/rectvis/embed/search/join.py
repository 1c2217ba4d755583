"""Embed the planar blocks, and join all parts at their cut vertices."""

from __future__ import annotations

import numpy as np

from rectvis.embed.search.blocks import Subgraph, subgraph_at
from rectvis.embed.search.outside import hosts, shallowest_outside
from rectvis.embed.search.parts import ROOT, PartTree
from rectvis.embed.search.planarity import planar_rotation
from rectvis.embed.search.plane_map import PlaneMap
from rectvis.embed.search.sorting import order_by
from rectvis.embed.search.subgraph import keep_planar
from rectvis.embed.search.tuning import MOST_EDGES_ARRANGED, MOST_EDGES_TESTED
from rectvis.model.embedding import label_faces
from rectvis.shape.repair import CROSSING
from rectvis.support.arrays import Ints, Longs, ints
from rectvis.support.kernel import helper, kernel

_NO_CORE = PlaneMap(ints([]), ints([]), ints([]), ints([]))


def join(tree: PartTree, cores: list[PlaneMap]) -> PlaneMap:
    """The cores have their outer faces chosen. The result has the graph's own numbers."""
    laid = PlaneMap._make(map(np.concatenate, zip(_NO_CORE, *cores, strict=True)))
    return _join(tree, laid, ints([len(core.bundle) for core in cores]))


@kernel
def _join(tree: PartTree, cores: PlaneMap, core_pieces: Ints) -> PlaneMap:
    """`cores` lie end to end, each with its own numbers."""
    pieces = len(cores.bundle) + len(tree.parts.all.edges) - tree.parts.first_edge[tree.core_count]
    whole = PlaneMap(
        np.empty(2 * pieces, np.int32), np.empty(2 * pieces, np.int32), np.empty(pieces, np.int32),
        np.empty(len(tree.stem), np.int32),
    )  # fmt: skip
    before_host = np.empty(len(tree.weight), np.int32)
    start = roots = 0
    for number in range(len(tree.stem)):
        part, stem = subgraph_at(tree.parts, number), tree.stem[number]
        if number < tree.core_count:
            stop = start + core_pieces[number]
            own = PlaneMap(
                cores.origin[2 * start : 2 * stop], cores.next_around[2 * start : 2 * stop],
                cores.bundle[start:stop], cores.outer[number : number + 1],
            )  # fmt: skip
        else:
            own = _embed_block(part, stem, tree.weight)
        _hang(whole, 2 * start, own, part, stem, before_host)
        if stem == ROOT:
            whole.outer[roots] = 2 * start + own.outer[0]
            roots += 1
        start += len(own.bundle)
    return PlaneMap(whole.origin, whole.next_around, whole.bundle, whole.outer[:roots])


@helper
def _hang(
    whole: PlaneMap,
    shift: int,
    own: PlaneMap,
    part: Subgraph,
    stem: int,
    before_host: Ints,
) -> None:
    """Copy a part into the whole from dart `shift` on, and splice it in at its stem.

    `before_host` is by vertex of the graph: the dart after which its next guest goes.
    """
    outer = int(own.outer[0])
    host = hosts(own, label_faces(own.next_around)[0], outer, len(part.vertices))[0]
    before_outer = 0
    for dart in range(len(own.origin)):
        node, following = own.origin[dart], own.next_around[dart]
        vertex = CROSSING if node == CROSSING else part.vertices[node]
        whole.origin[shift + dart], whole.next_around[shift + dart] = vertex, shift + following
        whole.bundle[(shift + dart) >> 1] = part.edges[own.bundle[dart >> 1]]
        if following == outer:
            before_outer = shift + dart
        if node != CROSSING and vertex != stem and following == host[node]:
            before_host[vertex] = shift + dart
    if stem != ROOT:
        mine, theirs, next_around = before_outer, before_host[stem], whole.next_around
        next_around[mine], next_around[theirs] = next_around[theirs], next_around[mine]
        before_host[stem] = mine


@helper
def _embed_block(block: Subgraph, stem: int, graph_weight: Longs) -> PlaneMap:
    """A planar block, with its stem and as many heavy vertices as can be on the outer face."""
    vertex_count, edge_count = len(block.vertices), len(block.edges)
    weight, rank = np.empty(vertex_count, np.int64), np.empty(vertex_count, np.int64)
    own_stem = ROOT
    for vertex in range(vertex_count):
        weight[vertex] = graph_weight[block.vertices[vertex]]
        rank[vertex] = -weight[vertex]
        if block.vertices[vertex] == stem:
            own_stem, rank[vertex] = vertex, -(1 << 62)

    if edge_count == 1:
        next_around = np.empty(2, np.int32)
        next_around[0], next_around[1] = (1, 0) if vertex_count == 1 else (0, 1)
    elif vertex_count < edge_count <= MOST_EDGES_ARRANGED:
        next_around = _rotation_exposing(block.end, order_by(rank))
    else:
        next_around = planar_rotation(vertex_count, block.end)
    bundle, outer = np.empty(edge_count, np.int32), np.empty(1, np.int32)
    for edge in range(edge_count):
        bundle[edge] = edge
    on_sphere = PlaneMap(block.end, next_around, bundle, outer[:0])
    outer[0] = shallowest_outside(on_sphere, own_stem, weight)
    return PlaneMap(block.end, next_around, bundle, outer)


@helper
def _rotation_exposing(end: Ints, vertices: Ints) -> Ints:
    """`planar_rotation`, with each of all the vertices in turn on one common face if it can be.

    Vertices share a face exactly if the graph stays planar with an *apex* joined to them.
    """
    darts, apex = len(end), len(vertices)
    with_apex = np.full(darts + 2 * apex, apex, np.int32)
    kept = np.zeros(darts // 2 + apex, np.bool_)
    for dart in range(darts):
        with_apex[dart], kept[dart >> 1] = end[dart], True
    for i in range(apex):
        with_apex[darts + 2 * i] = vertices[i]
    keep_planar(apex + 1, with_apex, kept, darts // 2, MOST_EDGES_TESTED)

    size = darts
    for i in range(apex):
        if kept[darts // 2 + i]:
            with_apex[size] = vertices[i]
            size += 2
    after = planar_rotation(apex + 1, with_apex[:size])
    for dart in range(darts):
        if after[dart] >= darts:
            after[dart] = after[after[dart]]
    return after[:darts]

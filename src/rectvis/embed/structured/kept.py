"""Honour structure within the embedding that the input has, as far as that allows."""

from __future__ import annotations

from random import Random

import numpy as np

from rectvis.embed.structured import sketched, tuning
from rectvis.embed.structured.layering import layering_of
from rectvis.embed.structured.mesh import tables
from rectvis.embed.structured.mesh.tables import BORDER, DRAWN, NONE, Rules
from rectvis.embed.structured.readout import Framework, constraints_of, faults
from rectvis.embed.structured.rules import Pricing
from rectvis.embed.structured.scaffold import Scaffold
from rectvis.model.embedding import Embedding, next_in_face, of_twins
from rectvis.model.graph import Graph
from rectvis.model.layout import Demands
from rectvis.model.regions import restrict
from rectvis.model.shape import Shape
from rectvis.model.structure import Structure
from rectvis.model.wording import edge_name, listing
from rectvis.shape.conform import conformed
from rectvis.shape.constraints import ANY, Constraints, allowed_directions, unconstrained
from rectvis.shape.directions import oriented
from rectvis.shape.preferred import preference_of, turned_towards
from rectvis.shape.proposals.rotation import nearest
from rectvis.shape.proposals.targets import as_sketched
from rectvis.shape.relax import fewest_bends
from rectvis.support.arrays import Flags, FloatTable, Ints, ints

_WAY_ON = "--embedding search draws anew"


def keep_embedding(
    graph: Graph, structure: Structure, follows_arrows: bool, room: Demands
) -> tuple[Scaffold, Framework, list[str]]:
    """The scaffold has only the clusters that fit. The warnings name the others."""
    scaffold, whole = _with_clusters(graph, structure, follows_arrows)
    assert whole.embedding is not None
    kinds = ints(scaffold.kind[: whole.embedding.edge_count])
    embedding, _, edges = restrict(
        whole.embedding, (kinds == DRAWN) | (kinds == BORDER), all_vertices=True
    )
    embedding = _hosted_off_stubs(scaffold, embedding)
    pricing = Pricing(scaffold, layering_of(scaffold), room)
    rules = pricing.rules(scaffold.ends)
    like = preference_of(embedding, whole.sketch.centres, None) if whole.sketch else None
    shape = _shape(scaffold, rules, embedding, edges, like)
    constraints = constraints_of(rules, embedding, shape, edges, [])
    if like is not None:
        constraints = constraints._replace(preference=like, sketched=True)
    no_lines: list[list[int]] = [[] for _ in structure.rows]
    counts = faults(scaffold, edges, embedding, shape)
    framework = Framework(
        embedding, shape, constraints, edges, no_lines, pricing.sense, pricing.ordered, *counts
    )
    return scaffold, framework, _warnings(graph, structure, scaffold.structure)


def _with_clusters(graph: Graph, structure: Structure, follows: bool) -> tuple[Scaffold, Graph]:
    places = sketched.cluster_places(graph, structure)
    lost = [
        2 * edge + at
        for edge, (source, target) in structure.ends.items()
        for at in range(2 * (source.cluster == target.cluster))
    ]
    while places:
        scaffold = Scaffold(graph, sketched.among(structure, sorted(places), lost), follows)
        whole = sketched.with_borders(scaffold, [places[cluster] for cluster in sorted(places)])
        assert whole.embedding is not None
        if astray := sketched.astray(scaffold, whole.embedding):
            lost += astray
        elif not sketched.encloses(scaffold, whole.embedding):
            break
        elif sketched.keeps_embedding(scaffold, whole.embedding):
            return scaffold, whole
        else:
            break
    return Scaffold(graph, sketched.among(structure, [], lost), follows), graph


def _stubs(scaffold: Scaffold, embedding: Embedding) -> Flags:
    """By dart: whether it is on a piece beyond a border, which leads to a terminal."""
    first_terminal = scaffold.first_corner + len(scaffold.structure.clusters)
    at_terminal = (embedding.origin >= first_terminal) & (embedding.origin < len(scaffold.home))
    return at_terminal | of_twins(at_terminal)


def _hosted_off_stubs(scaffold: Scaffold, embedding: Embedding) -> Embedding:
    """Nested components get their room beside their host dart, so that one must be drawn."""
    is_stub, host = _stubs(scaffold, embedding), embedding.host.copy()
    for component in np.flatnonzero(host >= 0):
        while is_stub[host[component]]:
            host[component] = next_in_face(embedding.next_around, host[component])
    return embedding._replace(host=host)


def _warnings(graph: Graph, wanted: Structure, kept: Structure) -> list[str]:
    ids, warnings = {cluster.id for cluster in kept.clusters}, []
    if lost := [cluster.id for cluster in wanted.clusters if cluster.id not in ids]:
        warnings.append(
            f"the border of {listing(lost)} gave way, as the input's drawing has no rectangle "
            f"round the members alone; {_WAY_ON}"
        )
    cut = [
        edge_name(graph, edge)
        for edge, ends in wanted.ends.items()
        if any(
            new.cluster < 0 <= old.cluster and wanted.clusters[old.cluster].id in ids
            for old, new in zip(ends, kept.ends[edge], strict=True)
        )
    ]
    if cut:
        warnings.append(f"{listing(cut)} could not end on a cluster as sketched; {_WAY_ON}")
    return warnings


def _shape(
    scaffold: Scaffold, rules: Rules, embedding: Embedding, edges: Ints, like: FloatTable | None
) -> Shape:
    """Make the borders rectangles, and resemble the sketch. Then turn what structure asks for."""
    shape = oriented(embedding, fewest_bends(embedding))
    if not len(edges):
        return shape
    free = unconstrained(embedding)._replace(border=rules.edge[edges, tables.KIND] == BORDER)
    shape = conformed(embedding, shape, free, np.zeros_like(free.allowed))
    prices = rules.edge[edges, tables.PER_SEGMENT :]
    preference = prices / tuning.AGAINST_PRICE
    if like is not None:
        shape = nearest(embedding, shape, free, as_sketched(embedding, like, Random(0)))
        preference = like + 4 * (prices >= tuning.AGAINST_PRICE)
    for edge in np.flatnonzero(free.border):
        way = scaffold.border_starts(edges[edge] - scaffold.first_border)
        preference[edge] = np.arange(4) != way
    shape = turned_towards(embedding, shape, preference)
    wanted, price = _wanted(rules, embedding, shape, edges, free, preference)
    wanted.allowed[_stubs(scaffold, embedding)] = ANY
    return conformed(embedding, shape, wanted, price)


def _wanted(
    rules: Rules,
    embedding: Embedding,
    shape: Shape,
    edges: Ints,
    free: Constraints,
    preference: FloatTable,
) -> tuple[Constraints, Ints]:
    """Also by dart: the bends that it is worth."""
    along = ints((rules.edge[edges, tables.PER_SEGMENT :] < tuning.AGAINST_PRICE) @ (1, 2, 4, 8))
    along[rules.edge[edges, tables.KIND] != DRAWN] = ANY
    open_sides = rules.half[2 * edges[:, None] + (0, 1), tables.CELL_FROM : tables.CELL_TO] != NONE
    open_sides[free.border, 0] = preference[free.border] == 0
    darts = np.column_stack([2 * embedding.first_piece[:-1], 2 * embedding.first_piece[1:] - 1])
    nearby = (shape.direction[darts][..., None] + np.array([0, 1, -1, 2])) & 3
    first_open = np.take_along_axis(open_sides, nearby, 2).argmax(axis=2)[..., None]
    ruled = ~open_sides.all(axis=2)
    leaving = ints(np.where(ruled, 1 << np.take_along_axis(nearby, first_open, 2)[..., 0], ANY))
    price = np.full(len(shape.direction), tuning.AGAINST_PRICE // tuning.BEND_PRICE, np.int32)
    price[darts[ruled]] = tuning.PORT_PRICE // tuning.BEND_PRICE
    return free._replace(allowed=allowed_directions(embedding, along, leaving)), price

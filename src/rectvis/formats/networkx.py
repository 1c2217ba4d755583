"""From and to NetworkX."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Any

from rectvis.formats import graphviz_names
from rectvis.formats.attributes import edge_style, point_box, position, vertex_style
from rectvis.formats.builder import Attributes, Builder
from rectvis.formats.dot.structure import Ends, direction_of, is_constraint, note_ordering
from rectvis.formats.rotation import embed, pair_up
from rectvis.formats.text import excerpt
from rectvis.model.embedding import edge_ends
from rectvis.model.errors import InputError
from rectvis.model.graph import Graph
from rectvis.model.result import Result
from rectvis.model.stored import vertex_ids
from rectvis.model.structure import ANYWHERE, End
from rectvis.model.style import Style
from rectvis.model.wording import as_text, as_texts
from rectvis.support.arrays import ints

_OF_EDGES = {"tailport", "headport", "ltail", "lhead", "constraint"}


def from_networkx(graph: Any, pos: Mapping[Hashable, Any] | None = None) -> Graph:
    """`pos`, or else positions in the nodes' attributes, make it a straight-line drawing.

    A `PlanarEmbedding` keeps its embedding, with its longest face outside, unless `pos` is given.
    """
    import networkx as nx

    if pos is not None and not isinstance(pos, Mapping):
        raise InputError(f"pos must map each vertex to its x and y, but is {excerpt(pos)}")
    is_embedding = isinstance(graph, nx.PlanarEmbedding)
    builder = Builder(directed=graph.is_directed() and not is_embedding)
    builder.attributes = dict(graph.graph)
    for_graph, for_nodes, for_edges = (_defaults(graph, kind) for kind in ("graph", "node", "edge"))
    arranger = Arranger(builder, for_graph | builder.attributes)
    for name, attributes in graph.nodes(data=True):
        if pos is not None:
            box = point_box(name, pos[name]) if name in pos else None
        else:
            box = None if is_embedding else position(name, attributes)
        given = for_nodes | attributes if for_nodes else attributes
        style = vertex_style(builder, given, name)
        builder.vertex(name, dict(attributes), style, box)
        arranger.vertex(name, given, style)
    if pos is not None and builder.places and not builder.boxes:
        builder.warnings.append("pos names none of the vertices, so it is ignored")
    if is_embedding:
        return _with_rotation(builder, graph)
    keyed = graph.is_multigraph()
    for source, target, *key, given in graph.edges(data=True, **({"keys": True} if keyed else {})):
        attributes = {**given, "key": key[0]} if keyed else dict(given)
        given = for_edges | given if for_edges else given
        ends, constraint = arranger.edge(source, target, given)
        builder.edge(source, target, attributes, edge_style(builder, given), (), ends, constraint)
    return _noting_twins(builder.graph())


def to_networkx(result: Result) -> Any:
    """The drawing as a graph of the input's kind, with its attributes and the geometry.

    Nodes gain `pos`, `width`, `height` and `outline`; edges gain `index` and `points`. A dropped
    edge has no points and `dropped=True`, and an invisible one `hidden=True`.
    """
    import networkx as nx

    graph, layout = result.graph, result.layout
    multi = has_parallel_edges(graph)
    kinds = (nx.Graph, nx.MultiGraph), (nx.DiGraph, nx.MultiDiGraph)
    made: Any = kinds[graph.directed][multi]()
    made.graph.update(graph.attributes)
    nodes = [dict(graph.vertex_attributes.get(v, {})) for v in range(len(graph.vertices))]
    edges = [{**graph.edge_attributes.get(e, {}), "index": e} for e in range(len(graph.ends))]
    if layout is not None:
        outlines = _runs(layout.outline_start, layout.outline_points)
        for node, outline in zip(nodes, outlines, strict=True):
            (left, right), (low, high) = ((min(z), max(z)) for z in zip(*outline, strict=True))
            centre = (left + right) / 2, (low + high) / 2
            node.update(pos=centre, width=right - left, height=high - low, outline=outline)
        for edge, points in zip(edges, _runs(layout.route_start, layout.route_points), strict=True):
            edge["points"] = points
        for reason, undrawn in ("dropped", layout.dropped), ("hidden", layout.hidden):
            for place in undrawn.tolist():
                edges[place][reason] = True
    made.add_nodes_from(zip(graph.vertices, nodes, strict=True))
    for (source, target), edge in zip(graph.edges, edges, strict=True):
        key = edge.get("key")
        if multi and isinstance(key, Hashable) and not made.has_edge(source, target, key):
            edge.pop("key", None)
            made.add_edges_from([(source, target, key, edge)])
        else:
            made.add_edges_from([(source, target, edge)])
    return made


def has_parallel_edges(graph: Graph) -> bool:
    """As NetworkX sees it: directed edges that run opposite ways are not parallel."""
    pairs = graph.ends.tolist()
    return len({(a, b) if graph.directed or a < b else (b, a) for a, b in pairs}) < len(pairs)


def _defaults(graph: Any, kind: str) -> dict[str, Any]:
    """NetworkX keeps DOT's `node [...]` and the like under these keys, with "" for unset."""
    defaults = graph.graph.get(kind)
    pairs = defaults.items() if isinstance(defaults, Mapping) else ()
    return {key: value for key, value in pairs if not isinstance(value, str) or value}


class Arranger:
    """Reads `cluster`, and what the names of Graphviz say about the arrangement."""

    def __init__(self, builder: Builder, attributes: Attributes) -> None:
        self._builder = builder
        self._graph = graphviz_names.texts(attributes)
        self._by_path: dict[tuple[str, ...], int] = {(): -1}
        self._by_name: dict[str, int] = {}
        self._ends = Ends(builder, self._by_name)
        builder.structure.direction = direction_of(builder, self._graph)
        builder.style = graphviz_names.graph_style(builder, attributes)

    def vertex(self, name: Hashable, attributes: Attributes, style: Style) -> None:
        if "ordering" in self._graph or "ordering" in attributes:
            given = graphviz_names.texts(attributes, ["ordering"]) | self._graph
            note_ordering(self._builder, given, [name])
        self._ends.note_cells(name, style.rich_label)
        if (names := attributes.get("cluster")) is None:
            return
        path: tuple[str, ...] = ()
        for part in names if isinstance(names, tuple | list) else [names]:
            if (title := as_text(part)) in ("", "<NA>") or part is None or str(part) == "nan":
                continue  # As tables mark what is missing.
            parent, path = self._by_path[path], (*path, title)
            if path not in self._by_path:
                self._by_path[path] = self._builder.structure.cluster(title, parent, Style(title))
                self._by_name.setdefault(title, self._by_path[path])
        if path:
            self._builder.structure.put(name, self._by_path[path])

    def edge(
        self, source: Hashable, target: Hashable, attributes: Attributes
    ) -> tuple[tuple[End, End], bool]:
        """Its ends, and whether it is a constraint."""
        if _OF_EDGES.isdisjoint(attributes):
            return (ANYWHERE, ANYWHERE), True
        given = graphviz_names.texts(attributes, _OF_EDGES)
        return self._ends.of(source, target, given), is_constraint(given)


def _runs(starts: Any, points: Any) -> list[list[tuple[int, int]]]:
    listed = list(map(tuple, points.tolist()))
    return [listed[start:end] for start, end in pairwise(starts.tolist())]


def _with_rotation(builder: Builder, graph: Any) -> Graph:
    names = list(builder.places)
    around = [[builder.places[other] for other in _clockwise(graph, name)] for name in names]

    def name_of(node: int) -> str:
        return as_text(names[node])

    neighbours = ints([node for nodes in around for node in nodes])
    lines = pair_up(ints(list(map(len, around))), neighbours, name_of)
    embedding = embed(lines, len(names), name_of)
    for a, b in edge_ends(embedding).tolist():
        given = {**graph[names[b]][names[a]], **graph[names[a]][names[b]]}
        attributes = {key: value for key, value in given.items() if key not in ("cw", "ccw")}
        builder.edge(names[a], names[b], attributes, edge_style(builder, attributes))
    made = _noting_twins(builder.graph())
    return made if made.sketch else replace(made, embedding=embedding)


def _clockwise(graph: Any, name: Hashable) -> list[Hashable]:
    """NetworkX's own walk round a vertex may never end if the links are damaged."""
    links = graph[name]
    order: dict[Hashable, None] = {}
    neighbour = first = next(reversed(list(links)), None)
    while neighbour in links and neighbour not in order:
        order[neighbour] = None
        neighbour = links[neighbour].get("cw")
    if len(order) < len(links) or neighbour != first:
        raise InputError(f"the clockwise order around {name} does not take in all its neighbours")
    return list(order)


def _noting_twins(graph: Graph) -> Graph:
    names = graph.vertices
    for name, text, written in zip(names, as_texts(names), vertex_ids(names), strict=True):
        if written != text:
            note = f"some vertices read alike as text, so files call {name!r} {written}"
            return replace(graph, warnings=(*graph.warnings, note))
    return graph

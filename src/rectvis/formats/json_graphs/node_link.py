"""The node-link JSON of NetworkX and D3."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable
from typing import Any

import orjson

from rectvis.formats.attributes import edge_style, position, vertex_style
from rectvis.formats.json_graphs.items import (
    builder_for,
    is_from_networkx,
    nodes_and_edges,
    take_ends,
    take_name,
)
from rectvis.formats.json_text import JsonObject
from rectvis.formats.networkx import Arranger, has_parallel_edges
from rectvis.model.graph import Graph
from rectvis.model.stored import vertex_ids
from rectvis.model.structure import ANYWHERE


def read(data: Any, _: str) -> Graph:
    nodes, edges = nodes_and_edges(data)
    builder = builder_for(data, y_down=False)
    # In D3's files `cluster` is mostly a class to colour by.
    arranger = Arranger(builder, builder.attributes) if is_from_networkx(data) else None
    ends = [take_ends(edge, number) for number, edge in enumerate(edges, 1)]
    names, meant = _names(nodes, [end for pair in ends for end in pair], is_from_networkx(data))
    for name, node in zip(names, nodes, strict=True):
        style = vertex_style(builder, node, name)
        builder.vertex(name, node, style, position(name, node))
        if arranger:
            arranger.vertex(name, node, style)
    for pair, edge in zip(ends, edges, strict=True):
        source, target = (meant.get(end, meant.get(str(end), end)) for end in pair)
        arranged = arranger.edge(source, target, edge) if arranger else ((ANYWHERE, ANYWHERE), True)
        builder.edge(source, target, edge, edge_style(builder, edge), (), *arranged)
    return builder.graph()


def _names(
    nodes: list[JsonObject], ends: list[Hashable], from_networkx: bool
) -> tuple[list[Hashable], dict[Hashable, Hashable]]:
    """By node: its name. And by what an end of a link may say: the name that it means.

    An `id` or a `key` is there to be referred to. Without one, as in older D3 files, numbers count
    places in the list of nodes, and `name` is a mere label.
    """
    key = next((key for key in ("id", "key", "name") if any(key in node for node in nodes)), None)
    places = {*range(len(nodes)), *map(str, range(len(nodes)))}
    spelled = {str(node.get(key or "")) for node in nodes}
    # Places are numbers. Written as text they are places only if no node is called so.
    counting = all(end in places and not isinstance(end, bool) for end in ends)
    unnamed = counting and not any(str(end) in spelled for end in ends)
    numbers = counting and not from_networkx and not any(isinstance(end, str) for end in ends)
    repeated = len(spelled) < len(nodes) and any(type(end) is int for end in ends)
    if key is None or (key == "name" and (numbers or unnamed or repeated)):
        names = _names_from_labels(nodes)
        return names, _by_place(names)
    names = [take_name(node, key, f"node {number}") for number, node in enumerate(nodes, 1)]
    by_name: dict[Hashable, Hashable] = {str(name): name for name in names}
    by_name |= {name: name for name in names}
    if unnamed:
        return names, _by_place(names) | by_name
    wordy = all(isinstance(name, str) and not name.isdigit() for name in names)
    return names, {**dict(enumerate(names if wordy else [])), **by_name}


def _by_place(names: list[Hashable]) -> dict[Hashable, Hashable]:
    return {key: name for place, name in enumerate(names) for key in (place, str(place))}


def _names_from_labels(nodes: list[JsonObject]) -> list[Hashable]:
    """A node with no `name` is called by its place. One with another's gets a suffix: `a#2`."""
    labels = [node.get("name") for node in nodes]
    names = [
        place if label is None else take_name(node, "name", f"node {place + 1}")
        for place, (node, label) in enumerate(zip(nodes, labels, strict=True))
    ]
    taken, copies = set(names), Counter[Hashable]()
    for place, name in enumerate(names):
        copies[name] += 1
        if copies[name] > 1:
            while (free := f"{name}#{copies[name]}") in taken:
                copies[name] += 1
            taken.add(free)
            names[place], nodes[place]["name"] = free, labels[place]
    return names


def write(graph: Graph) -> bytes:
    ids = vertex_ids(graph.vertices)
    data = {
        "directed": graph.directed,
        "multigraph": has_parallel_edges(graph),
        "graph": {},
        "nodes": [{"id": name} for name in ids],
        "edges": [{"source": ids[a], "target": ids[b]} for a, b in graph.ends.tolist()],
    }
    return orjson.dumps(data, option=orjson.OPT_APPEND_NEWLINE)

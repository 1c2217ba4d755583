"""How messages name the user's vertices and edges."""

from __future__ import annotations

from collections.abc import Sequence

from rectvis.model.graph import Graph


def vertex_name(graph: Graph, vertex: int) -> str:
    return str(graph.vertices[vertex])


def edge_name(graph: Graph, edge: int) -> str:
    source, target = graph.ends[edge]
    return f"{vertex_name(graph, source)}–{vertex_name(graph, target)}"


def listing(names: Sequence[str], most: int = 12) -> str:
    """`a, b and c`, cut short where there are many."""
    if len(names) > most:
        return f"{', '.join(names[:most])} and {len(names) - most:,} more"
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def counted(number: int, singular: str, plural: str | None = None) -> str:
    return f"{number:,} {singular if number == 1 else plural or singular + 's'}"

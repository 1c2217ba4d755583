"""How messages name the user's vertices and edges."""

from __future__ import annotations

from collections.abc import Sequence

from rectvis.model.graph import Graph
from rectvis.model.style import PLAIN

MOST_LISTED = 12


def as_text(value: object) -> str:
    """`str`, but the same in every process, and fit to be stored as UTF-8."""
    text = _ordered_repr(value) if isinstance(value, (tuple, set, frozenset)) else str(value)
    return text if text.isascii() else text.encode(errors="backslashreplace").decode()


def as_texts(values: Sequence[object]) -> list[str]:
    """`as_text` of each, and quick for millions of plain names."""
    texts = list(map(str, values))
    joined = "".join(texts)
    return texts if joined.isascii() and "{" not in joined else list(map(as_text, values))


def _ordered_repr(value: object) -> str:
    """A set's own `repr` lists its members in an order that varies with the hash seed."""
    if type(value) is tuple:
        return f"({', '.join(map(_ordered_repr, value))}{',' * (len(value) == 1)})"
    if isinstance(value, (set, frozenset)) and value:
        numbers = all(isinstance(member, int) for member in value)
        members = sorted(value, key=int if numbers else _ordered_repr)
        return "{" + ", ".join(map(_ordered_repr, members)) + "}"
    return repr(value)


def vertex_name(graph: Graph, vertex: int) -> str:
    return as_text(graph.vertices[vertex])


def edge_name(graph: Graph, edge: int) -> str:
    source, target = graph.ends[edge]
    return f"{vertex_name(graph, source)}–{vertex_name(graph, target)}"


def key_to_labels(graph: Graph, edges: list[int]) -> str:
    """Messages use names, such as yEd's n7, but pictures show labels. Empty if they agree."""
    aliases = []
    for vertex in sorted(set(graph.ends[edges].ravel().tolist())):
        name, label = vertex_name(graph, vertex), graph.vertex_styles.get(vertex, PLAIN).label
        if label and (first_line := label.strip().partition("\n")[0][:40]) not in ("", name):
            aliases.append(f"{name} is “{first_line}”")
    return f"Here {listing(aliases, len(aliases))}." if aliases else ""


def listing(names: Sequence[str], most: int = MOST_LISTED) -> str:
    """`a, b and c`, cut short where there are many."""
    if len(names) > most:
        return f"{', '.join(names[:most])} and {len(names) - most:,} more"
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def counted(number: int, singular: str, plural: str | None = None) -> str:
    return f"{number:,} {singular if number == 1 else plural or singular + 's'}"

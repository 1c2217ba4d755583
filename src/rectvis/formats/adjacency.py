"""NetworkX's two kinds of adjacency list, as NetworkX reads them: undirected and simple."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from rectvis.formats.attributes import edge_style
from rectvis.formats.builder import Builder
from rectvis.formats.table.read import dictionary
from rectvis.formats.text import excerpt
from rectvis.model.errors import InputError
from rectvis.model.graph import Graph

#: A vertex, and each of its neighbours with the text of their edge's attributes.
AdjacencyList = tuple[str, list[tuple[str, str]]]

_COMMENT = re.compile(r"(\{.*\})|#.*")  # A colour in a dictionary begins no comment.


def read_lines(text: str) -> Iterator[Graph]:
    """A line for each vertex: its name, and then its neighbours."""
    rows = (line.split() for _, line in _lines(text))
    yield _graph((name, [(other, "") for other in others]) for name, *others in rows)


def read_multiline(text: str) -> Iterator[Graph]:
    """A line with a vertex and its degree, and then a line for each of its edges."""
    yield _graph(_paragraphs(_lines(text)))


def _lines(text: str) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(text.split("\n"), 1):
        if content := (_COMMENT.sub(r"\1", line) if "#" in line else line).strip():
            yield number, content


def _paragraphs(lines: Iterator[tuple[int, str]]) -> Iterator[AdjacencyList]:
    for number, line in lines:
        if not (head := re.fullmatch(r"(.*\S)\s+([0-9]{1,9})", line)):
            raise InputError(f"line {number}, {excerpt(line)}, is not a vertex and its degree")
        name, degree = head[1], int(head[2])
        neighbours = [_neighbour(*below) for below in islice(lines, degree)]
        if len(neighbours) < degree:
            raise InputError(
                f"line {number} gives {excerpt(name)} the degree {degree}, but the file ends "
                "before that; is it cut short?"
            )
        yield name, neighbours


def _neighbour(number: int, line: str) -> tuple[str, str]:
    name, brace, rest = line.replace("\t", " ").partition(" {")
    if not brace and len(line.split()) > 1:
        raise InputError(f"line {number}, {excerpt(line)}, is not a neighbour and its dictionary")
    return name.strip(), brace.strip() + rest


def _graph(lists: Iterable[AdjacencyList]) -> Graph:
    builder = Builder()
    edges: dict[tuple[str, str], dict[str, Any]] = {}
    mentions: Counter[tuple[str, str]] = Counter()
    for name, neighbours in lists:
        for vertex in name, *(other for other, _ in neighbours):
            if vertex not in builder.places:
                builder.vertex(vertex)
        for other, data in neighbours:
            mentions[name, other] += 1
            edge = (other, name) if (other, name) in edges else (name, other)
            edges.setdefault(edge, {}).update(dictionary(builder, data or "{}"))
    for (source, target), attributes in edges.items():
        builder.edge(source, target, attributes, edge_style(builder, attributes))
    # A list that names every edge from both its ends loses nothing.
    symmetric = all(mentions[b, a] == count == 1 for (a, b), count in mentions.items())
    if mentions.total() > len(edges) and not symmetric:
        builder.warnings.append(
            "edges between the same two vertices are read as one, as NetworkX reads them; "
            "GraphML keeps directions and parallel edges"
        )
    return builder.graph()

"""Read the embedding JSON."""

from __future__ import annotations

from itertools import chain
from typing import Any

import numpy as np

from rectvis.formats import limits
from rectvis.formats.embedding import lookup
from rectvis.formats.embedding.schema import (
    BACK,
    EDGE_KEYS,
    FORMAT,
    TOP_KEYS,
    VERSION,
    VERTEX_KEYS,
    Details,
    expect,
    read_details,
    require_keys,
)
from rectvis.formats.json_text import refuse_repeated_keys, require_shallow
from rectvis.formats.rotation import embed, pair_up, trace_edges
from rectvis.formats.text import excerpt
from rectvis.model.assemble import require_crossings
from rectvis.model.embedding import edge_ends
from rectvis.model.errors import InputError
from rectvis.model.graph import Graph
from rectvis.support.arrays import Flags, Ints, ints, starts_of, unordered_keys


def read(data: Any, text: str) -> Graph:
    _require_header(data)
    rotation = expect(data["rotation"], dict, '"rotation"')
    # Every key is followed by a colon, so this count rules out repeats in a plain file.
    if text.count(":") != len(data) + len(rotation):
        refuse_repeated_keys(text)
    drawing = _Planarization(rotation, expect(data.get("crossings", []), list, '"crossings"'))
    outer = expect(data.get("outer", []), list, '"outer"')
    if outer and not isinstance(outer[0], list):
        outer = [outer]
    inside = [
        (drawing.node(name, '"inside"'), drawing.dart(dart, '"inside"'))
        for name, dart in expect(data.get("inside", {}), dict, '"inside"').items()
    ]
    edges = Details({}, {})
    leaving = None
    if "edges" in data:
        leaving = _listed_edges(drawing, expect(data["edges"], list, '"edges"'), edges)
    n, outer_darts = drawing.vertex_count, [drawing.dart(dart, '"outer"') for dart in outer]
    embedding = embed(drawing.lines, n, drawing.name, leaving, outer_darts, inside)
    limits.require_size(n, embedding.edge_count)

    vertices = Details({}, {})
    for name, item in expect(data.get("vertices", {}), dict, '"vertices"').items():
        require_keys(item, VERTEX_KEYS, f"vertex {name}")
        read_details(item, drawing.vertex(name, '"vertices"'), vertices, f"vertex {name}")
    if attributes := expect(data.get("attributes", {}), dict, '"attributes"'):
        require_shallow(attributes)
    unsaid = not outer and len(embedding.origin) // 2 > embedding.node_count - len(embedding.outer)
    return Graph(
        vertices=drawing.names[:n],
        ends=edge_ends(embedding),
        directed=expect(data.get("directed", False), bool, '"directed"'),
        attributes=attributes,
        vertex_attributes=vertices.attributes,
        edge_attributes=edges.attributes,
        vertex_styles=vertices.styles,
        edge_styles=edges.styles,
        embedding=embedding,
        warnings=('there is no "outer", so the longest face is outside',) if unsaid else (),
    )


def _require_header(data: Any) -> None:
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise InputError(f'an embedding must be an object with "format": "{FORMAT}"')
    version = data.get("version")
    if type(version) is int and version > VERSION:
        raise InputError(
            f"this embedding is of version {version}, and this rectvis reads up to version "
            f"{VERSION}; upgrade rectvis"
        )
    if type(version) is not int or version != VERSION:
        raise InputError(f'an embedding must have "version": {VERSION}')
    require_keys(data, TOP_KEYS, "the embedding")
    if "rotation" not in data:
        raise InputError('the embedding has no "rotation"')


class _Planarization:
    """The nodes and lines that "rotation" and "crossings" give, and look-ups by name."""

    def __init__(self, rotation: dict[str, Any], crossings: list[Any]) -> None:
        if set(map(type, crossings)) != {str}:
            crossings = [_spelled(name, '"crossings"') for name in crossings]
        crossing = dict.fromkeys(crossings)
        self.names = [name for name in rotation if name not in crossing] + list(crossing)
        self.name = self.names.__getitem__
        self.vertex_count = len(self.names) - len(crossing)
        self._place = dict(zip(self.names, range(len(self.names)), strict=True))
        if len(self.names) > len(rotation):
            stray = next(name for name in crossing if name not in rotation)
            raise InputError(f'crossing {stray} has no list in "rotation"')
        lists = list(map(rotation.__getitem__, self.names) if crossing else rotation.values())
        if set(map(type, lists)) - {list}:
            for name, neighbours in rotation.items():
                expect(neighbours, list, f"the rotation of {name}")
        self._degree = np.fromiter(map(len, lists), np.int32, len(lists))
        self._tag_numbers: dict[str, int] = {}
        self._tags: Ints | None = None
        self._starts = starts_of(self._degree)
        neighbours = self.plain_nodes(lists)
        self._neighbours = self._tagged_nodes(lists) if neighbours is None else neighbours
        self.lines = pair_up(self._degree, self._neighbours, self.name, self._tags)

    def plain_nodes(self, lists: list[Any]) -> Ints | None:
        """The quick way through lists that hold nothing but known names."""
        if len(self.names) >= lookup.MANY_NAMES:
            places = lookup.places_of(list(chain.from_iterable(lists)), self.names)
            if places is not None:
                return places
        try:
            return np.fromiter(map(self._place.__getitem__, chain.from_iterable(lists)), np.int32)
        except (KeyError, TypeError):
            return None

    def node(self, name: Any, where: str) -> int:
        place = self._place.get(_spelled(name, where))
        if place is None:
            raise InputError(f'{where} names {excerpt(name)}, which has no list in "rotation"')
        return place

    def vertex(self, name: Any, where: str) -> int:
        if (place := self.node(name, where)) >= self.vertex_count:
            raise InputError(f"{where} names {name}, which is a crossing and not a vertex")
        return place

    def dart(self, given: Any, where: str) -> int:
        """From `[from, to]`, `[from, to, tag]`, or for a loop `[from, to, tag, "back"]`."""
        if not isinstance(given, list) or len(given) < 2 or given[3:] not in ([], [BACK]):
            raise InputError(f'{where} has {excerpt(given)} where a dart such as ["a", "b"] goes')
        a, b = self.node(given[0], where), self.node(given[1], where)
        start = int(self._starts[a])
        mentions = start + (self._neighbours[start : self._starts[a + 1]] == b).nonzero()[0]
        if len(given) > 2:
            number = self._tag_numbers.get(_spelled(given[2], where), -1)
            mentions = [m for m in mentions if self._tags is not None and self._tags[m] == number]
        found = self.lines.dart[mentions]
        if len(found) != (2 if a == b else 1) or (a != b and given[3:]):
            fault = "needs a tag to say which line it is" if len(found) > 1 else "is not a line"
            raise InputError(f'{where} has the dart {excerpt(given)}, which {fault} in "rotation"')
        return int(found[len(given[3:])])

    def _tagged_nodes(self, lists: list[Any]) -> Ints:
        nodes, tags, numbers = [], [], self._tag_numbers
        for name, neighbours in zip(self.names, lists, strict=True):
            where = f"the rotation of {name}"
            for item in neighbours:
                tagged = isinstance(item, list) and len(item) == 2
                nodes.append(self.node(item[0] if tagged else item, where))
                tags.append(
                    tagged and numbers.setdefault(_spelled(item[1], where), len(numbers) + 1)
                )
        self._tags = ints(tags)
        return ints(nodes)


def _spelled(name: Any, where: str) -> str:
    if type(name) is str or type(name) is int:
        return str(name)
    raise InputError(f"{where} has {excerpt(name)} where a name should be")


def _listed_edges(drawing: _Planarization, items: list[Any], details: Details) -> Ints:
    """By edge of "edges": the dart by which it leaves its source."""
    origin, next_around, dart = drawing.lines
    require_crossings(drawing.vertex_count, origin, drawing.name)
    near, far = trace_edges(drawing.vertex_count, origin, next_around, dart)
    ends, leaving = _listed_ends(drawing, items, details)

    rest: slice | Flags = slice(None)
    if leaving.max(initial=-1) >= 0:
        free = _unclaimed(drawing, near, far, ends, leaving)
        near, far, rest = near[free], far[free], leaving < 0

    # The others are matched by their ends; parallel ones in the order of their first mentions.
    sources, targets = ends[rest].T
    drawn, listed = unordered_keys(origin[near], origin[far]), unordered_keys(sources, targets)
    by_drawn, by_listed = drawn.argsort(kind="stable"), listed.argsort(kind="stable")
    if len(drawn) != len(listed) or (drawn[by_drawn] != listed[by_listed]).any():
        raise _disagreement(drawing, drawn, listed)
    match = np.empty_like(by_drawn)
    match[by_listed] = by_drawn
    near, far = near[match], far[match]
    leaving[rest] = np.where(origin[near] == sources, near, far)
    return leaving


def _unclaimed(drawing: _Planarization, near: Ints, far: Ints, ends: Ints, leaving: Ints) -> Flags:
    """By drawn edge: whether no listed edge "leaves" by it."""
    origin = drawing.lines.origin
    opposite = np.full(len(origin), -1, np.int32)
    opposite[near], opposite[far] = far, near
    taken = np.zeros(len(origin), np.bool_)
    for edge in np.flatnonzero(leaving >= 0):
        start, back = leaving[edge], opposite[leaving[edge]]
        if back < 0 or (origin[start], origin[back]) != tuple(ends[edge]) or taken[start]:
            a, b = map(drawing.name, ends[edge])
            fault = "is that of another edge too" if taken[start] else f"does not lead {a} to {b}"
            raise InputError(f'the dart by which edge {a}–{b} "leaves" {fault}')
        taken[start] = taken[back] = True
    return ~taken[near]


def _listed_ends(drawing: _Planarization, items: list[Any], details: Details) -> tuple[Ints, Ints]:
    """By edge: its source and target, and the dart by which it "leaves", or -1."""
    leaving = np.full(len(items), -1, np.int32)
    if set(map(type, items)) == {list} and set(map(len, items)) == {2}:
        ends = drawing.plain_nodes(items)
        if ends is not None:
            return ends.reshape(-1, 2), leaving
    vertices = []
    for edge, item in enumerate(items):
        where = f'item {edge + 1} of "edges"'
        if isinstance(item, dict):
            require_keys(item, EDGE_KEYS, where)
            read_details(item, edge, details, where)
            if "leaves" in item:
                leaving[edge] = drawing.dart(item["leaves"], where)
            item = [item[key] for key in ("source", "target") if key in item]
        if not isinstance(item, list) or len(item) != 2:
            raise InputError(f'{where} must be [source, target], or have "source" and "target"')
        vertices += [drawing.vertex(name, where) for name in item]
    return ints(vertices).reshape(-1, 2), leaving


def _disagreement(drawing: _Planarization, drawn: np.ndarray, listed: np.ndarray) -> InputError:
    keys, which = np.unique(np.append(drawn, listed), return_inverse=True)
    parts = np.split(which, [len(drawn)])
    in_drawn, in_listed = (np.bincount(part, minlength=len(keys)) for part in parts)
    wrong = np.flatnonzero(in_drawn != in_listed)[0]
    a, b = map(drawing.name, divmod(keys[wrong], 1 << 32))
    return InputError(
        f'"edges" has {in_listed[wrong]} edge(s) between {a} and {b}, but "rotation" has '
        f"{in_drawn[wrong]}; an edge runs straight through its crossings from vertex to vertex"
    )

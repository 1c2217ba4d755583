"""Read the embedding JSON."""

from __future__ import annotations

import contextlib
import functools
from itertools import chain
from typing import Any

import numpy as np

from rectvis.formats import limits
from rectvis.formats.embedding.looks import STYLE_KEYS, read_style, require_keys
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
)
from rectvis.formats.embedding.sketch import read_sketch
from rectvis.formats.embedding.structure import StructureReader
from rectvis.formats.json_text import parse_json, refuse_repeated_keys, require_shallow
from rectvis.formats.rotation import embed, mentions_of_simple_edges, pair_up, trace_edges
from rectvis.formats.text import excerpt
from rectvis.model.assemble import require_crossings
from rectvis.model.embedding import edge_ends
from rectvis.model.errors import InputError
from rectvis.model.graph import Graph
from rectvis.support.arrays import Flags, Ints, ints, starts_of, unordered_keys
from rectvis.support.threads import side_by_side

_FEW_LOOK_UPS = 8
"""So many names are found sooner by going through all of them than by making a dictionary."""


def read(data: Any, text: str) -> Graph:
    rotation = _rotation(data, text)
    crossings = expect(data.get("crossings", []), list, '"crossings"')
    return _graph(data, _Drawing.of_lists(rotation, crossings))


def read_large(content: bytes) -> Graph | None:
    """The same, many times as quick. None unless it is an embedding in the usual form."""
    from rectvis.formats.embedding.scan import scan

    if (scanned := scan(content)) is None:
        return None
    try:
        text = scanned.rest.decode()
        data = parse_json(text)
    except (UnicodeDecodeError, InputError):
        return None  # The message must have its place in the whole file.
    if data.get("format") != FORMAT:
        return None
    _rotation(data, text)
    drawing = _Drawing(scanned.names, scanned.crossing_count)
    lists, ends = (scanned.degree, scanned.neighbours), scanned.ends
    _, mentions = side_by_side(
        len(scanned.neighbours),
        lambda: drawing.connect(*lists),
        lambda: (
            None if ends is None else mentions_of_simple_edges(drawing.vertex_count, *lists, ends)
        ),
    )
    return _graph(data, drawing, ends, mentions)


def _rotation(data: Any, text: str) -> dict[str, Any]:
    _require_header(data)
    rotation = expect(data["rotation"], dict, '"rotation"')
    # Every key is followed by a colon, so this count rules out repeats in a plain file.
    if text.count(":") != len(data) + len(rotation):
        refuse_repeated_keys(text)
    return rotation


def _graph(
    data: dict[str, Any], drawing: _Drawing, ends: Ints | None = None, mentions: Ints | None = None
) -> Graph:
    """`ends` stands for "edges", and `mentions` is as `mentions_of_simple_edges` gives it."""
    warnings: list[str] = []
    structure = StructureReader(data, drawing.vertex, warnings)
    outer = expect(data.get("outer", []), list, '"outer"')
    if outer and not isinstance(outer[0], list):
        outer = [outer]
    inside = [
        (drawing.node(name, '"inside"'), drawing.dart(dart, '"inside"'))
        for name, dart in expect(data.get("inside", {}), dict, '"inside"').items()
    ]
    edges = Details({}, {})
    leaving = None
    if mentions is not None:
        leaving = drawing.lines.dart.take(mentions)
    elif "edges" in data:
        if ends is None:
            items = expect(data["edges"], list, '"edges"')
            ends, leaving = _listed_ends(drawing, items, edges, structure)
        leaving = _matched(drawing, ends, leaving)
    n, outer_darts = drawing.vertex_count, [drawing.dart(dart, '"outer"') for dart in outer]
    embedding = embed(drawing.lines, n, drawing.name, leaving, outer_darts, inside)
    limits.require_size(n, embedding.edge_count)

    vertices = Details({}, {})
    for name, item in expect(data.get("vertices", {}), dict, '"vertices"').items():
        require_keys(item, VERTEX_KEYS, f"vertex {name}")
        vertex = drawing.vertex(name, '"vertices"')
        read_details(item, vertex, vertices, f"vertex {name}")
        structure.read_vertex(item, vertex, f"vertex {name}")
    if attributes := expect(data.get("attributes", {}), dict, '"attributes"'):
        require_shallow(attributes)
    require_keys(picture := data.get("picture", {}), STYLE_KEYS, '"picture"')
    if not outer and len(embedding.origin) // 2 > embedding.node_count - len(embedding.outer):
        warnings.append('there is no "outer", so the longest face is outside')
    ends = edge_ends(embedding) if ends is None else ends
    return Graph(
        vertices=drawing.names[:n],
        ends=ends,
        directed=expect(data.get("directed", False), bool, '"directed"'),
        attributes=attributes,
        vertex_attributes=vertices.attributes,
        edge_attributes=edges.attributes,
        vertex_styles=vertices.styles,
        edge_styles=edges.styles,
        sketch=read_sketch(data["sketch"], n, len(ends)) if "sketch" in data else None,
        embedding=embedding,
        style=read_style(picture, '"picture"'),
        structure=structure.finished(n, ends),
        warnings=tuple(warnings),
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


class _Drawing:
    """The nodes and lines that "rotation" and "crossings" give, and look-ups by name."""

    def __init__(self, names: list[str], crossing_count: int) -> None:
        self.names = names
        self.name = names.__getitem__
        self.vertex_count = len(names) - crossing_count
        self._look_ups = 0
        self._tag_numbers: dict[str, int] = {}
        self._tags: Ints | None = None

    @classmethod
    def of_lists(cls, rotation: dict[str, Any], crossings: list[Any]) -> _Drawing:
        if set(map(type, crossings)) != {str}:
            crossings = [_spelled(name, '"crossings"') for name in crossings]
        crossing = dict.fromkeys(crossings)
        made = cls(
            [name for name in rotation if name not in crossing] + list(crossing), len(crossing)
        )
        if len(made.names) > len(rotation):
            stray = next(name for name in crossing if name not in rotation)
            raise InputError(f'crossing {stray} has no list in "rotation"')
        lists = list(map(rotation.__getitem__, made.names) if crossing else rotation.values())
        if set(map(type, lists)) - {list}:
            for name, neighbours in rotation.items():
                expect(neighbours, list, f"the rotation of {name}")
        nodes = made.plain_nodes(lists)
        degree = np.fromiter(map(len, lists), np.int32, len(lists))
        made.connect(degree, made._tagged_nodes(lists) if nodes is None else nodes)
        return made

    def connect(self, degree: Ints, neighbours: Ints) -> None:
        self.starts, self._neighbours = starts_of(degree), neighbours
        self.lines = pair_up(degree, neighbours, self.name, self._tags)

    @functools.cached_property
    def _place(self) -> dict[str, int]:
        return dict(zip(self.names, range(len(self.names)), strict=True))

    def plain_nodes(self, lists: list[Any]) -> Ints | None:
        """The quick way through lists that hold nothing but known names."""
        try:
            return np.fromiter(map(self._place.__getitem__, chain.from_iterable(lists)), np.int32)
        except (KeyError, TypeError):
            return None

    def node(self, name: Any, where: str) -> int:
        self._look_ups += 1
        if self._look_ups <= _FEW_LOOK_UPS:
            with contextlib.suppress(ValueError):
                return self.names.index(_spelled(name, where))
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
        start = int(self.starts[a])
        mentions = start + (self._neighbours[start : self.starts[a + 1]] == b).nonzero()[0]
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


def _matched(drawing: _Drawing, ends: Ints, leaving: Ints | None) -> Ints:
    """By edge of "edges": the dart by which it leaves its source. `leaving` has those it gives."""
    origin, next_around, dart = drawing.lines
    require_crossings(drawing.vertex_count, origin, drawing.name)
    if leaving is None:
        leaving = np.full(len(ends), -1, np.int32)
    near, far = trace_edges(drawing.vertex_count, origin, next_around, dart)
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


def _unclaimed(drawing: _Drawing, near: Ints, far: Ints, ends: Ints, leaving: Ints) -> Flags:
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


def _listed_ends(
    drawing: _Drawing, items: list[Any], details: Details, structure: StructureReader
) -> tuple[Ints, Ints]:
    """By edge: its source and target, and the dart by which it "leaves", or -1."""
    leaving = np.full(len(items), -1, np.int32)
    if set(map(type, items)) == {list} and set(map(len, items)) == {2}:
        ends = drawing.plain_nodes(items)
        if ends is not None:
            return ends.reshape(-1, 2), leaving
    vertices = []
    for edge, item in enumerate(items):
        where = f'item {edge + 1} of "edges"'
        pair = item
        if isinstance(item, dict):
            require_keys(item, EDGE_KEYS, where)
            read_details(item, edge, details, where)
            if "leaves" in item:
                leaving[edge] = drawing.dart(item["leaves"], where)
            pair = [item[key] for key in ("source", "target") if key in item]
        if not isinstance(pair, list) or len(pair) != 2:
            raise InputError(f'{where} must be [source, target], or have "source" and "target"')
        vertices += [drawing.vertex(name, where) for name in pair]
        if pair is not item:
            structure.read_edge(item, edge, vertices[-2:], where)
    return ints(vertices).reshape(-1, 2), leaving


def _disagreement(drawing: _Drawing, drawn: np.ndarray, listed: np.ndarray) -> InputError:
    keys, which = np.unique(np.append(drawn, listed), return_inverse=True)
    parts = np.split(which, [len(drawn)])
    in_drawn, in_listed = (np.bincount(part, minlength=len(keys)) for part in parts)
    wrong = np.flatnonzero(in_drawn != in_listed)[0]
    a, b = map(drawing.name, divmod(keys[wrong], 1 << 32))
    return InputError(
        f'"edges" has {in_listed[wrong]} edge(s) between {a} and {b}, but "rotation" has '
        f"{in_drawn[wrong]}; an edge runs straight through its crossings from vertex to vertex"
    )

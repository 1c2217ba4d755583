"""Read a result as it stands, right or wrong, for the verifier to judge."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from itertools import chain, repeat
from typing import Any

import numpy as np

from rectvis.formats.json_text import no_cycle_collection
from rectvis.formats.result.fields import (
    LIST,
    NULL,
    Entry,
    choice,
    column,
    list_of,
    malformed,
    points,
    take,
)
from rectvis.formats.result.optional import SIDE_LABELS
from rectvis.formats.result.read_structure import read_structure
from rectvis.formats.result.read_witness import Listed, listed_edges, read_witness
from rectvis.formats.result.write import FORMAT, VERSION
from rectvis.model.errors import InputError
from rectvis.model.graph import Graph
from rectvis.model.layout import VERTEX_LABEL, Layout
from rectvis.model.stored import StoredResult
from rectvis.model.structure import Structure
from rectvis.model.style import Style
from rectvis.support.arrays import Ints, Longs, ints, starts_of
from rectvis.verifier.report import Unsound, forbid, require

Items = Sequence[Mapping[str, Any]]


def read_result(data: object) -> StoredResult:
    """Raises `InputError` for what is not a result. A wrong one comes back with its flaws."""
    if not isinstance(data, Mapping) or data.get("format") != FORMAT:
        raise malformed("format", f'"{FORMAT}"')
    if take(data, "version", (int,)) != VERSION:
        raise InputError(
            f"this result is of version {data['version']}, but this release of rectvis reads "
            f"version {VERSION} only"
        )
    if "representable" not in data:
        raise malformed("representable", "true, false or null")
    freedoms = (None, "keep", "outer", "reroute", "search", "exact")
    claims: dict[str, Any] = {
        "representable": take(data, "representable", (bool, NULL)),
        "engine": choice(data, "engine", (None, "linear", "flow")),
        "freedom": choice(data, "embedding", freedoms) or "keep",
        "crossings_per_edge": take(data, "crossings_per_edge", (int, NULL)),
        "relaxed": choice(data, "relaxed", (None, "bends", "polygons", "drop")),
        "proven_least": take(data, "proven_least", (bool, NULL)),
        "style": choice(data, "style", (None, "boxes", "rac")) or "boxes",
        "warnings": tuple(list_of(data, "warnings", (str,))),
        "stats": take(data, "stats", (dict, NULL)) or {},
        "unstated": frozenset({"embedding", "relaxed"} - data.keys()),
    }
    if (claims["crossings_per_edge"] or 0) < 0:
        raise malformed("crossings_per_edge", "0 or more")
    try:
        with no_cycle_collection():
            return StoredResult(**claims, **_evidence(data))
    except Unsound as found:
        return StoredResult(Graph((), np.zeros((0, 2), np.int32)), **claims, flaws=found.args)


def _evidence(data: Mapping[str, Any]) -> dict[str, Any]:
    witness = take(data, "witness", (dict, NULL))
    blamed = listed_edges(witness or {}, "edges", "witness.")
    if data.keys() & {"vertices", "edges", "dropped"}:
        graph, structure, layout = _drawing(data)
        evidence: dict[str, Any] = {"graph": graph, "layout": layout, "structure": structure}
        numbers: Sequence[int] = range(len(graph.ends))
    else:
        graph, numbers = _graph_of(blamed), sorted(blamed.index)
        evidence = {"graph": graph, "edge_numbers": numbers}
    if witness is not None:
        evidence["witness"] = read_witness(witness, blamed, graph, numbers)
    return evidence


def _graph_of(edges: Listed) -> Graph:
    ids = list(dict.fromkeys(chain(edges.source, edges.target)))
    return Graph(ids, _ends(ids, edges)[np.argsort(edges.index)])


def _ends(ids: list[str], edges: Listed) -> Ints:
    number = dict(zip(ids, range(len(ids)), strict=True))
    if len(number) < len(ids):
        forbid(
            np.array([number[name] != vertex for vertex, name in enumerate(ids)]),
            lambda vertex: f"vertex {ids[vertex]} is listed twice",
        )
    sides = edges.source, edges.target
    ends = np.column_stack([ints(list(map(number.get, side, repeat(-1)))) for side in sides])
    forbid(
        ends.ravel() < 0,
        lambda i: f"edge {edges.index[i // 2]} ends at {sides[i % 2][i // 2]}, which is no vertex",
    )
    return ends


def _drawing(data: Mapping[str, Any]) -> tuple[Graph, Structure, Layout]:
    for key in ("vertices", "edges"):
        take(data, key, LIST)
    vertices, edges = list_of(data, "vertices", (dict,)), data["edges"]
    ids = column(vertices, "id", (str,), "vertices")
    outlines = column(vertices, "outline", LIST, "vertices")
    drawn, dropped, hidden = (listed_edges(data, key) for key in ("edges", "dropped", "hidden"))
    routes = column(edges, "points", LIST, "edges")

    everyone = Listed(
        drawn.index + dropped.index + hidden.index,
        drawn.source + dropped.source + hidden.source,
        drawn.target + dropped.target + hidden.target,
    )
    index = _require_each_once(everyone.index, len(routes))
    ends = np.empty((len(index), 2), np.int32)
    ends[index] = _ends(ids, everyone)
    lengths = np.zeros(len(index), np.int32)
    lengths[index[: len(routes)]] = list(map(len, routes))
    forbid(lengths[index[: len(routes)]] < 2, lambda i: f"edge {index[i]} has fewer than 2 points")

    rich_vertices = _with_options(vertices, range(len(ids)), "vertices", 2)
    rich_edges = _with_options(edges, drawn.index, "edges", 4)
    rich_edges += _with_options(data.get("hidden") or (), hidden.index, "hidden", 3)
    labels: Any = _boxes(rich_edges, "label_box", "edge {}".format)
    layout = Layout(
        starts_of(list(map(len, outlines))),
        points(outlines, 2, lambda i: f"the outline of {ids[i]}"),
        starts_of(lengths),
        points(routes, 2, lambda i: f"edge {index[i]}"),
        ints(labels[:, 0]),
        labels[:, 1:],
        _side_labels(rich_vertices, rich_edges, ids),
        ints(sorted(hidden.index)),
    )
    graph = Graph(
        ids,
        ends,
        directed=take(data, "directed", (bool, NULL)) is not False,
        vertex_styles={item.number: _style(item) for item in rich_vertices},
        edge_styles={item.number: _style(item) for item in rich_edges},
    )
    return graph, *read_structure(data, graph, layout, rich_vertices, rich_edges)


def _require_each_once(numbers: list[int], drawn: int) -> Ints:
    index = np.array(numbers, np.int64)
    times = np.bincount(index[index < len(index)], minlength=len(index))
    forbid(times > 1, lambda edge: f"edge {edge} is listed {times[edge]} times")
    forbid(times == 0, lambda edge: f"edge {edge} is neither drawn nor dropped")
    require((np.diff(index[:drawn]) > 0).all(), "`edges` is not in input order")
    return ints(index)


def _with_options(items: Items, numbers: Sequence[int], place: str, needed: int) -> list[Entry]:
    """The items that have more than the fields which all need."""
    return [
        Entry(numbers[i], item, f"{place}[{i}].")
        for i, item in enumerate(items)
        if len(item) > needed
    ]


def _boxes(items: list[Entry], key: str, name: Callable[[int], str]) -> Longs:
    """For each item that has this box: its number, and the box."""
    boxed = [item for item in items if item.fields.get(key) is not None]
    boxes = [[take(item.fields, key, LIST, item.at)] for item in boxed]
    numbers = [item.number for item in boxed]
    checked = points(boxes, 4, lambda i: f"the {key.replace('_', ' ')} of {name(numbers[i])}")
    return np.column_stack((np.array(numbers, np.int64), checked))


def _side_labels(vertices: list[Entry], edges: list[Entry], ids: list[str]) -> Any:
    tables = []
    for kind, key in SIDE_LABELS.items():
        owners = (vertices, ids.__getitem__) if kind == VERTEX_LABEL else (edges, "edge {}".format)
        tables.append(np.insert(_boxes(owners[0], f"{key}_box", owners[1]), 0, kind, axis=1))
    return np.vstack(tables)


def _style(item: Entry) -> Style:
    def text(key: str) -> Any:
        return take(item.fields, key, (str, NULL), item.at)

    sides: dict[str, Any] = {
        key: Style(text(key)) for key in SIDE_LABELS.values() if key in item.fields
    }
    invisible = bool(take(item.fields, "invisible", (bool, NULL), item.at))
    return Style(text("label"), invisible=invisible, shape=text("shape"), **sides)

"""Read a result as it stands, right or wrong, for the verifier to judge."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from itertools import chain, repeat
from typing import Any

import numpy as np

from rectvis.formats.json_text import no_cycle_collection
from rectvis.formats.result.fields import LIST, NULL, choice, column, list_of, malformed, take
from rectvis.formats.result.read_witness import Listed, listed_edges, read_witness
from rectvis.formats.result.write import FORMAT, VERSION
from rectvis.model.errors import InputError
from rectvis.model.graph import Graph
from rectvis.model.layout import Layout
from rectvis.model.style import Style
from rectvis.support.arrays import Ints, ints, starts_of
from rectvis.verifier.report import Unsound, forbid, require
from rectvis.verifier.stored import FARTHEST, StoredResult

Items = Sequence[Mapping[str, Any]]


def from_dict(data: object) -> StoredResult:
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
        "relaxed": choice(data, "relaxed", (None, "bends", "polygons", "drop")),
        "proven_least": take(data, "proven_least", (bool, NULL)),
        "style": choice(data, "style", (None, "boxes", "rac")) or "boxes",
        "warnings": tuple(list_of(data, "warnings", (str,))),
        "stats": take(data, "stats", (dict, NULL)) or {},
        "unstated": frozenset({"embedding", "relaxed"} - data.keys()),
    }
    try:
        with no_cycle_collection():
            return StoredResult(**claims, **_evidence(data))
    except Unsound as found:
        return StoredResult(Graph((), np.zeros((0, 2), np.int32)), **claims, flaws=found.args)


def _evidence(data: Mapping[str, Any]) -> dict[str, Any]:
    witness = take(data, "witness", (dict, NULL))
    blamed = listed_edges(witness or {}, "edges", "witness.")
    if data.keys() & {"vertices", "edges", "dropped"}:
        graph, layout = _drawing(data)
        evidence: dict[str, Any] = {"graph": graph, "layout": layout}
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


def _drawing(data: Mapping[str, Any]) -> tuple[Graph, Layout]:
    for key in ("vertices", "edges"):
        take(data, key, LIST)
    vertices, edges = list_of(data, "vertices", (dict,)), data["edges"]
    ids = column(vertices, "id", (str,), "vertices")
    outlines = column(vertices, "outline", LIST, "vertices")
    drawn, dropped = listed_edges(data, "edges"), listed_edges(data, "dropped")
    routes = column(edges, "points", LIST, "edges")

    everyone = Listed(
        drawn.index + dropped.index, drawn.source + dropped.source, drawn.target + dropped.target
    )
    index = _require_each_once(everyone.index, len(routes))
    ends = np.empty((len(index), 2), np.int32)
    ends[index] = _ends(ids, everyone)
    lengths = np.zeros(len(index), np.int32)
    lengths[index[: len(routes)]] = list(map(len, routes))
    forbid(lengths[index[: len(routes)]] < 2, lambda i: f"edge {index[i]} has fewer than 2 points")

    labelled = [i for i, edge in enumerate(edges) if edge.get("label_box") is not None]
    boxes = [[take(edges[i], "label_box", LIST, f"edges[{i}].")] for i in labelled]
    layout = Layout(
        starts_of(list(map(len, outlines))),
        _points(outlines, 2, lambda i: f"the outline of {ids[i]}"),
        starts_of(lengths),
        _points(routes, 2, lambda i: f"edge {index[i]}"),
        index[labelled],
        _points(boxes, 4, lambda i: f"the label box of edge {index[labelled[i]]}"),
    )
    vertex_styles = _styles(vertices, range(len(ids)), "vertices")
    edge_styles = _styles(edges, drawn.index, "edges")
    return Graph(ids, ends, vertex_styles=vertex_styles, edge_styles=edge_styles), layout


def _require_each_once(numbers: list[int], drawn: int) -> Ints:
    index = np.array(numbers, np.int64)
    times = np.bincount(index[index < len(index)], minlength=len(index))
    forbid(times > 1, lambda edge: f"edge {edge} is listed {times[edge]} times")
    forbid(times == 0, lambda edge: f"edge {edge} is neither drawn nor dropped")
    require((np.diff(index[:drawn]) > 0).all(), "`edges` is not in input order")
    return ints(index)


def _points(runs: Sequence[Sequence[Any]], width: int, name: Callable[[int], str]) -> Any:
    """The runs of points end to end, as rows of 64-bit integers."""
    points = list(chain.from_iterable(runs))
    if set(map(type, points)) <= set(LIST) and set(map(len, points)) <= {width}:
        numbers = list(chain.from_iterable(points))
        plain = set(map(type, numbers)) <= {int}
        if plain and min(numbers, default=0) > -FARTHEST and max(numbers, default=0) < FARTHEST:
            return np.array(numbers, np.int64).reshape(-1, width)
    for number, run in enumerate(runs):
        for point in run:
            if not (type(point) in LIST and len(point) == width and all(map(_is_whole, point))):
                raise Unsound(
                    f"{name(number)} has {point!r:.60}, which is not {width} integers below 2^53"
                )
    return np.array(points, np.int64)


def _is_whole(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) < FARTHEST and value == int(value)


def _styles(items: Items, numbers: Sequence[int], place: str) -> dict[int, Style]:
    return {
        numbers[i]: Style(take(item, "label", (str, NULL), f"{place}[{i}]."))
        for i, item in enumerate(items)
        if "label" in item
    }

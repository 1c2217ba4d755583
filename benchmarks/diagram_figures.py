"""What Graphviz says that a DOT file holds, and how well a drawing of it shows that.

A layout here is in points with y up. The definitions are those behind `peers.csv`.
"""

import hashlib
import json
import subprocess
import tempfile
import unicodedata
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import shapely

from rectvis.model.result import Result
from rectvis.text.measure import UNIT

CACHE = Path(tempfile.gettempdir(), "rectvis-graphviz-answers")
FLOW = {"TB": (0, -1), "BT": (0, 1), "LR": (1, 0), "RL": (-1, 0)}


def graphviz(path: Path, *flags: str) -> bytes:
    """What `dot` writes. It is asked once for each content of a file."""
    stored = CACHE / hashlib.sha256(path.read_bytes() + repr(flags).encode()).hexdigest()
    if not stored.exists():
        done = subprocess.run(["dot", *flags, path], capture_output=True, check=True, timeout=60)
        CACHE.mkdir(exist_ok=True)
        stored.write_bytes(done.stdout)
    return stored.read_bytes()


def letters(svg: bytes) -> Counter:
    """The characters that a picture shows, white space aside."""
    texts = ElementTree.fromstring(svg).iterfind(".//{*}text")
    shown = "".join(part for text in texts for part in text.itertext())
    return Counter("".join(unicodedata.normalize("NFKC", shown).split()))


def is_hidden(item: dict) -> bool:
    return "invis" in item.get("style", "")


class Diagram:
    """The vertices, edges and clusters of a DOT file, as dot reads it."""

    def __init__(self, path: Path) -> None:
        self.raw = raw = json.loads(graphviz(path, "-Tjson").decode(errors="replace"), strict=False)
        objects, count = raw.get("objects", []), raw["_subgraph_cnt"]
        subgraphs, nodes = objects[:count], objects[count:]
        self.name = {node["_gvid"]: node["name"] for node in nodes}
        self.vertices = {node["name"]: node for node in nodes}
        self.names_direction = raw.get("rankdir", "").upper() in FLOW
        self.flow = FLOW.get(raw.get("rankdir", "").upper(), FLOW["TB"])
        self.edges = [edge for edge in raw.get("edges", []) if not is_hidden(edge)]
        self.has_ports = any(edge.get("tailport") or edge.get("headport") for edge in self.edges)
        self.rows = [one.get("nodes", []) for one in subgraphs if one.get("rank") == "same"]
        self.clusters = list(filter(None, map(self._members, subgraphs)))

    def _members(self, subgraph: dict) -> set[str]:
        named = subgraph["name"].lower().startswith("cluster") or subgraph.get("cluster") == "true"
        if not named or "bb" not in subgraph:
            return set()
        box = shapely.box(*map(float, subgraph["bb"].split(",")))
        names = (self.name[node] for node in subgraph.get("nodes", []))
        return {
            name
            for name in names
            if shapely.contains_xy(box, *map(float, self.vertices[name]["pos"].split(",")))
        }

    def forward_edges(self) -> list[tuple[str, str]]:
        """Those on no directed cycle, which every layout can let follow the direction."""
        if not self.raw["directed"]:
            return []
        arcs = [(edge["tail"], edge["head"]) for edge in self.raw.get("edges", [])]
        arcs += [(a, b) for row in self.rows for a in row for b in row]
        components = nx.strongly_connected_components(nx.DiGraph(arcs))
        component = {vertex: i for i, vertices in enumerate(components) for vertex in vertices}
        return [
            (self.name[edge["tail"]], self.name[edge["head"]])
            for edge in self.edges
            if component[edge["tail"]] != component[edge["head"]]
            and edge.get("constraint", "true").lower() not in ("false", "no", "0")
        ]


def figures(diagram: Diagram, result: Result) -> dict[str, int]:
    """Loops are left out. An edge is backward if its target lies wholly before its source."""
    graph, layout = result.graph, result.layout
    outlines = np.split(layout.outline_points * UNIT, layout.outline_start[1:-1])
    boxes = {
        name: shapely.multipoints(outline).envelope
        for name, outline in zip(graph.vertices, outlines, strict=False)
    }
    routes = np.split(layout.route_points * UNIT, layout.route_start[1:-1])
    drawn = [
        (ends, shapely.LineString(route).simplify(1.5))
        for ends, route in zip(graph.edges, routes, strict=False)
        if len(route) > 1 and ends[0] != ends[1]
    ]

    def extent(vertex: str) -> list[float]:
        return sorted(np.reshape(boxes[vertex].bounds, (2, 2)) @ diagram.flow)

    forward = [(a, b) for a, b in diagram.forward_edges() if a in boxes and b in boxes]
    at_cells, level = _cell_ends(result, routes)
    width, height = layout.size
    return {
        "bends": sum(len(line.coords) - 2 for _, line in drawn),
        "crossings": _crossings(drawn, boxes),
        "backward": sum(int(extent(b)[1] <= extent(a)[0]) for a, b in forward),
        "clusters": len(diagram.clusters),
        "whole": sum(_is_whole(members, diagram, result, boxes) for members in diagram.clusters),
        "cell_ends": at_cells,
        "level": level,
        "area": width * height * UNIT**2,
    }


def _crossings(drawn: list, boxes: dict) -> int:
    lines, count = np.array([line for _, line in drawn], object), 0
    for a, b in shapely.STRtree(lines).query(lines, "crosses").T if drawn else ():
        if a < b:
            shared = [boxes[vertex] for vertex in set(drawn[a][0]) & set(drawn[b][0])]
            count += sum(
                spot.geom_type == "Point" and all(box.distance(spot) > 4 for box in shared)
                for spot in shapely.get_parts(lines[a].intersection(lines[b]))
            )
    return count


def _is_whole(members: set[str], diagram: Diagram, result: Result, boxes: dict) -> bool:
    """Whether some cluster's rectangle holds the visible members, and meets no other vertex."""
    shown = {name for name in boxes if not is_hidden(diagram.vertices.get(name, {}))}
    return any(
        all(
            border.contains(boxes[name])
            if name in members
            else border.intersection(boxes[name]).area <= 1
            for name in shown
        )
        for border in shapely.box(*result.layout.cluster_boxes.T * UNIT)
    )


def _cell_ends(result: Result, routes: list) -> tuple[int, int]:
    """How many ends of edges name a cell, and how many of their lines would go on to meet it."""
    named = level = 0
    for edge, ends in result.graph.structure.ends.items():
        route = routes[edge] / UNIT
        for vertex, end, points in zip(
            result.graph.ends[edge], ends, (route, route[::-1]), strict=True
        ):
            if end.cell is None or end.cluster >= 0 or not len(points):
                continue
            named += 1
            if cell := result.layout.cells.get(int(vertex), {}).get(end.cell):
                axis = 0 if points[0, 0] == points[1, 0] else 1
                level += bool(cell[axis] <= points[0, axis] <= cell[axis + 2])
    return named, level

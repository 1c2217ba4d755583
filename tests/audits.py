"""Results to verify and to damage, and a second judge that shares nothing with the verifier."""

import itertools
from collections import Counter

import numpy as np
import shapely
from samples import as_graph, random_embedded

from rectvis import pipeline
from rectvis.families import generate
from rectvis.formats.result import from_dict, to_dict
from rectvis.model.options import Options
from rectvis.model.regions import restrict, with_outside
from rectvis.verifier import verify_result


def drawn(graph, **options):
    return pipeline.draw(graph, Options(**{"labels": False, "compaction": "fast", **options}))


def verdict(graph, **options):
    return to_dict(pipeline.check(graph, Options(**options)))


def varied_graphs(count):
    """In turn: any embedded graph from no vertex up, and a thinned-out 1-plane one."""
    for seed in range(count):
        keep = (0.5, 0.8, 1)[seed % 3]
        if seed % 2 == 0:
            yield random_embedded(seed, seed // 2 % 12, seed % 7, keep=keep)
            continue
        rng, embedding = np.random.default_rng(seed), generate("delaunay", 9, seed).embedding
        embedding = with_outside(embedding, rng.integers(len(embedding.origin)))
        kept = rng.random(embedding.edge_count) < keep - 0.15
        yield as_graph(restrict(embedding, kept, all_vertices=True).embedding)


def problems(data, against=None):
    return " | ".join(verify_result(from_dict(data), against).problems)


def box(left, bottom, right, top):
    return [[left, bottom], [right, bottom], [right, top], [left, top]]


def typed(outlines, routes=(), crossings=0, **fields):
    """A result as one types it. Routes are pairs: the two ends' names, and the points."""
    edges = [
        {"index": index, "source": source, "target": target, "points": points}
        for index, ((source, target), points) in enumerate(routes)
    ]
    data = {
        "format": "rectvis-result",
        "version": 1,
        "representable": True,
        "engine": "flow",
        "vertices": [{"id": name, "outline": outline} for name, outline in outlines.items()],
        "edges": edges,
        "dropped": [],
        "witness": None,
        "warnings": [],
        "stats": {"crossings": crossings},
    }
    return remeasured(data | fields)


def points_of(data):
    runs = [v["outline"] for v in data["vertices"]] + [e["points"] for e in data["edges"]]
    return [point for run in runs for point in run]


def remeasured(data):
    xs, ys = zip(*points_of(data) or [(0, 0)], strict=True)
    bends = sum(len(edge["points"]) - 2 for edge in data["edges"])
    data["stats"].update(bends=bends, width=max(xs) - min(xs), height=max(ys) - min(ys))
    return data


def painted_crossings(data):
    """The crossings of a box drawing, by painting the grid; None if it breaks a rule."""
    covered, sides = set(), {}
    for vertex in data["vertices"]:
        outline = vertex["outline"]
        walk = _walk([*outline, *outline[:2]])
        shape = shapely.Polygon(outline)
        left, bottom, right, top = map(int, shape.bounds)
        if not (walk and shape.is_valid and shape.exterior.is_ccw):
            return None
        grid = itertools.product(range(2 * left, 2 * right + 1), range(2 * bottom, 2 * top + 1))
        cells = {(x, y) for x, y in grid if shapely.intersects_xy(shape, x / 2, y / 2)}
        if cells & covered or min(right - left, top - bottom) < 2:
            return None
        covered |= cells
        sides[vertex["id"]] = {cell for cell, way in walk if way in "-|"} - {
            (2 * x, 2 * y) for x, y in outline
        }
    ways = {}
    for edge in data["edges"]:
        walk = _walk(edge["points"])
        if not walk or any(cell in covered for cell, _ in walk[1:-1]):
            return None
        if walk[0][0] not in sides[edge["source"]] or walk[-1][0] not in sides[edge["target"]]:
            return None
        for cell, way in walk:
            ways[cell] = "".join(sorted(ways.get(cell, "") + way))
    kinds = Counter(way for way in ways.values() if len(way) > 1)
    return kinds["-|"] if set(kinds) <= {"-|"} else None


def _walk(points):
    """The half-unit cells on a line of right angles, each with how the line passes it."""
    walk, before = [], None
    for (x, y), (to_x, to_y) in itertools.pairwise(points):
        way = "-" if y == to_y else "|"
        if (x == to_x) == (y == to_y) or way == before:
            return None
        steps, before = 2 * (abs(to_x - x) + abs(to_y - y)), way
        dx, dy = 2 * (to_x - x) // steps, 2 * (to_y - y) // steps
        walk += [((2 * x + i * dx, 2 * y + i * dy), way if i else "+") for i in range(steps)]
    return [*walk, ((2 * to_x, 2 * to_y), "+")]

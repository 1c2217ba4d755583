"""Tell the user where a drawing can be read in more than one way."""

from __future__ import annotations

from collections.abc import Callable, Iterable

import numpy as np

from rectvis.embed.sketch.arrangement import Arrangement, Links
from rectvis.embed.sketch.boxes import in_box
from rectvis.embed.sketch.gates import Gates, passing
from rectvis.embed.sketch.grid import SIZE, from_grid
from rectvis.model.graph import Graph
from rectvis.model.sketch import Sketch
from rectvis.model.wording import counted, edge_name, listing, vertex_name
from rectvis.support.arrays import Flags, Ints, ints, owners, unordered_keys

MOST_PLACES = 4
MOST_NAMES = 5

MARGIN = 1.1
"""Editors round the point where a route ends, so a box is taken to be this much larger."""

SPECK = 2e-5 * SIZE
"""An overlap that is shorter looks like a point."""


Wording = Callable[[list[str], int], str]


def ambiguous(places: list[str], more: int = 0) -> str:
    return (
        f"the drawing is ambiguous: {_joined(places, more)}. It was read as if moved apart a "
        "little, with few crossings, and the verdict is for that reading"
    )


def nearly_ambiguous(places: list[str], more: int) -> str:
    return (
        f"to the eye the drawing is ambiguous: {_joined(places, more)}. It was read exactly as "
        "the coordinates have it, and the verdict is for that reading"
    )


def _joined(places: list[str], more: int) -> str:
    return "; ".join(places) + (f"; and {counted(more, 'more such place')}" if more else "")


def on_one_spot(graph: Graph, vertices: Iterable[int]) -> str:
    return f"vertices {_vertices(graph, vertices)} lie on one spot"


def describe(
    graph: Graph,
    sketch: Sketch,
    arrangement: Arrangement,
    links: Links,
    gates: Gates,
    wording: Wording,
) -> tuple[str, ...]:
    """One warning if the drawing is not in general position, else none."""
    spot, size = arrangement.spot, arrangement.points.shape[1]
    edge = owners(arrangement.first_visit)
    passes, shared = _in_sight(graph, sketch, arrangement, links, gates)
    painted = np.ones(len(graph.vertices), np.bool_)
    painted[[vertex for vertex, style in graph.vertex_styles.items() if style.invisible]] = False
    vertices = np.bincount(arrangement.spot_of_vertex[painted], minlength=size)
    through = np.bincount(spot[passes], minlength=size)
    # Where edges overlap, that they also meet at both ends of the stretch is no news.
    bare = vertices == 0
    bare[spot[shared]] = bare[spot[shared + 1]] = False

    def on(here: int) -> Ints:
        return ints(np.flatnonzero(arrangement.spot_of_vertex == here))

    def say(visits: Ints, singular: str, plural: str) -> str:
        names = [edge_name(graph, one) for one in np.unique(edge[visits])]
        if len(names) == 1:
            return f"edge {names[0]} {singular}"
        return f"edges {listing(names, MOST_NAMES)} {plural}"

    def at(here: int, singular: str, plural: str) -> str:
        return say(passes[spot[passes] == here], singular, plural)

    def along(link: int) -> str:
        visits, tips = shared[links.of_visit[shared] == link], [links.left[link], links.right[link]]
        if np.ptp(arrangement.points[:, tips], axis=1).max() < SPECK and not vertices[tips].any():
            there = np.append(visits, passes[np.isin(spot[passes], tips)])
            return say(there, "touches itself", "meet in one point")
        return say(visits, "overlaps itself", "overlap")

    return _summary(wording, [
        (vertices > 1, lambda here: on_one_spot(graph, on(here))),
        (
            (vertices > 0) & (through > 0),
            lambda here: f"{at(here, 'runs', 'run')} through vertex {_vertices(graph, on(here))}",
        ),
        (_stretches(links, shared, edge), along),
        (bare & (through > 2), lambda here: at(here, "meets itself twice", "meet in one point")),
        (
            bare & _touching(gates, passes[through[spot[passes]] == 2], size),
            lambda here: at(here, "touches itself", "touch"),
        ),
    ])  # fmt: skip


def _summary(wording: Wording, kinds: list[tuple[Flags, Callable[[int], str]]]) -> tuple[str, ...]:
    """Each kind marks its places and can word one. The first of each comes before any second."""
    found = [(np.flatnonzero(where), words) for where, words in kinds]
    turns = [(at[i], words) for i in range(MOST_PLACES) for at, words in found if i < len(at)]
    places = list(dict.fromkeys(words(int(place)) for place, words in turns[:MOST_PLACES]))
    total = sum(len(at) for at, _ in found)
    return (wording(places, total - len(places)),) if total else ()


def _vertices(graph: Graph, vertices: Iterable[int]) -> str:
    return listing([vertex_name(graph, vertex) for vertex in vertices], MOST_NAMES)


def _in_sight(
    graph: Graph, sketch: Sketch, arrangement: Arrangement, links: Links, gates: Gates
) -> tuple[Ints, Ints]:
    """The visits that pass through their spots, and those whose next step overlaps another.

    Left out is what an edge's own boxes hide, and each repeat of an edge with no route, which
    plainly lies beside it. So are invisible edges, and those that stop at a cluster's border.
    """
    ends, edge = graph.ends, owners(arrangement.first_visit)
    bare = np.flatnonzero(np.diff(sketch.route_start) == 0)
    _, first = np.unique(unordered_keys(*ends[bare].T), return_index=True)
    left_out = ~_wholly_painted(graph)
    left_out[np.delete(bare, first)] = True

    passes, steps = passing(gates) & ~left_out[edge], (links.of_visit >= 0) & ~left_out[edge]
    if sketch.sizes.any():
        larger = sketch._replace(sizes=MARGIN * sketch.sizes)
        points = from_grid(arrangement.points)[arrangement.spot]
        for end in ends.T:
            hidden = in_box(larger, end[edge], points)
            passes &= ~hidden
            steps &= ~(hidden & np.roll(hidden, -1))
    link = links.of_visit[steps]
    return ints(np.flatnonzero(passes)), ints(np.flatnonzero(steps)[np.bincount(link)[link] > 1])


def _wholly_painted(graph: Graph) -> Flags:
    """By edge. The way of any other is partly our own making, and so no fault of the drawing."""
    painted = np.ones(len(graph.ends), np.bool_)
    painted[[edge for edge, style in graph.edge_styles.items() if style.invisible]] = False
    for edge, (source, target) in graph.structure.ends.items():
        painted[edge] &= source.cluster < 0 and target.cluster < 0
    return painted


def _touching(gates: Gates, visits: Ints, size: int) -> Flags:
    """By spot: whether the two given visits to it meet without crossing."""
    visits = visits[np.argsort(gates.spot[2 * visits], kind="stable")]
    low, high = np.sort(gates.heading.reshape(-1, 2)[visits], axis=1).T
    between = [(low[::2] < end[1::2]) & (end[1::2] < high[::2]) for end in (low, high)]
    touching = np.zeros(size, np.bool_)
    touching[gates.spot[2 * visits[::2]]] = between[0] == between[1]
    return touching


def _stretches(links: Links, shared: Ints, edge: Ints) -> Flags:
    """By link: one link for each set of edges that overlap, as told by a sum over the set."""
    link = links.of_visit[shared]
    mark = np.bincount(link, np.sqrt(edge[shared] + np.pi))
    chosen = np.zeros(len(links.left), np.bool_)
    chosen[link[np.unique(mark[link], return_index=True)[1]]] = True
    return chosen

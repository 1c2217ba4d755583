"""Check the structure that a drawing claims: in its coordinates, and against the input's."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from rectvis.model.graph import Graph
from rectvis.model.label import ports_of
from rectvis.model.layout import Layout
from rectvis.model.structure import ANYWHERE, Structure
from rectvis.model.style import PLAIN, Style
from rectvis.model.wording import counted, edge_name, listing, vertex_name
from rectvis.support.arrays import Ints
from rectvis.verifier.clusters import require_clusters
from rectvis.verifier.figures import Figures, ancestry
from rectvis.verifier.ports import require_cells, require_ports
from rectvis.verifier.reading import ReadingOrder
from rectvis.verifier.report import Unsound, require


def require_honoured(graph: Graph, layout: Layout, structure: Structure) -> list[str]:
    """Gives what holds, in words."""
    figures, held = Figures(graph, layout, structure), []
    if structure.clusters:
        require_clusters(figures)
        count = counted(len(structure.clusters), "cluster")
        held.append(f"each cluster holds its members and nothing else: {count}")
    require_cells(figures)
    if ports := require_ports(figures):
        held.append(f"edges meet the cells and sides that they name: {counted(ports, 'end')}")
    reading = ReadingOrder(figures)
    if graph.directed and any(reading.direction):
        reading.require_direction()
        held.append("no edge points against its direction, cycles and unconstrained edges aside")
    for row in structure.rows:
        reading.require_row(row)
    if structure.rows:
        held.append(f"one line meets all boxes of each row: {counted(len(structure.rows), 'row')}")
    if structure.ordering:
        reading.require_ordering()
        count = counted(len(structure.ordering), "vertex", "vertices")
        held.append(f"edges are in input order where that is asked: {count}")
    return held


def invisible(styles: Mapping[int, Style]) -> set[int]:
    return {item for item, style in styles.items() if style.invisible}


def require_given(
    graph: Graph, layout: Layout, claimed: Structure, given: Graph, vertices: Ints
) -> list[str]:
    """Fails if the result invents anything but a direction. Gives what it leaves out, in words.

    `vertices` has the input's number for each of the result's. Edges are numbered alike in both.
    """
    wanted, left_out = given.structure, []

    def note(what: str, names: Iterable[str]) -> None:
        if listed := list(names):
            left_out.append(f"{what} {listing(listed)}")

    hidden, unseen = set(layout.hidden.tolist()), invisible(given.edge_styles)
    if seen := sorted(hidden - unseen):
        raise Unsound(f"edge {edge_name(graph, seen[0])} is hidden, but visible in the input")
    note("the invisibility of", (edge_name(given, e) for e in sorted(unseen - hidden)))
    _require_looks(graph, layout, given, vertices)
    if not (claimed or wanted):
        return left_out
    require(not claimed or graph.directed or not given.directed, "the input is directed")

    clusters = _given_clusters(claimed, wanted, vertices)
    kept = {place: claimed.clusters[c] for c, place in enumerate(clusters[:-1])}
    note("the cluster", (c.id for place, c in enumerate(wanted.clusters) if place not in kept))
    if wanted.direction and wanted.direction != claimed.direction:
        note("the direction", [f"`{wanted.direction}`"])
    note(
        "the direction of the cluster",
        (c.id for p, c in kept.items() if wanted.clusters[p].direction not in (None, c.direction)),
    )
    freed = sorted(claimed.unconstrained - wanted.unconstrained)
    note("the direction of", (edge_name(given, edge) for edge in freed))
    note("the port of", (edge_name(given, e) for e in _lost_ends(graph, claimed, wanted, clusters)))
    lost_rows = _lost_rows(graph, claimed, wanted, vertices)
    note("the row of", (vertex_name(given, vertex) for vertex in lost_rows))
    ordering = {int(vertices[vertex]): which for vertex, which in claimed.ordering.items()}
    for vertex, which in ordering.items():
        name = vertex_name(given, vertex)
        require(wanted.ordering.get(vertex) == which, f"the input asks for no such order at {name}")
    note("the order at", (vertex_name(given, v) for v in wanted.ordering if v not in ordering))
    return left_out


def _require_looks(graph: Graph, layout: Layout, given: Graph, vertices: Ints) -> None:
    for vertex in sorted({*graph.vertex_styles, *layout.cells}):
        style, name = graph.vertex_styles.get(vertex, PLAIN), vertex_name(graph, vertex)
        asked = given.vertex_styles.get(int(vertices[vertex]), PLAIN)
        require(asked.invisible or not style.invisible, f"vertex {name} is visible in the input")
        require(style.shape in (None, asked.shape), f"vertex {name} has another shape in the input")
        require(
            set(layout.cells.get(vertex, ())) <= set(ports_of(asked.rich_label)),
            f"vertex {name} has a port that the input does not",
        )


def _given_clusters(claimed: Structure, wanted: Structure, vertices: Ints) -> list[int]:
    """By cluster of the result, and last for none: its place in the input.

    What was directly in a cluster that is left out must be in the next one round that.
    """
    place_of = {cluster.id: place for place, cluster in enumerate(wanted.clusters)}
    for cluster in claimed.clusters:
        require(cluster.id in place_of, f"the input has no cluster {cluster.id}")
    places = [place_of[cluster.id] for cluster in claimed.clusters] + [-1]
    kept = set(places)
    heir = [
        next((outer for outer in ancestry(wanted, place) if outer in kept), -1)
        for place in (*range(len(wanted.clusters)), -1)
    ]
    members: dict[int, set[int]] = {place: set() for place in places}
    for place, cluster in enumerate(wanted.clusters):
        members[heir[place]].update(cluster.vertices)
    for place, cluster in zip(places, claimed.clusters, strict=False):
        require(
            places[cluster.parent] == heir[wanted.clusters[place].parent],
            f"cluster {cluster.id} has another parent in the input",
        )
        require(
            set(vertices[list(cluster.vertices)].tolist()) == members[place],
            f"cluster {cluster.id} has other vertices in the input",
        )
    return places


def _lost_ends(
    graph: Graph, claimed: Structure, wanted: Structure, clusters: list[int]
) -> list[int]:
    """The edges of which an end asks for more in the input."""
    lost, anywhere = set(), (ANYWHERE, ANYWHERE)
    for edge in sorted({*claimed.ends, *wanted.ends}):
        ends = claimed.ends.get(edge, anywhere), wanted.ends.get(edge, anywhere)
        for end, asked in zip(*ends, strict=True):
            own = end._replace(cluster=clusters[end.cluster])
            require(
                all(x in (y, none) for x, y, none in zip(own, asked, ANYWHERE, strict=True)),
                f"edge {edge_name(graph, edge)} has a port or a cluster that the input does not",
            )
            if own._replace(port=asked.port) != asked:
                lost.add(edge)
    return sorted(lost)


def _lost_rows(graph: Graph, claimed: Structure, wanted: Structure, vertices: Ints) -> list[int]:
    """The first vertex of each row of the input that the result does not have whole."""
    row_of = {vertex: row for row in wanted.rows for vertex in row.vertices}
    whole = set()
    for row in (row for row in claimed.rows if row.vertices):
        members = vertices[list(row.vertices)].tolist()
        asked = row_of.get(members[0])
        name = vertex_name(graph, row.vertices[0])
        if asked is None or not set(members) <= set(asked.vertices):
            raise Unsound(f"the row of {name} is not in the input")
        weaker = {"source": "min", "sink": "max"}.get(asked.rank)
        require(
            row.rank in ("same", weaker, asked.rank),
            f"the row of {name} has another rank in the input",
        )
        if set(members) == set(asked.vertices) and row.rank == asked.rank:
            whole.add(asked)
    return [row.vertices[0] for row in wanted.rows if row.vertices and row not in whole]

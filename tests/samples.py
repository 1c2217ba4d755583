"""Small embedded graphs for tests, made without the code that finds embeddings."""

import random

import numpy as np

from rectvis.model.assemble import assemble
from rectvis.model.embedding import edge_ends, faces_of
from rectvis.model.graph import Graph
from rectvis.model.regions import restrict, with_outside
from rectvis.support.arrays import ints


def from_rotation(rotation, crossings=(), outer=None):
    """A graph from clockwise neighbour lists of a planarization without parallel pieces."""
    names = [node for node in rotation if node not in crossings] + list(crossings)
    n = len(names) - len(crossings)
    dart = {}
    for a in names:
        for b in rotation[a]:
            if (a, b) not in dart:
                dart[a, b] = len(dart)
                dart[b, a] = len(dart)

    def step(a, b, by):
        return rotation[a][(rotation[a].index(b) + by) % len(rotation[a])]

    leaving, arrived = [], set()
    for a, b in dart:
        if a not in crossings and (a, b) not in arrived:
            leaving.append(dart[a, b])
            while b in crossings:
                a, b = b, step(b, a, 2)
            arrived.add((b, a))
    embedding = assemble(
        n,
        [names.index(a) for a, _ in dart],
        [dart[a, step(a, b, 1)] for a, b in dart],
        leaving,
        [dart[tuple(outer)]] if outer else [],
        name=lambda node: str(names[node]),
    )
    return Graph(names[:n], edge_ends(embedding), embedding=embedding)


def b_configuration():
    return from_rotation({"a": "pb", "b": "ap", "c": "p", "d": "p", "p": "abcd"}, ["p"], "ap")


def as_graph(embedding):
    return Graph(range(embedding.vertex_count), edge_ends(embedding), embedding=embedding)


def random_embedded(seed, vertices=7, extra_edges=6, most_crossed=2, keep=0.85):
    """Any embedded graph: loops, parallel edges, neighbours that cross, nested components.

    Grows a tree, adds edges that each cross up to `most_crossed` pieces, puts a random face
    outside, and keeps each edge with probability `keep`.
    """
    rng = random.Random(seed)
    origin, after, leaving = [], [], []

    def piece(a, b):
        """A piece between two places: a dart to come after, or ~node for a bare node."""
        for place in (a, b):
            dart = len(origin)
            origin.append(origin[place] if place >= 0 else ~place)
            after.append(after[place] if place >= 0 else dart)
            if place >= 0:
                after[place] = dart
        return len(origin) - 2

    def face_from(place):
        darts = [after[place]]
        while after[darts[-1] ^ 1] != darts[0]:
            darts.append(after[darts[-1] ^ 1])
        return darts

    def split(dart, node):
        """Put a node on a piece. `dart` then ends there; gives the dart that carries on."""
        back = dart ^ 1
        onward = piece(~node, back)
        after[after.index(back)] = onward ^ 1
        origin[back], after[back], after[onward] = node, onward, back
        leaving[:] = [onward ^ 1 if d == back else d for d in leaving]
        return onward

    for vertex in range(1, vertices):
        leaving.append(piece(rng.randrange(len(origin)) if origin else ~0, ~vertex))
    nodes = vertices
    for _ in range(extra_edges if origin else 0):
        at_vertices = [d for d in range(len(origin)) if origin[d] < vertices]
        saved = origin[:], after[:], leaving[:], nodes
        place, own = rng.choice(at_vertices), set()
        first = None
        for _ in range(rng.randint(0, most_crossed)):
            options = [d for d in face_from(place) if d >> 1 not in own and d ^ 1 != place]
            if not options:
                break
            crossed = rng.choice(options)
            onward = split(crossed, nodes)
            nodes += 1
            new = piece(place, crossed ^ 1)
            first = new if first is None else first
            own.add(new >> 1)
            place = onward
        ends = [d ^ 1 for d in face_from(place) if origin[d ^ 1] < vertices]
        if ends:
            last = piece(place, rng.choice(ends))
            leaving.append(last if first is None else first)
        else:
            origin[:], after[:], leaving[:], nodes = saved
    embedding = assemble(vertices, origin, after, leaving)
    if origin:
        embedding = with_outside(embedding, rng.choice(faces_of(embedding).dart))
    kept = np.array([rng.random() < keep for _ in leaving], bool)
    return as_graph(restrict(embedding, kept, all_vertices=True).embedding)


def plain(edges, vertices=None):
    """A graph with no embedding, from pairs of numbers."""
    ends = ints(list(edges)).reshape(-1, 2)
    return Graph(range(int(ends.max(initial=-1)) + 1 if vertices is None else vertices), ends)

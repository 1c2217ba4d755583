"""B-, W- and T-configurations by their definition, for small graphs."""

from collections import Counter
from itertools import pairwise

from reference import walks


def configurations(embedding):
    """How many closed curves of each kind have the other ends of their crossing edges inside."""
    origin, after = embedding.origin.tolist(), embedding.next_around.tolist()
    first = embedding.first_piece.tolist()
    # Each step is a list of darts. One round a crossing has the other ends on its right.
    round_crossing = [
        [d ^ 1, after[d]] for d, p in enumerate(origin) if p >= embedding.vertex_count
    ]
    along_edge = [list(range(2 * a, 2 * b, 2)) for a, b in pairwise(first)]
    along_edge += [[dart ^ 1 for dart in reversed(step)] for step in along_edge]
    face = {dart: walk for walk in walks(embedding) for dart in walk}

    def longer(paths, steps):
        return [path + s for path in paths for s in steps if origin[path[-1] ^ 1] == origin[s[0]]]

    def encloses(curve):
        nodes = [origin[dart] for dart in curve]
        if origin[curve[-1] ^ 1] != nodes[0] or len(set(nodes)) < len(nodes):
            return False
        left, todo = set(), list(curve)
        while todo:
            new = set(face[todo.pop()]) - left
            left |= new
            todo += [dart ^ 1 for dart in new if dart not in curve]
        return embedding.outer[embedding.component[nodes[0]]] in left

    two = longer(round_crossing, round_crossing)
    curves = {"B": longer(round_crossing, along_edge), "W": two, "T": longer(two, round_crossing)}
    return Counter(
        kind for kind in curves for _ in {frozenset(c) for c in curves[kind] if encloses(c)}
    )

"""Join the parts at their cut vertices, so that as much as can be lies in the outer face.

What lies in an inner face stretches that face and all around it; outside there is room for free.
"""

from __future__ import annotations

from collections import defaultdict

from rectvis.embed.search.mesh.state import CROSSING
from rectvis.embed.search.plane import Plane
from rectvis.model.arrays import ints, inverse
from rectvis.model.embedding import label_faces

_NO_VERTEX = -2


def join(parts: list[Plane]) -> Plane:
    """A component may have one part whose outer face is settled, which then stays outside."""
    whole = Plane([], [], [], [])
    darts_of = []
    for part in parts:
        shift = len(whole.origin)
        whole.origin.extend(part.origin)
        whole.next_around.extend(dart + shift for dart in part.next_around)
        whole.link.extend(part.link)
        darts_of.append(range(shift, len(whole.origin)))
    origin, next_around = whole.origin, whole.next_around
    face: list[int] = label_faces(ints(next_around))[0].tolist()
    previous: list[int] = inverse(ints(next_around), len(origin)).tolist()
    length = [0] * len(face)
    for dart_face in face:
        length[dart_face] += 1

    hanging: dict[int, list[int]] = defaultdict(list)  # By vertex: outer darts of parts below it.
    mass: dict[int, int] = defaultdict(int)  # By vertex: how many darts those parts have in all.
    for number, stem in reversed(_from_roots(parts)):
        darts = darts_of[number]
        below = [dart for dart in darts if origin[dart] != stem and origin[dart] in hanging]
        worth = {face[dart]: length[face[dart]] for dart in darts}
        for dart in below:
            worth[face[dart]] += mass[origin[dart]] // 2
        if parts[number].outer:
            outer = darts[parts[number].outer[0]]
        else:
            choices = [dart for dart in darts if stem in (origin[dart], _NO_VERTEX)]
            outer = max(choices, key=lambda dart: worth[face[dart]])
        total = len(darts)
        for host in sorted(below, key=lambda d: (face[d] != face[outer], -length[face[d]])):
            total += mass.pop(origin[host], 0)
            for guest in hanging.pop(origin[host], []):
                next_around[previous[host]], next_around[previous[guest]] = guest, host
                previous[host] = previous[guest]
        if stem == _NO_VERTEX:
            whole.outer.append(outer)
        else:
            hanging[stem].append(outer)
            mass[stem] += total
    return whole


def _from_roots(parts: list[Plane]) -> list[tuple[int, int]]:
    """Each part after the one that it hangs on, and the vertex by which it hangs."""
    parts_at = defaultdict(list)
    for number, part in enumerate(parts):
        for vertex in set(part.origin) - {CROSSING}:
            parts_at[vertex].append(number)
    order: list[tuple[int, int]] = []
    placed = [False] * len(parts)
    for root in sorted(range(len(parts)), key=lambda i: (not parts[i].outer, -len(parts[i].link))):
        if not placed[root]:
            placed[root] = True
            tree = [(root, _NO_VERTEX)]
            for number, _ in tree:
                for vertex in parts[number].origin:
                    for other in parts_at.pop(vertex, []):
                        if not placed[other]:
                            placed[other] = True
                            tree.append((other, vertex))
            order += tree
    return order

"""Join the parts at their cut vertices."""

from __future__ import annotations

from rectvis.embed.search.outside import seats_of
from rectvis.embed.search.plane import Plane
from rectvis.embed.search.tree import ROOT, Branch


def join(branches: list[Branch], planes: list[Plane], weight: list[int]) -> Plane:
    whole = Plane([], [], [], [])
    next_around = whole.next_around
    before_host: dict[int, int] = {}  # By vertex: the dart after which its next guest goes.
    for branch, plane in zip(branches, planes, strict=True):
        shift = len(whole.origin)
        whole.origin.extend(plane.origin)
        next_around.extend(shift + dart for dart in plane.next_around)
        whole.link.extend(plane.link)
        previous = {after: shift + dart for dart, after in enumerate(plane.next_around)}
        seats = seats_of(plane, branch.stem, weight)
        before_host.update((vertex, previous[dart]) for vertex, dart in seats.host.items())
        if branch.stem == ROOT:
            whole.outer.append(shift + seats.outer)
        else:
            mine, theirs = previous[seats.outer], before_host[branch.stem]
            next_around[mine], next_around[theirs] = next_around[theirs], next_around[mine]
            before_host[branch.stem] = mine
    return whole

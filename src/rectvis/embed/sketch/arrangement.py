"""Cut the routes wherever they meet, until they are walks in a plane straight-line graph."""

from __future__ import annotations

from itertools import count
from typing import NamedTuple

import numpy as np

from rectvis.embed.sketch import grid, limits
from rectvis.embed.sketch.contacts import crossing_points, find_contacts
from rectvis.embed.sketch.grid import Longs, dot, merge_close, to_grid
from rectvis.embed.sketch.index import Segments
from rectvis.embed.sketch.routes import Routes
from rectvis.model.arrays import Floats, Ints, gather_runs, ints, owners, starts_of

LEAST_REACH = 256.0
"""In grid units: well above all rounding, and about 1e-13 of the drawing."""

REACH = 1e-5
"""Things touch within this share of the shortest edge, divided by the number of edges."""


class Arrangement(NamedTuple):
    """*Spots* are the distinct points where a vertex, bend or crossing lies, from left to right.

    An edge makes a *visit* to each spot on its way, and a *step* from one visit to the next.
    """

    points: Longs  #: by spot
    spot_of_vertex: Ints
    first_visit: Ints  #: by edge, and one more
    spot: Ints  #: by visit


class Links(NamedTuple):
    """A *link* joins two spots, and carries every step between them."""

    left: Ints  #: by link: a spot
    right: Ints  #: by link: a spot
    of_visit: Ints  #: by visit: the link of the step that follows, or -1 at the edge's target


def arrange(centres: Floats, routes: Routes) -> tuple[Arrangement, Links]:
    """No two links of the result cross, and no spot lies on a link.

    Cutting moves a route a little, which can make it meet something else, so it is repeated until
    the exact predicates find nothing more.
    """
    n, reach = len(centres), _reach(routes)
    numbers = ints(np.arange(n + len(routes.points)))
    points = to_grid(np.concatenate([centres, routes.points]))
    current = _merged(Arrangement(points, numbers[:n], routes.start, numbers[n:]), reach)
    for attempt in count():
        links = _links(current)
        segments = Segments.between(current.points, links.left, links.right)
        (one, other), (spot, touched) = find_contacts(segments, current.points, reach)
        if len(one) + len(spot) == 0:
            break
        new = ints(current.points.shape[1] + np.arange(len(one)))
        crossings = crossing_points(segments.take(one), segments.take(other))
        current = _cut(
            current._replace(points=np.concatenate([current.points, crossings], axis=1)),
            links,
            np.concatenate([one, other, touched]),
            np.concatenate([new, new, spot]),
        )
        # A knot that keeps making new crossings is swallowed by a growing reach.
        reach *= 2 if attempt >= 3 else 1
        current = _merged(current, reach)
    return current, links


def _reach(routes: Routes) -> float:
    """Wide enough for the rounding in a file, too narrow for things to touch by chance."""
    if len(routes.points) == 0:
        return LEAST_REACH
    first = routes.start[:-1]
    sizes = np.maximum.reduceat(routes.points, first) - np.minimum.reduceat(routes.points, first)
    sizes = sizes.max(axis=1) * grid.SIZE
    shortest = sizes.min(where=sizes > LEAST_REACH, initial=grid.SIZE)
    return max(LEAST_REACH, REACH * shortest / len(sizes))


def _merged(arrangement: Arrangement, reach: float) -> Arrangement:
    # At twice the reach, a spot that touches a link is clear of the link's ends.
    points, went = merge_close(arrangement.points, 2 * reach)
    spot = went[arrangement.spot]
    moved = np.diff(spot, prepend=-1) != 0
    moved[arrangement.first_visit[:-1]] = True
    first_visit = starts_of(moved)[arrangement.first_visit]
    return Arrangement(points, went[arrangement.spot_of_vertex], first_visit, spot[moved])


def _links(arrangement: Arrangement) -> Links:
    spot = arrangement.spot.astype(np.int64)
    goes_on = np.ones(len(spot), np.bool_)
    goes_on[arrangement.first_visit[1:] - 1] = False
    here, there = spot[goes_on], spot[np.flatnonzero(goes_on) + 1]
    keys = np.minimum(here, there) << 32 | np.maximum(here, there)
    of_visit = np.full(len(spot), -1, np.int32)
    keys, of_visit[goes_on] = np.unique(keys, return_inverse=True)
    return Links(ints(keys >> 32), ints(keys % 2**32), of_visit)


def _cut(arrangement: Arrangement, links: Links, link: Ints, at: Ints) -> Arrangement:
    """Lead all steps along each `link` through the spot `at`."""
    points, spot = arrangement.points, arrangement.spot
    cut = Segments.between(points, links.left[link], links.right[link])
    at = at[np.lexsort((dot(points.take(at, axis=1) - cut.left, cut.span), link))]

    # The last visit of an edge has link -1, which is given an empty run.
    cuts = np.bincount(link, minlength=len(links.left) + 1)
    of_visit = ints(links.of_visit % len(cuts))
    if cuts[of_visit].sum() > 2 * limits.MOST_CROSSINGS + limits.MOST_CONTACTS:
        raise limits.too_many_crossings()
    runs, place = gather_runs(starts_of(cuts), of_visit)
    visit = owners(runs)
    mirrored = runs[visit] + runs[visit + 1] - 1 - np.arange(len(visit))
    place = np.where(spot[visit] < spot[visit + 1], place, place[mirrored])
    return arrangement._replace(
        first_visit=arrangement.first_visit + runs[arrangement.first_visit],
        spot=np.insert(spot, visit + 1, at[place]),
    )

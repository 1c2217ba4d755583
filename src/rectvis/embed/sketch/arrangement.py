"""Cut the routes wherever they meet, until they are walks in a plane straight-line graph."""

from __future__ import annotations

from itertools import count
from typing import NamedTuple

import numpy as np

from rectvis.embed.sketch import limits
from rectvis.embed.sketch.contacts import crossing_points, find_contacts
from rectvis.embed.sketch.grid import dot, merge_close, to_grid
from rectvis.embed.sketch.index import Segments
from rectvis.embed.sketch.reach import LEAST_REACH, among_crossings
from rectvis.embed.sketch.routes import Routes
from rectvis.support.arrays import (
    Floats,
    Ints,
    Longs,
    gather_runs,
    ints,
    owners,
    pairs_of,
    starts_of,
    unordered_keys,
)

GENEROUS_ROUNDS = 4
"""After these the reach narrows, or edges that part slowly would be zipped up bit by bit."""

PATIENT_ROUNDS = 12
"""After these, each round that still finds crossings doubles the reach, so that all knots end."""

SPIKE = 20
"""In units of the reach: a step there and back that is shorter comes from rounding."""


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


def arrange(centres: Floats, routes: Routes, reach: float) -> tuple[Arrangement, Links]:
    """No two links of the result cross, and no spot lies on a link.

    Cutting moves a route a little, which can make it meet something else, so it is repeated.
    """
    n = len(centres)
    numbers = ints(np.arange(n + len(routes.points)))
    points = to_grid(np.concatenate([centres, routes.points]))
    current = _merged(Arrangement(points, numbers[:n], routes.start, numbers[n:]), reach)
    spike = SPIKE * reach
    for done in count():
        links = _links(current)
        segments = Segments.between(current.points, links.left, links.right)
        (one, other), (spot, touched) = find_contacts(segments, current.points, reach)
        if len(one) + len(spot) == 0:
            break
        crossings, sines = crossing_points(segments.take(one), segments.take(other))
        if done == 0 and len(spot) == 0:
            reach = among_crossings(reach, len(one))
        elif done == GENEROUS_ROUNDS - 1:
            reach = max(LEAST_REACH, reach / 10_000)
        elif done >= PATIENT_ROUNDS and len(one):
            reach *= 2

        new = ints(current.points.shape[1] + np.arange(len(one)))
        cut = _cut(
            current._replace(points=np.concatenate([current.points, crossings], axis=1)),
            links,
            np.concatenate([one, other, touched]),
            np.concatenate([new, new, spot]),
        )
        current = _merged(cut, reach)
        if len(spot) == 0 and current.points.shape == cut.points.shape and _stand_clear(cut, sines):
            break
    current = _without_spikes(current, spike)
    return current, _links(current)


def _stand_clear(arrangement: Arrangement, sines: Floats) -> bool:
    """Whether the last spots, which are crossings, are too far from all else for rounding to tell.

    A third link within rounding of a crossing would cut one of its two links close by: the
    smaller the sine of their angle, the further off. Gaps are taken along x, as the index does.
    """
    x, spot = arrangement.points[0], arrangement.spot
    first = len(x) - len(sines)
    visit = np.flatnonzero(spot >= first)
    gap = np.abs(x[spot[[visit - 1, visit + 1]]] - x[spot[visit]]).min(axis=0)
    return bool((gap * sines[spot[visit] - first] > 32).all())


def _merged(arrangement: Arrangement, reach: float) -> Arrangement:
    # At this distance, a spot that touches a link is clear of the link's ends.
    points, went = merge_close(arrangement.points, 1.5 * reach)
    spot = went[arrangement.spot]
    moved = np.diff(spot, prepend=-1) != 0
    moved[arrangement.first_visit[:-1]] = True
    first_visit = starts_of(moved)[arrangement.first_visit]
    return Arrangement(points, went[arrangement.spot_of_vertex], first_visit, spot[moved])


def _without_spikes(arrangement: Arrangement, longest: float) -> Arrangement:
    """Pull in each short step there and straight back, which would cross the edges beside it."""
    points, spot_of_vertex, first_visit, spot = arrangement
    for _ in range(SPIKE):
        is_tip = np.roll(spot, 1) == np.roll(spot, -1)
        is_tip[first_visit[:-1]] = is_tip[first_visit[1:] - 1] = False
        tips = np.flatnonzero(is_tip)
        tips = tips[np.abs(points[:, spot[tips]] - points[:, spot[tips + 1]]).max(axis=0) < longest]
        if len(tips) == 0:
            break
        tips = tips[np.diff(tips, prepend=-1) > 1]
        first_visit = ints(first_visit - 2 * np.searchsorted(tips, first_visit))
        spot = np.delete(spot, [tips, tips + 1])
    used = np.zeros(points.shape[1], np.bool_)
    used[spot] = used[spot_of_vertex] = True
    number = starts_of(used)
    return Arrangement(points[:, used], number[spot_of_vertex], first_visit, number[spot])


def _links(arrangement: Arrangement) -> Links:
    spot = arrangement.spot
    goes_on = np.ones(len(spot), np.bool_)
    goes_on[arrangement.first_visit[1:] - 1] = False
    keys = unordered_keys(spot[goes_on], spot[np.flatnonzero(goes_on) + 1])
    of_visit = np.full(len(spot), -1, np.int32)
    keys, of_visit[goes_on] = np.unique(keys, return_inverse=True)
    return Links(*pairs_of(keys), of_visit)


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

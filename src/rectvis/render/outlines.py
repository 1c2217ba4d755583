"""Where in its box a vertex's figure lies, and where each of its edges then meets it."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

from rectvis.support.curves import Box, Curve, clamped, cross, reach, stretched, unit
from rectvis.text.figures import Figure

LEAST_APART = 7.0
"""Points between the ends of two edges that come to one corner of a figure from two sides."""

WIDEST_FAN = 48.0
"""Points between edges that still turn to one dot. A bar could be taken for a fork."""

_SHRINKING = 0.85  # The share that a figure's ends keep in each try at keeping edges apart.
_SMALLEST_ENDS = 12.0


class Arrival(NamedTuple):
    """An end of an edge, on the box of its vertex."""

    at: complex
    heading: complex  #: into the box, and of length 1


def lines_of(arrivals: Sequence[Arrival]) -> tuple[list[float], list[float]]:
    """The x of each upright edge, and the y of each level one."""
    xs = [at.real for at, heading in arrivals if not heading.real]
    return xs, [at.imag for at, heading in arrivals if not heading.imag]


def covering(box: Box, size: complex, arrivals: Sequence[Arrival], beyond: float) -> Box:
    """The least part of a box that has this size and reaches `beyond` the lines of its edges."""
    xs, ys = lines_of(arrivals)
    left, right = _span(box.low.real, box.high.real, size.real, xs, beyond)
    bottom, top = _span(box.low.imag, box.high.imag, size.imag, ys, beyond)
    return Box(complex(left, bottom), complex(right, top))


def _span(
    low: float, high: float, least: float, lines: list[float], beyond: float
) -> tuple[float, float]:
    first, last = (min(lines) - beyond, max(lines) + beyond) if lines else ((low + high) / 2,) * 2
    length = min(max(least, last - first), high - low)
    start = min(max((first + last - length) / 2, low), high - length)
    return start, start + length


def bar(box: Box, diameter: float, arrivals: Sequence[Arrival]) -> Box:
    """A dot if its edges are near each other, and then turn to it. Otherwise it is drawn out."""
    hull = covering(box, 0j, arrivals, 0)
    width, height = hull.size.real, hull.size.imag
    length = complex(width, 0) if width >= height else complex(0, height)
    length *= abs(length) > WIDEST_FAN
    return Box.around(hull.centre, length + diameter * (1 + 1j))


def ends_apart(figure: Figure, box: Box, arrivals: Sequence[Arrival]) -> complex:
    """The largest ends with which no two edges cross or touch on their way to the figure."""
    ends = figure.ends(box.size)
    upright = [arrival for arrival in arrivals if not arrival.heading.real]
    level = [arrival for arrival in arrivals if not arrival.heading.imag]
    while upright and level and max(ends.real, ends.imag) > _SMALLEST_ENDS:
        corners = placed(figure.outline, ends, box).flattened()
        some, others = ([(one, reach(corners, *one)) for one in side] for side in (upright, level))
        if not any(_clash(*one, *other) for one, other in itertools.product(some, others)):
            break
        # The longer way gives first, so that a diamond keeps two tips and is no octagon.
        longest = _SHRINKING * max(ends.real, ends.imag)
        ends = complex(min(ends.real, longest), min(ends.imag, longest))
    return ends


def _clash(one: Arrival, length: float, other: Arrival, other_length: float) -> bool:
    apart, turn = other.at - one.at, cross(one.heading, other.heading)
    # How far each has still to go, from its end, to where their lines cross.
    short = cross(apart, other.heading) / turn - length
    other_short = cross(apart, one.heading) / turn - other_length
    return math.hypot(max(short, 0), max(other_short, 0)) < LEAST_APART


def placed(curve: Curve, ends: complex, box: Box) -> Curve:
    centre = box.centre
    return stretched(curve, ends, box.size).mapped(lambda point: point + centre)


def carried_on(corners: Sequence[complex], box: Box, arrival: Arrival) -> list[complex]:
    """The point where an edge meets an outline, after a bend if it would pass it by."""
    at, heading = arrival
    if math.isfinite(length := reach(corners, at, heading)):
        return [at + length * heading]
    radius = min(box.size.real, box.size.imag) / 2
    target = clamped(at, *box.inset(radius * (1 + 1j)))
    length = reach(corners, at, unit(target - at))
    return [at, at + length * unit(target - at) if math.isfinite(length) else target]

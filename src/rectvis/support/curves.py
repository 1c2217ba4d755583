"""Small outlines of straight pieces and cubic Bézier curves. A point is a complex number."""

from __future__ import annotations

import cmath
import functools
import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

KAPPA = 4 * (2**0.5 - 1) / 3
"""Control points this share of the way to its corner put the middle of a curve on the circle."""

_LEAST_STEPS, _MOST_STEPS = 8, 64  # Straight pieces for a curve that is flattened.
_TINY = 1e-9
_SHARES = {"left": 0.0, "bottom": 0.0, "centre": 0.5, "middle": 0.5, "right": 1.0, "top": 1.0}


class Box(NamedTuple):
    low: complex
    high: complex

    @classmethod
    def around(cls, centre: complex, size: complex) -> Box:
        return cls(centre - size / 2, centre + size / 2)

    @property
    def size(self) -> complex:
        return self.high - self.low

    @property
    def centre(self) -> complex:
        return (self.low + self.high) / 2

    def inset(self, margin: complex) -> Box:
        return Box(self.low + margin, self.high - margin)

    def holding(self, size: complex, across: str, up: str) -> Box:
        """A box of this size, at its left, centre or right, and top, middle or bottom."""
        slack = self.size - size
        low = self.low + complex(slack.real * _SHARES[across], slack.imag * _SHARES[up])
        return Box(low, low + size)


class Curve(NamedTuple):
    points: Sequence[complex]
    #: By point: whether it is a control point. They come in pairs, never first or last.
    controls: Sequence[bool]
    closed: bool = True

    def mapped(self, move: Callable[[complex], complex]) -> Curve:
        return Curve(tuple(map(move, self.points)), self.controls, self.closed)

    def flattened(self) -> list[complex]:
        """The corners of a polyline that follows it."""
        points, found = self.points, []
        for place, point in enumerate(points):
            if place and self.controls[place - 1] and not self.controls[place]:
                a, b, c = points[place - 3 : place]
                # These many keep a quarter circle within a tenth of a unit.
                steps = min(max(int(1.5 * abs(point - a) ** 0.5), _LEAST_STEPS), _MOST_STEPS)
                found += [p * a + q * b + r * c + s * point for p, q, r, s in _weights(steps)]
            elif not self.controls[place]:
                found.append(point)
        return found


def polygon(*corners: complex) -> Curve:
    return Curve(corners, (False,) * len(corners))


def polyline(*corners: complex) -> Curve:
    return Curve(corners, (False,) * len(corners), False)


def rectangle(low: complex, high: complex) -> Curve:
    """Anticlockwise, as all outlines here are."""
    return polygon(low, complex(high.real, low.imag), high, complex(low.real, high.imag))


def arc(first: int, quarters: int, centre: complex = 0, radii: complex = 1 + 1j) -> Curve:
    """Quarters of an ellipse, anticlockwise; number 0 begins on the right. Four are closed."""
    points = [1j**first]
    for quarter in range(first, first + quarters):
        points += [1j**quarter * point for point in (1 + KAPPA * 1j, KAPPA + 1j, 1j)]
    controls = (False, *(True, True, False) * quarters)
    return Curve(points, controls, quarters == 4).mapped(lambda z: centre + scaled(z, radii))


def joined(*parts: Curve) -> Curve:
    """One outline, with a straight piece from each part to the next."""
    points = tuple(point for part in parts for point in part.points)
    return Curve(points, tuple(flag for part in parts for flag in part.controls))


def scaled(point: complex, factors: complex) -> complex:
    return complex(point.real * factors.real, point.imag * factors.imag)


def clamped(point: complex, one: complex, other: complex) -> complex:
    """Into the box that has these two corners."""
    xs, ys = (point.real, one.real, other.real), (point.imag, one.imag, other.imag)
    return complex(sorted(xs)[1], sorted(ys)[1])


def unit(vector: complex) -> complex:
    return vector / abs(vector) if vector else 0j


def cross(one: complex, other: complex) -> float:
    return one.real * other.imag - one.imag * other.real


def sides(corners: Sequence[complex]) -> Iterator[tuple[complex, complex]]:
    return itertools.pairwise([*corners, *corners[:1]])


def extent(points: Iterable[complex]) -> tuple[complex, complex]:
    """The lower left and upper right of the box round them."""
    xs, ys = zip(*((point.real, point.imag) for point in points), strict=True)
    return complex(min(xs), min(ys)), complex(max(xs), max(ys))


def centroid(corners: Sequence[complex]) -> complex:
    area = sum(cross(a, b) for a, b in sides(corners))
    return sum((a + b) * cross(a, b) for a, b in sides(corners)) / (3 * area) if area else 0j


def reach(corners: Sequence[complex], start: complex, direction: complex) -> float:
    """How far a ray goes before it meets a polygon; infinite if it never does."""
    nearest, turn = math.inf, direction.conjugate()
    for a, b in sides([(corner - start) * turn for corner in corners]):
        if a.imag * b.imag <= _TINY and a.imag != b.imag:
            along = a.real + (b.real - a.real) * min(max(a.imag / (a.imag - b.imag), 0), 1)
            if -1e-6 <= along < nearest:
                nearest = max(along, 0.0)
    return nearest


def left_of(corners: Sequence[complex], start: complex, direction: complex) -> list[complex]:
    """The part of a polygon that is on the left of a line."""
    kept = []
    for a, b in sides(corners):
        here, there = cross(direction, a - start), cross(direction, b - start)
        if here >= 0:
            kept.append(a)
        if here * there < 0:
            kept.append(a + (b - a) * here / (here - there))
    return kept


def offset(curve: Curve, distance: float) -> Curve:
    """Moved to its left, which for an outline is inwards. Curves are moved by their controls."""
    moved = []
    for point, before, after in _corners(curve):
        turn = cmath.phase(after / before) if before and after else 0.0
        normal = 1j * (before or after) * cmath.rect(1, turn / 2)
        moved.append(point + distance * normal / max(math.cos(turn / 2), 0.2))
    return curve._replace(points=moved)


def rounded(outline: Curve, radius: float) -> Curve:
    """A polygon with a curve in place of each corner."""
    points = []
    for before, corner, after in cut_corners(outline, radius):
        points += [before, *(end + KAPPA * (corner - end) for end in (before, after)), after]
    return Curve(points, (False, True, True, False) * len(outline.points))


def cut_corners(outline: Curve, length: float) -> Iterator[tuple[complex, complex, complex]]:
    """Each corner of a polygon, between the points so far along its two sides."""
    corners = outline.points
    for place, corner in enumerate(corners):
        ways = corners[place - 1] - corner, corners[(place + 1) % len(corners)] - corner
        before, after = (corner + unit(way) * min(length, abs(way) / 2) for way in ways)
        yield before, corner, after


def stretched(curve: Curve, ends: complex, size: complex) -> Curve:
    """A curve between -1 - 1j and 1 + 1j, scaled to the size `ends` and pulled apart to `size`.

    Its four quarters keep their form. A point on an axis becomes a straight piece.
    """
    slack, points, controls = (size - ends) / 2, [], []
    for place, (point, before, after) in enumerate(_corners(curve)):
        arriving, leaving = (scaled(_quadrant(point, way), slack) for way in (-before, after))
        control = curve.controls[place]
        if abs(point - curve.points[(place + 1) % len(curve.points)]) < _TINY:
            shifts = [arriving]  # Two curves meet here, and each has the point.
        elif control or abs(point - curve.points[place - 1]) < _TINY or arriving == leaving:
            shifts = [leaving]
        else:
            shifts = [arriving, leaving]
        points += [scaled(point, ends / 2) + shift for shift in shifts]
        controls += [control] * len(shifts)
    return Curve(points, controls, curve.closed)


@functools.cache
def _weights(steps: int) -> list[tuple[float, float, float, float]]:
    times = (step / steps for step in range(1, steps + 1))
    return [((1 - t) ** 3, 3 * (1 - t) ** 2 * t, 3 * (1 - t) * t**2, t**3) for t in times]


def _quadrant(point: complex, way: complex) -> complex:
    """The signs of a point; on an axis, those that it has a little way on."""
    x, y = (
        at if abs(at) > _TINY else on * (abs(on) > _TINY)
        for at, on in ((point.real, way.real), (point.imag, way.imag))
    )
    return complex((x > 0) - (x < 0), (y > 0) - (y < 0))


def _corners(curve: Curve) -> Iterator[tuple[complex, complex, complex]]:
    """Each point, with the directions in which the curve arrives and leaves; 0 at an open end."""
    points, count = curve.points, len(curve.points)

    def direction(place: int, step: int) -> complex:
        for other in place + step, place + 2 * step:  # A point may be there twice.
            if not (curve.closed or 0 <= other < count):
                break
            if abs(way := points[other % count] - points[place]) > _TINY:
                return step * unit(way)
        return 0j

    return (
        (point, direction(place, -1), direction(place, 1)) for place, point in enumerate(points)
    )

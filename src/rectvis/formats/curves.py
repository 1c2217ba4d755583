"""Routes, from the ways in which files describe an edge's line."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

from rectvis.formats.builder import Point, Route, coordinate
from rectvis.formats.text import excerpt
from rectvis.model.errors import InputError

_NUMBER = r"(-?[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?)"
_ONE_LINE = re.compile(rf"M ?{_NUMBER}[ ,]{_NUMBER} ?L ?{_NUMBER}[ ,]{_NUMBER}")
_PATH = re.compile(r"\s*[Mm][-+0-9.,eE\sMmLlHhVvCcSsQqTtAaZz]*")
_ARC_STEPS = 32


def polyline(points: Sequence[Point]) -> Route:
    return [(x, y, False) for x, y in points]


def beziers(points: Sequence[Point]) -> Route:
    """From a start and three points for each cubic. One with no handles is a straight line."""
    route = [(*points[0], False)]
    for i in range(1, len(points), 3):
        start, first, second, end = points[i - 1 : i + 3]
        if first not in (start, end) or second not in (start, end):
            route += [(*first, True), (*second, True)]
        route.append((*end, False))
    return route


def smooth_through(points: Sequence[Point]) -> Route:
    """A Catmull-Rom spline, which passes through every point."""
    z = [complex(*point) for point in (points[0], *points, points[-1])]
    cubics = [z[1]]
    for before, start, end, after in zip(z, z[1:], z[2:], z[3:], strict=False):
        cubics += [start + (end - before) / 6, end - (after - start) / 6, end]
    return _from_complex(cubics) if len(points) > 2 else polyline(points)


def rounded_at(points: Sequence[Point], share: float) -> Route:
    """A polyline whose bends are parabolas, each taking this share of the lines beside it."""
    z = [complex(*point) for point in points]
    cubics = [z[0]]
    for before, bend, after in zip(z, z[1:], z[2:], strict=False):
        start, end = bend + share * (before - bend), bend + share * (after - bend)
        cubics += [start] * 3 + _raised(start, bend, end)
    return _from_complex(cubics + [z[-1]] * 3)


def svg_route(path: str, owner: str) -> Route:
    """From SVG path data. Where the pen is lifted, a straight line bridges the gap."""
    if line := _ONE_LINE.fullmatch(path):  # By far the most common, and ten times as quick so.
        x, y, to_x, to_y = (coordinate(number, owner) for number in line.groups())
        return [(x, y, False), (to_x, to_y, False)]
    try:
        points = _svg_cubics(path) if _PATH.fullmatch(path) else []
    except (ValueError, IndexError, ArithmeticError):
        points = []
    if not points:
        raise InputError(f"{owner} has the path {excerpt(path)}, which is not SVG path data")
    return beziers([(coordinate(z.real, owner), coordinate(z.imag, owner)) for z in points])


def _svg_cubics(path: str) -> list[complex]:
    from svg.path import Arc, CubicBezier, QuadraticBezier, parse_path

    move, *segments = parse_path(path)
    points = [move.end]
    for segment in segments:
        if isinstance(segment, CubicBezier):
            points += [segment.control1, segment.control2, segment.end]
        elif isinstance(segment, QuadraticBezier):
            points += _raised(segment.start, segment.control, segment.end)
        elif segment.end != points[-1]:
            steps = _ARC_STEPS if isinstance(segment, Arc) else 1
            for point in [*(segment.point(i / steps) for i in range(1, steps)), segment.end]:
                points += [point] * 3
    return points


def _raised(start: complex, control: complex, end: complex) -> list[complex]:
    """The three further points of the cubic that equals a quadratic."""
    return [(start + 2 * control) / 3, (end + 2 * control) / 3, end]


def _from_complex(points: list[complex]) -> Route:
    route = beziers([(z.real, z.imag) for z in points])
    return [route[0], *(b for a, b in pairwise(route) if b[2] or a != b)]

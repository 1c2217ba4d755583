"""The figures that vertices are painted as.

A figure is given between -1 - 1j and 1 + 1j. In a box that is too long for it, it is scaled to the
size of its *ends*, and its middle is stretched.
"""

from __future__ import annotations

import cmath
import functools
import math
from typing import NamedTuple

from rectvis.model.style import Polygon, Style
from rectvis.support.curves import (
    Curve,
    arc,
    centroid,
    extent,
    joined,
    polygon,
    polyline,
    rectangle,
    scaled,
)

BOXES = frozenset([None, "box", "rect", "rectangle"])
UNFRAMED = frozenset(["plaintext", "plain", "none", "underline"])

ORNAMENT = 32.0
"""Points on a side of the ends of a box with ornaments, which do not grow with it."""

_PERIPHERIES = {"doublecircle": 2, "doubleoctagon": 2, "tripleoctagon": 3}
_REGULAR = frozenset(["circle", "doublecircle", "Mcircle", "square", "Msquare"])
_ORNAMENT_FONT_SIZE = 14.0  # With larger text, ornaments grow in step.
_ANY_WIDTH = complex(math.inf, ORNAMENT)


class Figure(NamedTuple):
    outline: Curve
    marks: tuple[Curve, ...] = ()  #: lines inside it
    aspects: tuple[float, float] = 0.0, math.inf  #: the least and most width to height of its ends
    #: Only for a box with ornaments: the points that they take at its left, bottom, right and top.
    margins: tuple[float, float, float, float] | None = None
    largest: complex = ORNAMENT * (1 + 1j)  #: the size of the ends of a box with ornaments
    emblem: tuple[Curve, ...] = ()  #: lines in points from the middle of its top, never stretched

    def ends(self, size: complex) -> complex:
        """The size of its ends in a box of this size."""
        width, height = size.real, size.imag
        if self.margins is not None:
            return complex(min(width, self.largest.real), min(height, self.largest.imag))
        least, most = self.aspects
        return complex(min(width, most * height), min(height, width / least) if least else height)

    def text_centre(self, size: complex) -> complex:
        """From the middle of a box of this size."""
        if self.margins is not None:
            left, bottom, right, top = self.margins
            return complex(left - right, bottom - top) / 2
        return scaled(flat(self.outline)[1], complex(self.ends(size).real, size.imag) / 2)


def figure_of(style: Style) -> Figure:
    figure = _figure(style.shape, style.polygon, style.orientation % 360, style.regular)
    factor = min(style.font_size or 0, 1000) / _ORNAMENT_FONT_SIZE
    if factor <= 1 or figure.margins is None or figure.outline is BOX.outline:
        return figure
    left, bottom, right, top = (factor * margin for margin in figure.margins)
    largest = complex(factor * figure.largest.real, factor * figure.largest.imag)
    return figure._replace(margins=(left, bottom, right, top), largest=largest)


def peripheries_of(style: Style) -> int:
    if style.peripheries is not None:
        return style.peripheries
    return 0 if style.shape in UNFRAMED else _PERIPHERIES.get(style.shape or "", 1)


def is_regular(style: Style) -> bool:
    return style.regular or style.shape in _REGULAR


@functools.lru_cache(256)
def flat(outline: Curve) -> tuple[list[complex], complex]:
    """The corners of a polygon that follows it, and its centroid."""
    corners = outline.flattened()
    return corners, centroid(corners)


@functools.lru_cache(256)
def _figure(shape: str | None, given: Polygon | None, turn: float, regular: bool) -> Figure:
    figure = BOX if shape in BOXES else _catalogue().get(shape or "", BOX)
    # A polygon that is askew would change its slopes if it were stretched, so it is only scaled.
    if shape == "polygon":
        figure = Figure(_polygon(*(given or Polygon())))
    is_polygon = figure.margins is None and not any(figure.outline.controls)
    if turn % 90 if figure is BOX else turn and is_polygon:
        figure = Figure(_turned(figure.outline, turn))
    return figure._replace(aspects=(1.0, 1.0)) if regular and figure is not BOX else figure


def _polygon(sides: int, skew: float = 0.0, distortion: float = 0.0) -> Curve:
    """It stands on a side."""
    angles = (math.pi * ((2 * corner + 1) / sides - 0.5) for corner in range(sides))
    regular = _normalised(polygon(*(cmath.rect(1, angle) for angle in angles)))
    taper = math.tanh(0.6 * distortion)
    return _normalised(regular.mapped(lambda z: z + (z.real * taper + 0.7 * skew) * z.imag))


def _turned(outline: Curve, degrees: float) -> Curve:
    return _normalised(outline.mapped(lambda z: z * cmath.rect(1, math.radians(degrees))))


def _normalised(outline: Curve) -> Curve:
    low, high = extent(outline.points)
    factors = complex(2 / (high - low).real, 2 / (high - low).imag)
    return outline.mapped(lambda z: scaled(z - (low + high) / 2, factors))


def _mirrored(figure: Figure) -> Figure:
    corners = [-corner.conjugate() for corner in reversed(figure.outline.points)]
    return figure._replace(outline=polygon(*corners))


def _ornamented(margins: tuple[float, float, float, float], *curves: Curve) -> Figure:
    """From an outline and its marks in points, between -16 - 16j and 16 + 16j."""
    outline, *marks = (curve.mapped(lambda z: z * 2 / ORNAMENT) for curve in curves)
    return Figure(outline, tuple(marks), margins=margins)


BOX = _ornamented((0, 0, 0, 0), rectangle(-16 - 16j, 16 + 16j))


@functools.cache
def _catalogue() -> dict[str, Figure]:
    ellipse = Figure(arc(0, 4), aspects=(0.6, 3.5))
    circle = ellipse._replace(aspects=(1.0, 1.0))
    chords = tuple(polyline(complex(-0.6, y), complex(0.6, y)) for y in (-0.8, 0.8))
    diamond = Figure(polygon(1, 1j, -1, -1j), aspects=(0.4, 4.5))
    octagon = Figure(_polygon(8), aspects=(0.8, 1.25))
    star = (cmath.rect(1 - 0.5 * (i % 2), math.pi * (0.5 + i / 5)) for i in range(10))
    upright = {
        "triangle": Figure(polygon(1 - 1j, 1j, -1 - 1j), aspects=(0.0, 4.0)),
        "trapezium": Figure(polygon(1 - 1j, 0.45 + 1j, -0.45 + 1j, -1 - 1j), aspects=(0.0, 1.4)),
        "house": Figure(polygon(1 - 1j, 1 + 0.3j, 1j, -1 + 0.3j, -1 - 1j), aspects=(0.8, 8.0)),
    }
    pointing = {
        "arrow": polygon(1, 0.1 + 1j, 0.1 + 0.62j, -1 + 0.62j, -1 - 0.62j, 0.1 - 0.62j, 0.1 - 1j),
        "promoter": polygon(
            1,
            0.1 + 1j,
            0.1 + 0.6j,
            -1 + 0.6j,
            -1 - 1j,
            -0.4 - 1j,
            -0.4 - 0.6j,
            0.1 - 0.6j,
            0.1 - 1j,
        ),
    }
    return {
        **dict.fromkeys(["ellipse", "oval"], ellipse),
        **dict.fromkeys(["circle", "doublecircle", "point", "stadium"], circle),
        **dict.fromkeys(["diamond", "Mdiamond"], diamond),
        **dict.fromkeys(["octagon", "doubleoctagon", "tripleoctagon"], octagon),
        "Mcircle": circle._replace(marks=chords),
        "egg": Figure(joined(arc(0, 2, -0.3j, 1 + 1.3j), arc(2, 2, -0.3j, 1 + 0.7j)), (), (0, 3.5)),
        "parallelogram": Figure(polygon(0.45 - 1j, 1 + 1j, -0.45 + 1j, -1 - 1j), (), (0.0, 1.4)),
        "pentagon": Figure(_polygon(5), aspects=(0.7, 5.0)),
        "hexagon": Figure(_polygon(6), aspects=(0.5, 1.4)),
        "septagon": Figure(_polygon(7), aspects=(0.7, 5.0)),
        "star": Figure(_normalised(polygon(*star)), aspects=(0.4, 2.5)),
        "cds": Figure(polygon(1, 0.2 + 1j, -1 + 1j, -1 - 1j, 0.2 - 1j), aspects=(0.0, 1.0)),
        **upright,
        **{
            f"inv{name}": f._replace(outline=_turned(f.outline, 180)) for name, f in upright.items()
        },
        **{f"r{name}": Figure(outline, (), (0.0, 1.0)) for name, outline in pointing.items()},
        **{f"l{name}": _mirrored(Figure(one, (), (0.0, 1.0))) for name, one in pointing.items()},
        **_ornamented_boxes(),
        **{
            name: BOX._replace(
                margins=(0, 0, 0, 15), emblem=(polyline(-12 - 13j, 12 - 13j), *lines)
            )
            for name, lines in _genetic_emblems().items()
        },
    }


def _ornamented_boxes() -> dict[str, Figure]:
    low = -16 - 16j, 16 - 16j
    lugs = [rectangle(complex(-16, y), complex(-8, y + 5)) for y in (5, -10)]
    notches = [z for lug in lugs for z in _round_the_lug(lug)]
    wave = Curve((-16 - 12.5j, -3 - 24.6j, 3 - 0.4j, 16 - 12.5j), (False, True, True, False))
    sheet = joined(wave, polygon(16 + 16j, -16 + 16j))
    drum = joined(arc(0, 2, 11j, 16 + 5j), arc(2, 2, -11j, 16 + 5j))
    return {
        "note": _ornamented(
            (0, 0, 4, 2),
            polygon(*low, 16 + 8j, 8 + 16j, -16 + 16j),
            polyline(8 + 16j, 8 + 8j, 16 + 8j),
        ),
        "tab": _ornamented(
            (0, 0, 0, 5),
            polygon(*low, 16 + 11j, -2 + 11j, -2 + 16j, -16 + 16j),
            polyline(-16 + 11j, -2 + 11j),
        ),
        "folder": _ornamented(
            (0, 0, 0, 5), polygon(*low, 16 + 11j, 13 + 16j, 4 + 16j, 1 + 11j, -16 + 11j)
        ),
        "box3d": _ornamented(
            (0, 0, 5, 5),
            polygon(-16 - 16j, 11 - 16j, 16 - 11j, 16 + 16j, -11 + 16j, -16 + 11j),
            polyline(-16 + 11j, 11 + 11j, 11 - 16j),
            polyline(11 + 11j, 16 + 16j),
        ),
        "component": _ornamented(
            (8, 0, 0, 0),
            polygon(-12 - 16j, 16 - 16j, 16 + 16j, -12 + 16j, *notches),
            *(polyline(a + 4, b, c, d + 4) for a, b, c, d in (lug.points for lug in lugs)),
        ),
        "subroutine": _ornamented(
            (5, 0, 5, 0),
            rectangle(-16 - 16j, 16 + 16j),
            *(polyline(x - 16j, x + 16j) for x in (-11, 11)),
        ),
        "document": _ornamented((0, 6, 0, 0), sheet)._replace(largest=_ANY_WIDTH),
        "cylinder": _ornamented((0, 2, 0, 8), drum, arc(2, 2, 11j, 16 + 5j))._replace(
            largest=_ANY_WIDTH
        ),
    }


def _round_the_lug(lug: Curve) -> tuple[complex, ...]:
    """Down the left side of a component, whose wall is 4 points in from its lugs."""
    bottom, *_, top = lug.points
    return top + 4, top, bottom, bottom + 4


def _genetic_emblems() -> dict[str, tuple[Curve, ...]]:
    """The signs of synthetic biology, on a strand that lies 13 points below the top."""
    cross = polyline(-3 - 3j, 3 - 9j), polyline(3 - 3j, -3 - 9j)
    ring = arc(0, 4, -5.5j, 2.5 + 2.5j)
    stem, dashes = polyline(-13j, -8j), (polyline(-13j, -11.5j), polyline(-10j, -8.5j))
    return {
        "promoter": (polyline(-5 - 13j, -5 - 6j, 6 - 6j), polyline(3 - 3j, 6 - 6j, 3 - 9j)),
        "terminator": (polyline(-13j, -4j), polyline(-5 - 4j, 5 - 4j)),
        "utr": (arc(0, 2, -13j, 6 + 7j),),
        "primersite": (polyline(-7 - 9j, 7 - 9j, 3 - 5j),),
        "restrictionsite": (polyline(-4 - 4j, -4 - 9j, 4 - 9j, 4 - 13j),),
        "fivepoverhang": (polyline(-10 - 5j, 10 - 5j), polyline(-9j, 10 - 9j)),
        "threepoverhang": (polyline(-10 - 5j, 10 - 5j), polyline(-10 - 9j, -9j)),
        "noverhang": tuple(polyline(x - y * 1j, x + 8 - y * 1j) for x in (-10, 2) for y in (5, 9)),
        "assembly": (polyline(-8 - 5j, 8 - 5j), polyline(-8 - 9j, 8 - 9j)),
        "signature": (*(line.mapped(lambda z: z - 7) for line in cross), polyline(-9j, 10 - 9j)),
        "insulator": (rectangle(-5 - 13j, 5 - 3j), rectangle(-2 - 10j, 2 - 6j)),
        "ribosite": (*cross, *dashes),
        "rnastab": (ring, *dashes),
        "proteasesite": (*cross, polyline(-13j, -6j)),
        "proteinstab": (ring, stem),
    }

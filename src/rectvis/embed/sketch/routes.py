"""The edges of a sketch as polylines from centre to centre."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.model.sketch import Sketch
from rectvis.support.arrays import Floats, Ints, ints, owners, starts_of

FLATNESS = 2e-4
"""How far a polyline may stray from its curve, as a share of the curve's size."""


class Routes(NamedTuple):
    start: Ints  #: by edge, and one more: its run in `points`, of at least two
    points: Floats  #: x, y


def normalised(sketch: Sketch) -> Sketch:
    """Moved and scaled to lie within -1 and 1, whatever the magnitude of its numbers."""
    every = np.concatenate([sketch.centres, sketch.route_points])
    middle = every.min(axis=0) / 2 + every.max(axis=0) / 2
    exponent = -np.frexp(np.abs(every - middle).max())[1]
    with np.errstate(over="ignore"):
        sizes = np.minimum(np.ldexp(sketch.sizes, exponent), 8)
    return sketch._replace(
        centres=np.ldexp(sketch.centres - middle, exponent),
        sizes=sizes,
        route_points=np.ldexp(sketch.route_points - middle, exponent),
    )


def polylines(sketch: Sketch, ends: Ints, flatness: float = FLATNESS) -> Routes:
    """Join each route to the centres of its ends, and flatten its curves."""
    start = starts_of(np.diff(sketch.route_start) + 2)
    points = np.empty((start[-1], 2))
    is_control = np.zeros(start[-1], np.bool_)
    given = np.arange(len(sketch.route_points)) + 2 * owners(sketch.route_start) + 1
    points[given], is_control[given] = sketch.route_points, sketch.is_control
    points[start[:-1]], points[start[1:] - 1] = sketch.centres[ends.T]

    # The points inside a curve take the place of its first control point.
    first_control = np.flatnonzero(is_control)[::2]
    curves = points[first_control + np.arange(-1, 3)[:, None]]
    steps = _steps(curves, flatness)
    copies = ints(~is_control)
    copies[first_control] = steps - 1
    runs = starts_of(steps - 1)
    curve = owners(runs)
    share = (np.arange(len(curve)) - runs[curve] + 1) / steps[curve]
    flat = np.repeat(points, copies, axis=0)
    flat[np.repeat(is_control, copies)] = _on_curves(curves[:, curve], share[:, None])
    return Routes(starts_of(copies)[start], flat)


def _steps(curves: Floats, flatness: float) -> Ints:
    """By curve: into how many segments it is cut. One that keeps to its chord needs one."""
    size = np.ptp(curves, axis=0).max(axis=1, initial=1e-100)
    curves = (curves - curves[0]) / size[:, None]
    chord, controls = curves[3], curves[1:3]
    square = (chord**2).sum(axis=1)
    along = np.clip((controls * chord).sum(axis=2) / np.maximum(square, 1e-100), 0, 1)
    aside = np.abs(controls - along[..., None] * chord).max(axis=(0, 2), initial=0)
    # A chord over a share h of a curve strays by at most h² / 8 of the second derivative.
    bend = 6 * np.abs(np.diff(curves, 2, axis=0)).max(axis=(0, 2), initial=0)
    return ints(np.where(aside < 1e-9, 1, np.ceil(np.sqrt(bend / (8 * flatness)))).clip(1))


def _on_curves(curves: Floats, share: Floats) -> Floats:
    """De Casteljau's construction."""
    while len(curves) > 1:
        curves = curves[:-1] + share * np.diff(curves, axis=0)
    return curves[0]

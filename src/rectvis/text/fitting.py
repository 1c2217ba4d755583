"""How large a figure must be to hold its text."""

from __future__ import annotations

import functools
import math

from rectvis.support.curves import Curve, reach
from rectvis.text.figures import Figure, flat

LARGEST_REGULAR = 112.0
"""Points across a circle or square, beyond which its text makes it long and not large."""

_HEIGHTS_TRIED = 12
_MOST_OF_HEIGHT = 0.82  # That text may take of a figure whose top is curved.
_TIP_WORTH = 4  # How many times the area a figure may take to keep its tip.


def least_size(figure: Figure, text: complex, regular: bool, step: float) -> complex:
    """A small box whose figure holds text of this size. Its height is tried in steps."""
    if figure.margins is not None:
        left, bottom, right, top = figure.margins
        size = text + complex(left + right, bottom + top)
        side = max(size.real, size.imag)
        return complex(side, side) if regular and side <= LARGEST_REGULAR else size
    return _least_on_grid(figure, text, regular, step)


def _least_on_grid(figure: Figure, text: complex, regular: bool, step: float) -> complex:
    # An edge can meet a tip only if the side that it is the middle of has an even length.
    corners = () if any(figure.outline.controls) else figure.outline.points
    across, up = (2 if any(abs(z * z - sign) < 0.01 for z in corners) else 1 for sign in (-1, 1))
    lowest = up * math.ceil(max(text.imag / step, 2) / up)
    stride = up * math.ceil(lowest / 4 / up)
    sizes = []

    def cost(size: complex) -> float:
        """Its area. A figure with a tip loses it when stretched, so that costs more."""
        loses_tip = across == 2 and figure.ends(size).real < size.real
        return size.real * size.imag * (_TIP_WORTH if loses_tip else 1)

    for height in range(lowest, lowest + _HEIGHTS_TRIED * stride, stride):
        width = _least_width(figure, text, height * step) / step
        if regular and width <= height <= max(LARGEST_REGULAR / step, 1.6 * lowest):
            return complex(height, height) * step
        if math.isfinite(width):
            # Short text must not make it stand on end, nor make an ellipse a circle.
            lying = height + (not corners and not regular)
            width = max(width, min(lying, 2 * height * text.real / text.imag), 2)
            sizes.append(complex(across * math.ceil(width / across - 1e-6), height) * step)
            if not regular and text.real * (height + stride) * step >= cost(sizes[-1]):
                break  # A higher box cannot be smaller.
    return min(sizes, key=cost, default=4 * text)


def _least_width(figure: Figure, text: complex, height: float) -> float:
    share = _share_of_width(figure.outline, round(text.imag / height, 3))
    if share < 0.05 or (any(figure.outline.controls) and text.imag > _MOST_OF_HEIGHT * height):
        return math.inf
    longest = figure.aspects[1] * height
    return text.real / share if text.real <= share * longest else text.real + longest * (1 - share)


@functools.lru_cache(1024)
def _share_of_width(outline: Curve, share_of_height: float) -> float:
    """That of the widest rectangle about the centroid which fits in the outline."""
    corners, centre = flat(outline)
    if min(reach(corners, centre, way) for way in (1j, -1j)) <= share_of_height:
        return 0.0
    rises = [share_of_height, -share_of_height]
    rises += [rise for z in corners if abs(rise := z.imag - centre.imag) < share_of_height]
    return min(reach(corners, centre + 1j * rise, way) for rise in rises for way in (1, -1))

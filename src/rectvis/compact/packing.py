"""Put components side by side, in the plane or in a space in the face that holds them."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from rectvis.compact.tuning import PAGE, SPACING
from rectvis.model.embedding import Embedding, Faces
from rectvis.support.arrays import Ints, IntTable, ints, starts_of
from rectvis.support.kernel import helper, kernel
from rectvis.support.sorting import sorted_by


class Nesting(NamedTuple):
    """A *nest* is a face that holds components. The last nest is the plane."""

    dart: Ints  #: by nest but the last: a dart of its face
    start: Ints  #: by nest, and one more: its run in `guests`
    guests: Ints  #: components; those of a nest come before the component that it is a face of


ALONE = Nesting(ints([]), ints([0, 1]), ints([0]))
"""Of a connected drawing."""


def nesting_of(embedding: Embedding, faces: Faces) -> Nesting:
    host = embedding.host
    if len(host) == 1:
        return ALONE
    nested = host >= 0
    around, face = np.full((2, len(host)), -1, np.int32)
    around[nested] = embedding.component[embedding.origin[host[nested]]]
    face[nested] = faces.of_dart[host[nested]]
    depth = nested.astype(np.int32)
    while (rising := np.flatnonzero(around >= 0)).size:
        depth[rising] += depth[around[rising]]
        around[rising] = around[around[rising]]
    guests = ints(np.lexsort((face, -depth)))
    first = np.flatnonzero(np.diff(face[guests], prepend=-2))
    start = starts_of(np.diff(first, append=len(guests)))
    return Nesting(host[guests[first[:-1]]], start, guests)


@kernel
def pack(guests: Ints, size: IntTable, corner: IntTable) -> tuple[int, int]:
    """Lay components in rows from the top, the tallest first. Gives the width and height taken.

    size, corner: by component; `corner` receives the place of its lower left corner.
    """
    area, widest = 0.0, 0
    lowness, order = np.empty(len(guests), np.int32), np.empty(len(guests), np.int32)
    for i in range(len(guests)):
        area += float(size[guests[i], 0] + SPACING) * float(size[guests[i], 1] + SPACING)
        widest = max(widest, size[guests[i], 0])
        lowness[i], order[i] = -size[guests[i], 1], i
    order = sorted_by(lowness, order)
    limit = max(widest, int(math.sqrt(PAGE * area)))
    best_limit, least = limit, math.inf
    # The best width for the rows lies near that of a page that is filled without waste.
    for trial in range(8 if len(guests) > 1 else 0):
        tried = max(widest, limit * (6 + trial) // 8)
        width, height = _lay_rows(guests, order, tried, size, corner)
        page = max(float(width), PAGE * height) * (width + PAGE * height)
        if page < least:
            best_limit, least = tried, page
    width, height = _lay_rows(guests, order, best_limit, size, corner)
    for guest in guests:
        corner[guest, 1] += height
    return width, height


@helper
def _lay_rows(
    guests: Ints, order: Ints, limit: int, size: IntTable, corner: IntTable
) -> tuple[int, int]:
    """Rows go down from y = 0. Within a row, components stack in columns while they fit."""
    width = row_top = row_height = column_left = column_width = filled = 0
    for i in order:
        guest = guests[i]
        wide, high = size[guest, 0] + SPACING, size[guest, 1] + SPACING
        if filled + high > row_height or column_left + wide > limit + SPACING:
            column_left, column_width, filled = column_left + column_width, 0, 0
            if row_height == 0 or column_left + wide > limit + SPACING:
                row_top, row_height, column_left = row_top + row_height, high, 0
        filled += high
        corner[guest, 0], corner[guest, 1] = column_left, SPACING - row_top - filled
        column_width = max(column_width, wide)
        width = max(width, column_left + wide)
    return width - SPACING, row_top + row_height - SPACING

"""What a sketch may ask for. Each limit is checked before the memory is spent."""

from __future__ import annotations

from rectvis.model.errors import LimitError

MOST_CROSSINGS = 3_000_000

MOST_CONTACTS = 2_000_000
"""Pairs of an edge and a vertex or bend that it runs through."""

MOST_CROWDING = 30_000_000
"""Pairs of things that must be kept apart on the spots of vertices."""

_WAY_ON = "Tidy the drawing, or ignore its positions with --embedding search"


def too_many_crossings(estimate: float | None = None) -> LimitError:
    found = f"about {float(f'{estimate:.1e}'):,.0f}" if estimate else "too many"
    return LimitError(
        f"the drawing has {found} crossings; the limit is {MOST_CROSSINGS:,}. {_WAY_ON}"
    )


def too_many_contacts() -> LimitError:
    return LimitError(
        f"edges run through vertices or along each other in more than {MOST_CONTACTS:,} places, "
        f"which is the limit. {_WAY_ON}"
    )


def too_crowded() -> LimitError:
    return LimitError(
        f"too many vertices and edges lie on one spot: the limit is {MOST_CROWDING:,} pairs of "
        f"them. {_WAY_ON}"
    )

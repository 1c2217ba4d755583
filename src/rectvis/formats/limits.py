"""How much input the readers take. Past a limit they raise `LimitError`."""

from __future__ import annotations

from rectvis.model.errors import LimitError

MOST_BYTES = 1 << 30
"""Of one graph, after unpacking. A stream of graphs may be of any length."""

MOST_VERTICES = 10_000_000
MOST_EDGES = 40_000_000

MOST_IMPLIED_EDGES = 1_000_000
"""That a DOT file makes by joining whole subgraphs, as in `{a b} -> {c d}`."""

DEEPEST_NESTING = 100
"""Of XML elements, JSON values, GML lists and DOT subgraphs."""

LARGEST_COORDINATE = 1e12
"""In size, whatever the unit. Up to here a double still tells thousandths apart."""

LARGEST_LENGTH = 100_000.0
"""In points: of a vertex's width or height, a font or a line. More is ignored with a warning."""


def require_at_most(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise LimitError(f"there are more than {limit:,} {what}, which is the limit")


def require_size(vertices: int, edges: int) -> None:
    require_at_most(vertices, MOST_VERTICES, "vertices")
    require_at_most(edges, MOST_EDGES, "edges")


def require_bytes(count: int) -> None:
    require_at_most(count, MOST_BYTES, "bytes in one graph")


def require_depth(depth: int) -> None:
    require_at_most(depth, DEEPEST_NESTING, "levels of nesting")

"""Named families of 1-plane graphs. Importing this loads none of the generators."""

from __future__ import annotations

import dataclasses
import importlib
from numbers import Integral
from typing import TYPE_CHECKING, NamedTuple

from rectvis.model.errors import LimitError, OptionError

if TYPE_CHECKING:
    from rectvis.model.graph import Graph

MOST_VERTICES = 10_000_000


class _Family(NamedTuple):
    module: str  #: has a function (n, rng) -> Graph named like the family, with underscores
    least: int  #: the least n; 0 for a single graph, which takes no notice of n
    description: str
    vertices_per_n: int = 1


_FAMILIES = {
    "b": _Family("configurations", 0, "the B-configuration; no RVR"),
    "w": _Family("configurations", 0, "the W-configuration; no RVR"),
    "t": _Family("configurations", 0, "the T-configuration; no RVR"),
    "k6-b": _Family("rings", 0, "1-plane K6 with a crossing on its outer face; no RVR"),
    "k6-t": _Family("rings", 0, "1-plane K6 with a triangle as its outer face; no RVR"),
    "g-k": _Family("rings", 1, "G_k of Theorem 4 for k = n: n nested copies of K6; no RVR", 6),
    "optimal": _Family("grown", 8, "a random optimal 1-plane graph, with 4n - 8 edges; no RVR"),
    "kite-grid": _Family("regular", 4, "a grid with both diagonals in every cell"),
    "delaunay": _Family("geometric", 4, "a random Delaunay triangulation with crossings added"),
    "low-connectivity": _Family("grown", 4, "a sparse random 1-plane graph that has an RVR"),
    "random-1-plane": _Family("grown", 4, "a random 1-plane graph, with or without an RVR"),
    "planted-w": _Family("configurations", 7, "a random graph round one W, with no B or T"),
    "planted-t": _Family("configurations", 6, "a random graph round one T, with no B or W"),
    "nested-triangles": _Family("rings", 6, "n/3 separating triangles, each inside the last"),
    "two-hubs": _Family("regular", 6, "a path of kites between two vertices of degree about n"),
    "separating-pair": _Family(
        "regular", 6, "about n/2 crossings that hang on the same two vertices"
    ),
}

FAMILIES = {name: family.description for name, family in _FAMILIES.items()}
"""By name: what the family is, in one line."""


def generate(family: str, n: int, seed: int = 0) -> Graph:
    """A simple 1-plane graph of the family, with its embedding; see docs/manual/families.md."""
    import numpy as np

    name = str(family).lower().replace("_", "-")
    if name not in _FAMILIES:
        raise OptionError(f"there is no family {family!r}; choose one of {', '.join(_FAMILIES)}")
    module, least, _, vertices_per_n = _FAMILIES[name]
    n, seed = _whole(n, least, f"n for the family {name}"), _whole(seed, 0, "the seed")
    if least and n * vertices_per_n > MOST_VERTICES:
        raise LimitError(
            f"{name} with n = {n:,} is too large: at most {MOST_VERTICES:,} vertices are generated"
        )
    make = getattr(importlib.import_module(f"{__name__}.{module}"), name.replace("-", "_"))
    graph = make(n, np.random.default_rng(seed))
    return dataclasses.replace(graph, name=f"{name} {n}" if least else name)


def _whole(value: object, least: int, what: str) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise OptionError(f"{what} must be a whole number of at least {least}, not {value!r}")
    return int(value)

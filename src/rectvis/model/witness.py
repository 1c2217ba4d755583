"""The proof that comes with a no."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from rectvis.model.regions import Part
from rectvis.model.wording import counted
from rectvis.support.arrays import Ints

Kind = Literal["B", "W", "T", "overload", "density", "exhausted"]


@dataclass(frozen=True, eq=False)
class Proof:
    """A DRAT proof that the formula of a witness's edges is unsatisfiable."""

    vertices: Ints  #: those of the edges, in the order in which the formula numbers them
    drat: bytes | None  #: its text; None while that is in a file beside the result
    file: str | None = None  #: the name of that file
    sha256: str | None = None  #: of that file


@dataclass(frozen=True, eq=False)
class Witness:
    """Edges of the input that have no RVR by themselves.

    Where the embedding is fixed, `part` is the drawing of those edges alone and `counts` is the
    proof. A count is a set of faces of one component of the part, each given by one dart. It
    *fails* if the faces together need fewer than no corners, or more than 4 for each vertex on
    them. One count fails; and if `any_outer_face`, one fails whichever region is put outside.
    """

    kind: Kind
    message: str
    edges: Ints  #: in the graph's numbering, ascending
    part: Part | None = None
    counts: tuple[Ints, ...] = ()
    any_outer_face: bool = False
    #: Of a B, W or T: the vertices on its closed curve, and the pairs of edges that cross on it.
    vertices: tuple[int, ...] = ()
    crossings: tuple[tuple[int, int], ...] = ()
    proof: Proof | None = None  #: of an `exhausted` one, if it was asked for


def within_bound(crossings_per_edge: int | None) -> str:
    """The words that follow "an RVR" or "a drawing" where there is a bound."""
    if crossings_per_edge is None:
        return ""
    if crossings_per_edge == 0:
        return " with no crossings"
    return f" with at most {counted(crossings_per_edge, 'crossing')} per edge"

"""What `check` and `draw` find, as plain data."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

from rectvis.model.embedding import Embedding
from rectvis.model.graph import Graph
from rectvis.model.layout import Layout
from rectvis.model.options import Engine, Freedom, Relaxation
from rectvis.model.structure import Structure
from rectvis.model.witness import Witness


@dataclass(frozen=True, eq=False)
class Result:
    """A verdict, and with a layout a drawing. The public `Verdict` and `Drawing` wrap it."""

    graph: Graph
    representable: bool | None
    #: The `embedding` option that the verdict is for; never "auto".
    freedom: Freedom = "keep"
    engine: Engine | None = None  #: None where no embedding was judged
    embedding: Embedding | None = None  #: the one that was judged; not stored in files
    crossings: int | None = None  #: of the layout, or else of the embedding
    #: Where `representable` is None, a drawing's witness speaks only of the embedding drawn.
    witness: Witness | None = None
    warnings: tuple[str, ...] = ()
    layout: Layout | None = None
    relaxed: Relaxation | None = None  #: None for a true RVR
    proven_least: bool | None = None  #: of a relaxed drawing: whether no less relaxation will do
    labels: bool = True  #: whether pictures show text
    style: Literal["boxes", "rac"] = "boxes"
    #: What the layout honours: the graph's, with the direction that binds, less what gave way.
    structure: Structure = field(default_factory=Structure)
    crossings_per_edge: int | None = None  #: the limit that the verdict is for, if there is one

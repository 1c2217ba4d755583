"""Choose between the two engines, and ask either one the same questions."""

from __future__ import annotations

from rectvis.model.embedding import Embedding
from rectvis.model.errors import OptionError
from rectvis.model.graph import Graph
from rectvis.model.options import Engine, EngineOption
from rectvis.model.regions import Part
from rectvis.model.shape import Angles
from rectvis.model.witness import Witness
from rectvis.shape.flow import corner_flow


def choose_engine(graph: Graph, embedding: Embedding, wanted: EngineOption) -> Engine:
    if wanted == "flow":
        return "flow"
    from rectvis.shape import oneplane

    objection = oneplane.objection(graph, embedding)
    if objection is None:
        return "linear"
    if wanted == "linear":
        raise OptionError(
            f"the linear engine takes only simple 1-plane graphs, but {objection}; "
            "the flow engine takes any"
        )
    return "flow"


def obstruction(graph: Graph, embedding: Embedding, engine: Engine) -> Witness | None:
    """Why the embedding has no RVR, or None if it has one."""
    if engine == "linear":
        from rectvis.shape import oneplane

        return oneplane.find_configuration(graph, embedding)
    return None if corner_flow(embedding) else _overload(graph, embedding)


def assign_corners(
    graph: Graph, embedding: Embedding, engine: Engine, local: Part | None = None
) -> Angles | Witness:
    """The shape of an RVR of the embedding, or why it has none.

    Given `local`, a renumbering of the embedding, the shape is of that.
    """
    if engine == "linear":
        from rectvis.shape import oneplane

        return oneplane.construct(graph, embedding, local)
    shape = corner_flow(local.embedding if local else embedding)
    return shape or _overload(graph, embedding)


def _overload(graph: Graph, embedding: Embedding) -> Witness:
    from rectvis.shape.overload import overload_witness

    return overload_witness(graph, embedding)

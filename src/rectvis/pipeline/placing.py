"""From angles to a layout: choose directions, then coordinates, as the options ask."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from rectvis.compact.fast import fast_layout
from rectvis.compact.problem import Problem, problem_of
from rectvis.model.embedding import Embedding, faces_of
from rectvis.model.graph import Graph
from rectvis.model.layout import Demands, Layout
from rectvis.model.options import Options
from rectvis.model.regions import Part, whole
from rectvis.model.renumber import demands_in_part, layout_in_whole
from rectvis.model.result import Result
from rectvis.model.shape import COMPASS_OF, SOUTH, Angles
from rectvis.pipeline.tight import tight_layout
from rectvis.pipeline.tuning import TIGHT_UP_TO
from rectvis.shape.constraints import ANY, allowed_directions, unconstrained
from rectvis.shape.directions import oriented
from rectvis.shape.preferred import preference_of, sample_step, turned_towards
from rectvis.support.arrays import FloatTable
from rectvis.support.threads import side_by_side
from rectvis.text.measure import demands
from rectvis.trees.layered import in_input_order, is_rooted_forest


def room_for(graph: Graph, options: Options) -> Demands | None:
    return demands(graph) if options.labels else None


def reading_direction(graph: Graph, options: Options) -> int | None:
    """The direction that edges should rather take where there is no sketch, if any."""
    if options.direction == "none":
        return None
    own = graph.structure.direction if options.structure else None
    named = own if options.direction == "auto" else options.direction
    return COMPASS_OF[named] if named else SOUTH if graph.directed else None


def with_trees_in_order(result: Result, options: Options) -> Result:
    """Where the embedding is free, the children in a rooted tree follow the input."""
    way = reading_direction(result.graph, options)
    is_free = result.freedom in ("search", "exact") and not result.graph.sketch
    if way is None or not (is_free and result.embedding):
        return result
    return replace(result, embedding=in_input_order(result.embedding, way))


def placed(
    result: Result, drawn: Embedding | Part, angles: Angles, room: Demands | None, options: Options
) -> Result:
    """`drawn` is the graph's embedding, or a part of it with every vertex."""
    graph = result.graph
    part = drawn if isinstance(drawn, Part) else whole(drawn)
    like = graph.sketch.centres.take(part.vertices, axis=0) if graph.sketch else None
    way = reading_direction(graph, options)
    # A forest in layers takes linear time, whatever its size.
    affordable = part.embedding.node_count <= TIGHT_UP_TO or (
        like is None and way is not None and is_rooted_forest(part.embedding)
    )
    layout = place(
        part.embedding,
        angles,
        demands_in_part(room, part) if room and drawn is part else room,
        tight=options.compaction == "tight" or (options.compaction == "auto" and affordable),
        like=like,
        way=way,
        binding=result.structure.direction is not None,
        seed=int(options.seed),
    )
    if drawn is part:
        layout = layout_in_whole(layout, part, len(graph.ends))
    return replace(result, layout=layout, crossings=part.embedding.crossing_count)


def place(
    embedding: Embedding,
    angles: Angles,
    room: Demands | None = None,
    *,
    tight: bool = False,
    like: FloatTable | None = None,
    way: int | None = None,
    binding: bool = False,
    seed: int = 0,
) -> Layout:
    """Draw an embedding with the given angles or, if `tight`, with some that compact better.

    like: by vertex, a position in a drawing that the result should resemble.
    way: the direction that edges should rather take if there is no such drawing.
    binding: whether no edge may point against that way. The drawing is a tight one of a forest.
    """
    if not tight:
        return fast_layout(_turned_problem(embedding, angles, room, like, way))
    constraints = unconstrained(embedding)
    if (preference := preference_of(embedding, like, way)) is not None:
        constraints = constraints._replace(preference=preference, sketched=like is not None)
    if binding and way is not None:
        along = np.full(embedding.edge_count, ANY & ~(1 << (way ^ 2)), np.int32)
        constraints = constraints._replace(allowed=allowed_directions(embedding, along))
    problem = problem_of(embedding, oriented(embedding, angles), room)
    return tight_layout(problem, constraints, seed=seed)


def _turned_problem(
    embedding: Embedding,
    angles: Angles,
    room: Demands | None,
    like: FloatTable | None,
    way: int | None,
) -> Problem:
    faces, shape = side_by_side(
        len(embedding.origin), partial(faces_of, embedding), partial(oriented, embedding, angles)
    )
    step = sample_step(embedding)
    if (preference := preference_of(embedding, like, way, step)) is not None:
        shape = turned_towards(embedding, shape, preference, step=step)
    return problem_of(embedding, shape, room, faces)

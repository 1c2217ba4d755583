"""Give a shape its coordinates, as the options ask."""

from __future__ import annotations

from dataclasses import replace

from rectvis.compact import TIGHT_UP_TO, place
from rectvis.model.embedding import Embedding
from rectvis.model.graph import Graph
from rectvis.model.layout import Demands
from rectvis.model.options import Options
from rectvis.model.regions import Part, whole
from rectvis.model.renumber import layout_in_whole
from rectvis.model.result import Result
from rectvis.model.shape import Shape
from rectvis.text.measure import demands


def room_for(graph: Graph, options: Options) -> Demands | None:
    return demands(graph) if options.labels else None


def placed(
    result: Result, drawn: Embedding | Part, shape: Shape, room: Demands | None, options: Options
) -> Result:
    """`drawn` is the graph's embedding, or a part of it with every vertex."""
    graph = result.graph
    part = drawn if isinstance(drawn, Part) else whole(drawn)
    if room:
        boxes, labels = room.boxes, room.labels
        labels = labels.take(part.edges, axis=0) if labels.any() else labels[:0]
        room = Demands(boxes.take(part.vertices, axis=0), labels)
    small = part.embedding.node_count <= TIGHT_UP_TO
    layout = place(
        part.embedding,
        shape,
        room,
        tight=options.compaction == "tight" or (options.compaction == "auto" and small),
        like=graph.sketch.centres.take(part.vertices, axis=0) if graph.sketch else None,
        directed=graph.directed,
    )
    if drawn is part:
        layout = layout_in_whole(layout, part, len(graph.ends))
    return replace(result, layout=layout, crossings=part.embedding.crossing_count)

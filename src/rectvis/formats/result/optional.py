"""The fields of a drawing that are absent where they do not apply: text, looks and structure."""

from __future__ import annotations

from collections import defaultdict

from rectvis.formats.json_text import JsonObject
from rectvis.formats.result.ports import implied_by
from rectvis.model.layout import EDGE_LABEL, SOURCE_LABEL, TARGET_LABEL, VERTEX_LABEL, Layout
from rectvis.model.result import Result
from rectvis.model.stored import claimed_structure
from rectvis.model.structure import Structure
from rectvis.model.style import PLAIN, Style

ENDS = ("source", "target")

SIDE_LABELS = {
    SOURCE_LABEL: "source_label",
    TARGET_LABEL: "target_label",
    VERTEX_LABEL: "outside_label",
    EDGE_LABEL: "outside_label",
}
"""By kind: the field of a `Style`, and of the file, with the text. The box's ends in `_box`."""


def top_fields(result: Result, layout: Layout, ids: list[str]) -> JsonObject:
    structure, fields = claimed_structure(result), JsonObject()
    if structure.direction:
        fields["direction"] = structure.direction
    if structure and not result.graph.directed:
        fields["directed"] = False
    if structure.clusters:
        fields["clusters"] = _clusters(result, layout, ids)
    if structure.rows:
        fields["rows"] = [
            {
                "vertices": [ids[vertex] for vertex in row.vertices],
                "rank": row.rank,
                "cluster": _cluster_id(structure, row.cluster),
            }
            for row in structure.rows
        ]
    return fields


def _cluster_id(structure: Structure, cluster: int) -> str | None:
    return structure.clusters[cluster].id if cluster >= 0 else None


def _clusters(result: Result, layout: Layout, ids: list[str]) -> list[JsonObject]:
    structure, items = result.structure, []
    titles = layout.title_boxes.tolist()
    for place, cluster in enumerate(structure.clusters):
        left, bottom, right, top = layout.cluster_boxes[place].tolist()
        item: JsonObject = {
            "id": cluster.id,
            "label": cluster.style.label if result.labels else None,
            "parent": _cluster_id(structure, cluster.parent),
            "vertices": [ids[vertex] for vertex in cluster.vertices],
            "outline": [[left, bottom], [right, bottom], [right, top], [left, top]],
        }
        if titles and (box := titles[place])[0] != box[2] and box[1] != box[3]:
            item["label_box"] = box
        if cluster.direction:
            item["direction"] = cluster.direction
        if cluster.style.invisible:
            item["invisible"] = True
        items.append(item)
    return items


def _side_label(kind: int, owner: Style, box: list[int]) -> JsonObject:
    key = SIDE_LABELS[kind]
    return {key: (getattr(owner, key) or PLAIN).label, f"{key}_box": box}


def vertex_fields(result: Result, layout: Layout) -> dict[int, JsonObject]:
    """By vertex, for those that have any."""
    fields: defaultdict[int, JsonObject] = defaultdict(dict)
    for vertex, style in result.graph.vertex_styles.items():
        if result.labels and style.label is not None:
            fields[vertex]["label"] = style.label
        if style.shape and result.style == "boxes":
            fields[vertex]["shape"] = style.shape
        if style.invisible:
            fields[vertex]["invisible"] = True
    for vertex, cells in layout.cells.items():
        if cells:
            fields[vertex]["ports"] = {name: list(map(float, box)) for name, box in cells.items()}
    for vertex, which in claimed_structure(result).ordering.items():
        fields[vertex]["ordering"] = which
    for kind, vertex, *box in layout.side_labels.tolist():
        if kind == VERTEX_LABEL:
            fields[vertex] |= _side_label(kind, result.graph.vertex_styles.get(vertex, PLAIN), box)
    return dict(fields)


def edge_fields(result: Result, layout: Layout) -> dict[int, JsonObject]:
    """By edge, for those that have any."""
    fields: defaultdict[int, JsonObject] = defaultdict(dict)
    if result.labels:
        for edge, style in result.graph.edge_styles.items():
            if style.label is not None and layout.route_start[edge + 1] > layout.route_start[edge]:
                fields[edge]["label"] = style.label
    for edge, box in zip(layout.label_edges.tolist(), layout.label_boxes.tolist(), strict=True):
        fields[edge]["label_box"] = box
    for kind, edge, *box in layout.side_labels.tolist():
        if kind != VERTEX_LABEL:
            fields[edge] |= _side_label(kind, result.graph.edge_styles.get(edge, PLAIN), box)
    structure = claimed_structure(result)
    for edge, ends in structure.ends.items():
        for name, end, vertex in zip(ENDS, ends, result.graph.ends[edge].tolist(), strict=True):
            if end.port is not None:
                fields[edge][f"{name}_port"] = end.port
            for key, implied in implied_by(end.port, layout.cells.get(vertex, ())).items():
                if getattr(end, key) != implied:
                    fields[edge][f"{name}_{key}"] = getattr(end, key)
            if end.cluster >= 0:
                fields[edge][f"{name}_cluster"] = _cluster_id(structure, end.cluster)
    for edge in structure.unconstrained if structure else ():
        fields[edge]["constraint"] = False
    return dict(fields)

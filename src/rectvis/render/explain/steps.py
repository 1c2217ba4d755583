"""The words and figures of the steps that show the whole graph."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from rectvis.model.assemble import assemble
from rectvis.model.embedding import Embedding, edge_of_dart
from rectvis.model.graph import Graph
from rectvis.model.result import Result
from rectvis.model.shape import straight
from rectvis.model.style import Style
from rectvis.model.witness import Witness
from rectvis.model.wording import counted
from rectvis.render.colours import FAINT, PAPER
from rectvis.render.explain.block_steps import block_steps
from rectvis.render.explain.figures import diagram_svg
from rectvis.render.explain.stage import Stage, Step, drawn, stage_of, svg_of
from rectvis.shape.oneplane import find_configuration
from rectvis.shape.oneplane.four_blocks import split_into_blocks
from rectvis.shape.oneplane.kites import add_kites
from rectvis.shape.oneplane.merge import merge_blocks, undo_planarization
from rectvis.shape.oneplane.plane import Plane
from rectvis.shape.oneplane.sides import sides_of
from rectvis.shape.oneplane.surround_edges import choose_surround_edges
from rectvis.shape.oneplane.transversal import transversal_corners
from rectvis.shape.oneplane.triangulation import triangulate
from rectvis.shape.relax import fewest_bends
from rectvis.support.arrays import Ints

_NOTHING = "This graph needs none."
_BOXES = {
    "vertex": Style(),
    "crossing": Style(fill="#f9d5e5", stroke="#b4487a"),
    "helper": Style(fill=PAPER, stroke=FAINT, dash="dashed"),
}


def steps_for(graph: Graph, embedding: Embedding) -> list[Step]:
    witness = find_configuration(graph, embedding)
    later = _refusal(graph, embedding, witness) if witness else _construction(graph, embedding)
    if graph.sketch is None:
        return later
    words = "The algorithm reads only the order of edges, the crossings and the outer face from it."
    sketch = svg_of(Result(graph, None))
    return [Step("Input", [f"The drawing as it was given. {words}"], [("", sketch)]), *later]


def _construction(graph: Graph, embedding: Embedding) -> list[Step]:
    kited = add_kites(embedding, sides_of(embedding))
    plane = triangulate(kited)
    blocks = split_into_blocks(plane)
    surround = choose_surround_edges(embedding, blocks)
    block_corners = transversal_corners(blocks, surround)
    corners = merge_blocks(plane, blocks, surround, block_corners)
    stage = stage_of(graph, embedding, plane)
    return [
        _planarization(stage, "It has none, so it has a rectangle visibility representation."),
        _kites(stage, kited),
        _triangulation(stage, kited),
        *block_steps(stage, blocks, surround, block_corners),
        _merging(stage, corners),
        _result(graph, embedding, undo_planarization(embedding, plane, corners)),
    ]


def _planarization(stage: Stage, verdict: str) -> Step:
    embedding = stage.embedding
    paragraphs = [
        f"The graph has {counted(embedding.vertex_count, 'vertex', 'vertices')}, "
        f"{counted(embedding.edge_count, 'edge')} and "
        f"{counted(embedding.crossing_count, 'crossing')}. Each crossing becomes a dummy vertex of "
        "degree 4, shown as a pink square. The result is a plane graph.",
        f"The test looks in it for a B-, W- or T-configuration. {verdict}",
    ]
    if len(embedding.outer) > 1:
        paragraphs.append(
            f"The {len(embedding.outer)} components are treated one by one, and put back into "
            "their faces at the end. A vertex with no edge needs no step, and is not shown."
        )
    return Step("Planarization", paragraphs, stage.figures(stage.given_nodes, stage.given_pieces))


def _kites(stage: Stage, kited: Plane) -> Step:
    added = range(len(stage.embedding.origin) // 2, len(kited.origin) // 2)
    pieces = dict.fromkeys(added, "added") | stage.given_pieces
    paragraphs = [
        "Neighbouring ends of a crossing are joined by a helper edge, unless an uncrossed edge "
        "joins them already. So each crossing lies in a cycle of four edges, its kite, and none is "
        "on the outer face.",
        f"This graph gets {counted(len(added), 'such edge')}, in green." if added else _NOTHING,
    ]
    return Step("Kites", paragraphs, stage.figures(stage.given_nodes, pieces))


def _triangulation(stage: Stage, kited: Plane) -> Step:
    added = range(len(kited.origin) // 2, len(stage.plane.origin) // 2)
    helpers = stage.plane.node_count - kited.node_count
    paragraphs = [
        "A face that is no triangle gets a helper vertex, joined to every vertex on it. Where a "
        "face passes a vertex twice, a helper edge first cuts off the second visit. This gives the "
        "simple triangulation G⁺.",
        f"This graph gets {counted(helpers, 'helper vertex', 'helper vertices')} and "
        f"{counted(len(added), 'more helper edge')}, in green."
        if added
        else _NOTHING,
    ]
    if any(diagram.ring for diagram in stage.diagrams):
        paragraphs.append(
            "The helper vertex of the outer face is stretched into a ring. The gap in the ring "
            "opens into the outer triangle."
        )
    pieces = stage.all_pieces | dict.fromkeys(added, "added")
    return Step("Triangulation", paragraphs, stage.figures(stage.nodes, pieces))


def _merging(stage: Stage, corners: Ints) -> Step:
    plane, pieces = stage.plane, stage.all_pieces
    leaving = 2 * np.arange(len(pieces))
    whole = assemble(plane.node_count, plane.origin, plane.next_around, leaving, plane.outer)
    graph = Graph(
        range(plane.node_count),
        plane.origin.reshape(-1, 2),
        vertex_styles={i: _BOXES[n.classes]._replace(label=n.tag) for i, n in stage.nodes.items()},
        edge_styles={p: Style(stroke=FAINT, dash="dashed") for p in pieces if pieces[p]},
    )
    paragraphs = [
        "Each rectangle shrinks a little, and each shared side becomes a line of sight. The "
        "surround-edge passes below the block. Then, parents first, each block goes into the face "
        "of its parent that is its outer triangle, turned so as to fit.",
        "No coordinate is involved: a merge only moves a corner or two between angles. In this "
        "drawing of G⁺, the four edges of every crossing leave it on four different sides.",
    ]
    return Step("Merging", paragraphs, [("", svg_of(drawn(graph, whole, straight(corners))))])


def _result(graph: Graph, embedding: Embedding, corners: Ints) -> Step:
    paragraphs = [
        "The helpers go, and the angles on their two sides add up. Each crossing's box shrinks to "
        "a point. Only now are coordinates computed, as longest paths in linear time.",
        "Tight compaction may then move corners to save room. The embedding stays.",
    ]
    figures = [
        (caption, svg_of(drawn(graph, embedding, straight(corners), tight)))
        for caption, tight in [("As constructed", False), ("With tight compaction", True)]
    ]
    return Step("Result", paragraphs, figures)


def _refusal(graph: Graph, embedding: Embedding, witness: Witness) -> list[Step]:
    bent = drawn(graph, embedding, fewest_bends(embedding), tight=True)
    assert bent.layout is not None
    with_bends = Step(
        "With bends",
        [
            f"With this embedding, the least that a drawing needs is "
            f"{counted(bent.layout.bend_count, 'bend')}. The witness is marked."
        ],
        [("", svg_of(replace(bent, representable=False, witness=witness)))],
    )
    ends = np.sort(embedding.origin.reshape(-1, 2), axis=1)
    if len(np.unique(ends, axis=0)) < len(ends):  # Neighbours cross: no straight lines show that.
        return [with_bends._replace(paragraphs=[_sentence(witness), *with_bends.paragraphs])]
    outer = embedding.outer[embedding.outer >= 0]
    plane = triangulate(Plane(embedding.node_count, embedding.origin, embedding.next_around, outer))
    stage = stage_of(graph, embedding, plane)
    verdict = f"It finds a {witness.kind}."
    return [_planarization(stage, verdict), _witness(stage, witness), with_bends]


def _sentence(witness: Witness) -> str:
    return f"There is no rectangle visibility representation: {witness.message.rstrip('.')}."


def _witness(stage: Stage, witness: Witness) -> Step:
    import shapely

    embedding = stage.embedding
    marked = np.isin(edge_of_dart(embedding)[::2], witness.edges)
    pieces = {piece: "marked" if flag else "faded" for piece, flag in enumerate(marked)}
    nodes = stage.given_nodes
    for vertex in witness.vertices:
        nodes[vertex] = nodes[vertex]._replace(classes="vertex marked")
    [diagram] = [diagram for diagram in stage.diagrams if witness.vertices[0] in diagram.at]
    lines = [[(z.real, z.imag) for z in diagram.routes[p]] for p in np.flatnonzero(marked).tolist()]
    faces = shapely.get_parts(shapely.polygonize([shapely.LineString(line) for line in lines]))
    inside = [[complex(*point) for point in face.exterior.coords] for face in faces]

    vertices, crossings = len(witness.vertices), 1 + "BWT".index(witness.kind)
    count = (
        f"The closed curve round the shaded part passes {vertices} vertices and "
        f"{counted(crossings, 'crossing')}. Seen from outside, it turns inwards twice at each box "
        f"and once at each crossing, and must still go once round. That takes 2·{vertices} + "
        f"{crossings} + 4 = {2 * vertices + crossings + 4} corners, but {vertices} rectangles "
        f"have only {4 * vertices}."
    )
    figure = "", diagram_svg(diagram, nodes, pieces, shaded=inside)
    return Step("Witness", [_sentence(witness), count], [figure])

"""The words and figures of the steps that treat each 4-block by itself."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.model.wording import counted
from rectvis.render.explain.diagrams import NodeLinkDiagram, block_diagram
from rectvis.render.explain.dual import rectangular_dual
from rectvis.render.explain.figures import TINTS, NodeMark, diagram_svg, dual_svg, tree_svg
from rectvis.render.explain.stage import CaptionedSvg, Stage, Step
from rectvis.shape.oneplane.four_blocks import Blocks, block_of_dart, block_tree, frame_dart
from rectvis.shape.oneplane.transversal import Corners, headings
from rectvis.support.arrays import Ints, ints

_EAST, _NORTH = 0, 3  # As `headings` numbers them, which is clockwise.


class _Shown(NamedTuple):
    """The blocks as the page shows them: parents first, and numbered from 1."""

    blocks: Blocks
    diagrams: dict[int, NodeLinkDiagram]  #: by block
    badges: list[NodeMark]  #: by block: its number and tint
    nodes: dict[int, NodeMark]  #: a node is tinted like the block that it is inside of
    pieces: dict[int, str]

    def caption(self, block: int) -> str:
        return f"Block {self.badges[block].tag}"


def block_steps(stage: Stage, blocks: Blocks, surround: Ints, corners: Corners) -> list[Step]:
    if not len(surround):
        words = "G⁺ has nothing inside an outer triangle, so there is no block to draw."
        return [Step("4-blocks", [words], [])]
    shown, heading = _shown(stage, blocks, surround), headings(blocks, surround, corners)
    return [
        _four_blocks(stage, shown),
        _surround_edges(shown, surround),
        _transversal(shown, heading),
        _duals(shown, heading),
    ]


def _shown(stage: Stage, blocks: Blocks, surround: Ints) -> _Shown:
    count, plane = len(surround), stage.plane
    badges = [NodeMark(str(count - b), f"vertex tint-{(count - b) % TINTS}") for b in range(count)]
    nodes, pieces = dict(stage.nodes), stage.all_pieces
    for node, block in dict(
        zip(blocks.origin.tolist(), block_of_dart(blocks), strict=True)
    ).items():
        if node < plane.node_count and block >= 0:
            tint = badges[block].classes.split()[-1]
            nodes[node] = NodeMark(nodes[node].tag, f"{nodes[node].classes} {tint}")
    for (block, side), dart in np.ndenumerate(blocks.triangles):
        copy = frame_dart(blocks, block, side)
        nodes[int(blocks.origin[copy])] = stage.nodes[plane.origin[dart]]
        pieces[copy // 2] = pieces[int(dart) // 2]
    diagrams = {b: block_diagram(blocks, b, int(surround[b])) for b in reversed(range(count))}
    return _Shown(blocks, diagrams, badges, nodes, pieces)


def _four_blocks(stage: Stage, shown: _Shown) -> Step:
    parent = block_tree(shown.blocks)
    separating = shown.blocks.triangles[parent >= 0]
    pieces = shown.pieces | dict.fromkeys((separating // 2).ravel().tolist(), "bold")
    paragraphs = [
        "A separating triangle has vertices both inside and outside. Cutting G⁺ along all of them "
        "leaves the 4-connected components, or 4-blocks. Each is a child of the block that has its "
        "outer triangle as a face.",
        f"This graph has {counted(len(separating), 'separating triangle')}"
        f"{', in bold,' * bool(len(separating))} and {counted(len(parent), 'block')}. A vertex has "
        "the colour of the block that it is an inner vertex of.",
    ]
    tree = "The 4-block tree, from its root on the left", tree_svg(parent, shown.badges)
    return Step("4-blocks", paragraphs, [*stage.figures(shown.nodes, pieces), tree])


def _surround_edges(shown: _Shown, surround: Ints) -> Step:
    blocks, parent = shown.blocks, block_tree(shown.blocks)
    chosen = blocks.triangles[np.arange(len(surround)), surround]
    figures = []
    for block, diagram in shown.diagrams.items():
        pieces = shown.pieces | {frame_dart(blocks, block, surround[block]) // 2: "surround"}
        caption = shown.caption(block)
        if (above := parent[block]) >= 0:
            shared = ", with the same surround-edge" * bool(chosen[above] == chosen[block])
            caption += f", in block {shown.badges[above].tag}{shared}"
        figures.append((caption, diagram_svg(diagram, shown.nodes, pieces)))
    paragraphs = [
        "Each block picks one edge of its outer triangle, in orange. It must not be the side of a "
        "kite that lies inside the triangle. Were all three edges such sides, they would form a "
        "T-configuration. A block that has its parent's surround-edge picks that one.",
        "Without it, the block has four outer vertices: West, South, East and North.",
    ]
    return Step("Surround-edges", paragraphs, figures)


def _transversal(shown: _Shown, heading: Ints) -> Step:
    colours = {_EAST: "red", _NORTH: "blue"}
    darts = {dart: colours[way] for dart, way in enumerate(heading.tolist()) if way in colours}
    pieces = {dart // 2: colour for dart, colour in darts.items()}
    paragraphs = [
        "Each block gets a transversal structure. Red edges will be horizontal, and lead from West "
        "to East. Blue ones will be vertical, and lead from South to North.",
        "Round each inner vertex come four runs: red in, blue out, red out, blue in. Where the "
        "colour changes, its rectangle has a corner.",
    ]
    figures = [
        (shown.caption(block), diagram_svg(diagram, shown.nodes, pieces, darts))
        for block, diagram in shown.diagrams.items()
    ]
    return Step("Red and blue", paragraphs, figures)


def _duals(shown: _Shown, heading: Ints) -> Step:
    paragraphs = [
        "The colours describe a tiling by rectangles. The two ends of a red edge share a vertical "
        "side, and those of a blue edge a horizontal one. Only the surround-edge is missing.",
        "An inner vertex of degree 4 has one neighbour on each side, just as a crossing must.",
    ]
    return Step("Rectangular duals", paragraphs, [_dual(shown, b, heading) for b in shown.diagrams])


def _dual(shown: _Shown, block: int, heading: Ints) -> CaptionedSvg:
    nodes = list(shown.diagrams[block].at)
    number = {node: place for place, node in enumerate(nodes)}
    origin = shown.blocks.origin.tolist()

    def pointing(way: int) -> Ints:
        darts = [dart for dart in np.flatnonzero(heading == way) if origin[dart] in number]
        arcs = [(number[origin[dart]], number[origin[dart ^ 1]]) for dart in darts]
        return ints([arc for arc in arcs if arc != (0, 2)])

    boxes = rectangular_dual(len(nodes), pointing(_EAST), pointing(_NORTH))
    return shown.caption(block), dual_svg(boxes, [shown.nodes[node] for node in nodes])

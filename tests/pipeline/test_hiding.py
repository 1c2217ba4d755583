"""Invisible edges take no room in a drawing, but `check` still judges them."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import rectvis
from rectvis.model.style import Style

INVISIBLE = Style(invisible=True)


def hiding(graph, edges):
    return replace(graph, edge_styles={**graph.edge_styles, **dict.fromkeys(edges, INVISIBLE)})


def test_a_drawing_is_that_of_the_graph_without_them(tmp_path):
    visible = "a -> b [label=x, headlabel=h]; b -> c; a -> c [taillabel=t]; c -> d"
    for name, more in ("plain", ""), ("hidden", "a -> a [style=invis, label=never];"):
        (tmp_path / f"{name}.dot").write_text(f"digraph {{ a; b; c; d; {more} {visible} }}")
    plain, hidden = (rectvis.draw(tmp_path / f"{name}.dot") for name in ("plain", "hidden"))
    one, other = plain._result.layout, hidden._result.layout
    assert other.hidden.tolist() == [0] and not len(other.dropped)
    assert np.array_equal(one.route_points, other.route_points)
    assert (one.label_edges + 1).tolist() == other.label_edges.tolist()
    assert (one.side_labels[:, 1] + 1).tolist() == other.side_labels[:, 1].tolist()
    assert rectvis.verify(hidden, against=tmp_path / "hidden.dot")


def test_only_a_drawing_leaves_them_out_of_its_verdict():
    graph = rectvis.generate("b", 1)
    witness = rectvis.check(graph)._result.witness
    graph = hiding(graph, witness.edges[:1].tolist())
    assert rectvis.check(graph).representable is False
    drawing = rectvis.draw(graph)
    assert drawing.verdict.representable
    assert rectvis.verify(drawing, against=graph)
    assert rectvis.verify(drawing.to_rac(), against=graph)


@pytest.mark.parametrize("relax", ["bends", "drop"])
@pytest.mark.parametrize("engine", ["linear", "flow"])
def test_a_witness_names_edges_of_the_whole_graph(relax, engine):
    graph = rectvis.generate("planted-w", 30)
    blamed = rectvis.check(graph)._result.witness.edges.tolist()
    graph = hiding(graph, [edge for edge in range(len(graph.ends)) if edge not in blamed][::2])
    drawing = rectvis.draw(graph, relax=relax, engine=engine)
    assert drawing._result.witness.edges.tolist() == blamed
    assert rectvis.verify(drawing, against=graph)
    assert "<svg" in drawing.verdict._repr_svg_()


def test_a_sketch_loses_their_crossings():
    network = nx.Graph([(0, 2), (0, 1), (1, 2), (2, 3), (3, 0)])
    network.add_edge(1, 3, style="invis")
    pos = {0: (0, 0), 1: (1, 0), 2: (1, 1), 3: (0, 1)}
    assert rectvis.draw(network, pos=pos).to_dict()["stats"]["crossings"] == 0

"""The long run of benchmarks/agreement.py, with small bounds."""

from collections import Counter
from dataclasses import replace

import agreement
import agreement_cases as cases
import networkx as nx
import numpy as np
import pytest

from rectvis.embed.reroute.curves import kite_sides
from rectvis.families import generate
from rectvis.model.regions import with_outside
from rectvis.model.shape import Angles

needs_plantri = pytest.mark.skipif(not cases.plantri(), reason="passagemath-plantri is absent")


def tally_of(nodes=0, random=0, planted=0, four_connected=0):
    total = Counter()
    for _, tally, faults in map(
        agreement.run, agreement.tasks(nodes, random, planted, four_connected)
    ):
        assert not faults
        total += tally
    return total


@needs_plantri
def test_the_engines_agree_on_every_graph_of_up_to_six_nodes():
    assert [len(cases.plane_graphs(n)) for n in range(1, 7)] == [1, 1, 2, 6, 25, 179]
    tally = tally_of(nodes=6)
    assert tally["RVR"] > 900 and tally["B"] > 100


def test_the_engines_agree_on_random_graphs():
    tally = tally_of(random=40)
    assert tally["RVR"] > 20 and tally["B"] > 3


def test_the_engines_agree_on_planted_configurations():
    tally = tally_of(planted=30)
    assert tally["W"] == tally["T"] == 15


def test_a_4_connected_graph_loses_at_most_one_edge():
    tally = tally_of(four_connected=80)
    assert tally["RVR"] + tally["one edge dropped"] == 80
    assert tally["one edge dropped"] > 0


def test_the_4_connected_graphs_are_so_and_many_lack_kite_edges():
    incomplete = 0
    for graph in cases.four_connected_graphs(range(20)):
        network = nx.Graph(graph.edges)
        assert nx.node_connectivity(network) >= 4
        incomplete += not all(network.has_edge(*arc) for arc in kite_sides(graph.embedding).arcs)
    assert incomplete >= 10


def test_a_wrong_shape_among_many_is_found_and_named(monkeypatch):
    graphs = [generate("delaunay", n) for n in range(8, 14)]
    assign_corners, doomed = agreement.assign_corners, graphs[4].ends

    def with_a_slip(union, embedding, engine):
        shape = assign_corners(union, embedding, engine)
        slips = np.diff(doomed).tobytes() in np.diff(union.ends).tobytes()
        return Angles(shape.corners[::-1].copy(), shape.bends) if slips else shape

    monkeypatch.setattr(agreement, "assign_corners", with_a_slip)
    [fault] = agreement.compare_engines(graphs, Counter())
    assert fault.startswith("delaunay 12 (first of 1), linear")


def test_a_witness_once_accepted_is_not_accepted_for_another_outer_face(monkeypatch):
    bad = generate("b", 1)
    good = replace(bad, embedding=with_outside(bad.embedding, bad.embedding.outer[0] ^ 1))
    witness = agreement.obstruction(bad, bad.embedding, "linear")
    monkeypatch.setattr(agreement, "obstruction", lambda *_: witness)
    assert not agreement.compare_engines([bad], Counter())
    [fault] = agreement.compare_engines([good], Counter())
    assert "witness" in fault

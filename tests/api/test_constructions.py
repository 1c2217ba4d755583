"""When a construction takes over from the search, and what the user is told."""

import networkx as nx
import pytest

import rectvis
from rectvis.embed.search import rounds
from rectvis.model.errors import LimitError

#: With no time at all, the search stops at its first embedding, which has bends for these.
GRAPHS = {
    "maximum degree 4": nx.random_regular_graph(4, 120, 1),
    "K4,q": nx.complete_bipartite_graph(4, 40),
}


def stats(result):
    return result.to_dict()["stats"]


@pytest.mark.parametrize("family", GRAPHS)
def test_check_and_relax_none_use_a_construction_and_say_so(family):
    verdict = rectvis.check(GRAPHS[family], time_limit=0)
    drawing = rectvis.draw(GRAPHS[family], time_limit=0, relax="none", compaction="fast")
    for result in verdict, drawing:
        (warning,) = result.warnings
        assert "a construction was used" in warning and family in warning
    assert verdict.representable and stats(drawing)["bends"] == 0
    assert rectvis.verify(drawing, against=GRAPHS[family])


def test_a_default_drawing_prefers_a_few_bends_to_a_grid_of_crossings():
    graph = nx.random_regular_graph(4, 120, 1)
    drawing = rectvis.draw(graph, compaction="fast", labels=False)
    assert stats(drawing)["bends"] and not drawing.warnings
    assert 2 * stats(drawing)["crossings"] < stats(rectvis.check(graph, time_limit=0))["crossings"]


def test_a_default_drawing_takes_a_construction_with_few_crossings():
    drawing = rectvis.draw(nx.complete_bipartite_graph(4, 40), compaction="fast", labels=False)
    zarankiewicz = 2 * 20 * 19
    assert stats(drawing)["bends"] == 0 and stats(drawing)["crossings"] <= 1.1 * zarankiewicz


def test_a_construction_serves_each_core_whatever_hangs_on_it():
    graph = nx.MultiGraph(nx.disjoint_union_all(GRAPHS.values()))
    graph.add_edges_from([(vertex, -1 - vertex) for vertex in range(len(graph))])
    graph.add_edges_from(list(graph.edges())[::40])
    verdict = rectvis.check(graph, time_limit=0)
    assert verdict.representable and len(verdict.warnings) == 2


def test_a_graph_too_tangled_for_the_search_is_still_decided(monkeypatch):
    monkeypatch.setattr(rounds, "MOST_CROSSINGS", 50)
    assert rectvis.check(GRAPHS["K4,q"]).representable
    with pytest.raises(LimitError, match="too tangled"):
        rectvis.draw(GRAPHS["K4,q"])


def test_a_construction_that_breaks_the_bound_is_no_yes():
    verdict = rectvis.check(GRAPHS["K4,q"], crossings_per_edge=3, time_limit=0)
    assert verdict.representable is None and not verdict.warnings


def test_a_graph_past_the_density_bound_is_not_sent_on_a_longer_search():
    verdict = rectvis.check(nx.complete_graph(12), time_limit=0)
    assert verdict.representable is None
    assert "6n − 20" in str(verdict) and "--time-limit" not in str(verdict)
    with pytest.raises(LimitError, match="6n − 20"):
        rectvis.check(nx.complete_graph(100))

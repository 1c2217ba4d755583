import math
import tracemalloc

import numpy as np
import pytest
from sketching import complete, embedded, on_circle, sketched

from rectvis.embed.sketch import embed_sketch, limits
from rectvis.embed.sketch.grid import merge_close, to_grid
from rectvis.embed.sketch.index import Segments, proposals
from rectvis.model.errors import LimitError


def test_a_drawing_of_k500_is_refused_in_little_memory():
    graph = sketched(on_circle(500), complete(500))
    tracemalloc.start()
    try:
        with pytest.raises(LimitError, match=r"about 2,\d00,000,000 crossings.*--embedding search"):
            embed_sketch(graph)
        assert tracemalloc.get_traced_memory()[1] < 100e6
    finally:
        tracemalloc.stop()


def test_the_limit_on_crossings_is_exact(monkeypatch):
    monkeypatch.setattr(limits, "MOST_CROSSINGS", math.comb(9, 4))
    assert embedded(on_circle(9), complete(9)).embedding.crossing_count == math.comb(9, 4)
    monkeypatch.setattr(limits, "MOST_CROSSINGS", math.comb(9, 4) - 1)
    with pytest.raises(LimitError, match="crossings"):
        embedded(on_circle(9), complete(9))


@pytest.mark.parametrize(
    ("limit", "cause"),
    [
        ("MOST_CONTACTS", "along each other"),
        ("MOST_CROWDING", "one spot"),
        ("MOST_CROSSINGS", "crossings"),
    ],
)
def test_a_tangle_on_one_line_meets_each_limit(monkeypatch, limit, cause):
    monkeypatch.setattr(limits, limit, 20)
    with pytest.raises(LimitError, match=cause):
        embedded([(x, 0) for x in range(12)], complete(12))


def star(count):
    return np.zeros((count, 2)), np.array(on_circle(count))


def slanted(count):
    start = np.stack([np.arange(count) / count - 1, np.zeros(count)], axis=1)
    return start, start + 1


def polygon(count):
    return np.array(on_circle(count)), np.roll(on_circle(count), 1, axis=0)


@pytest.mark.parametrize("family", [star, slanted, polygon])
def test_the_index_proposes_few_pairs_where_nothing_crosses(family):
    count = 5000
    points, spot = merge_close(to_grid(np.vstack(family(count))), 1000)
    segments = Segments.between(points, *np.sort(spot.reshape(2, -1), axis=0))
    found = proposals(segments, points, 500)
    assert sum(len(one) + len(point) for (one, _), (point, _) in found) < 100 * count

"""Files of each released format version must open whole in every later release."""

import json
from pathlib import Path

import pytest

import rectvis
from rectvis.formats.result import from_dict, to_dict

STORED = Path(__file__).parent / "stored"


def stored(pattern):
    return pytest.mark.parametrize("file", sorted(STORED.glob(pattern)), ids=lambda file: file.name)


@stored("embedding-*.json")
def test_a_stored_embedding_opens_whole(file):
    graph = rectvis.read(file)
    assert graph.directed
    assert list(graph.vertices) == list("abcduvw")
    assert graph.edges == [tuple(ends) for ends in ("ac", "bd", "ab", "uv", "vu")]
    drawn = rectvis.draw(graph).to_dict()
    assert (drawn["vertices"][-1]["label"], drawn["edges"][3]["label"]) == ("between", "ask")
    assert rectvis.verify(STORED / "result-1-bends.json", against=graph)


@stored("result-*.json")
def test_a_stored_result_opens_whole_and_is_verified(file):
    data = json.loads(file.read_text(encoding="utf-8"))
    assert to_dict(from_dict(data)) == data
    assert rectvis.verify(file, against=STORED / "embedding-1.json")

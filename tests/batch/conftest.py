import json

import pytest
from faults import FaultyJob

from rectvis import formats, generate
from rectvis.batch import run_batch
from rectvis.batch.sources import Sources
from rectvis.model.options import Options


@pytest.fixture(scope="session")
def lines():
    """Embedded graphs as JSON Lines, with and without an RVR."""
    graphs = [generate("random-1-plane", 10, seed) for seed in range(12)]
    return [formats.graph_bytes(graph, "embedding") for graph in graphs]


@pytest.fixture(autouse=True)
def in_a_fresh_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def run_faulty(lines, tmp_path):
    """Runs one graph for each name, and gives the lines."""

    def run(names, workers, timeout=None, on_progress=lambda _: None):
        for name in set(names):
            (tmp_path / f"{name}.json").write_bytes(lines[0])
        sources = Sources([f"{name}.json" for name in names], [])
        job = FaultyJob(Options(), timeout)
        run_batch(sources, {}, job, "out.jsonl", "overwrite", workers, on_progress)
        return list(map(json.loads, (tmp_path / "out.jsonl").read_text().splitlines()))

    return run

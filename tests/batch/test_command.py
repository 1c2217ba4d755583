import fcntl
import json
import subprocess
import sys
import time
from pathlib import Path

import networkx as nx
import pytest

import rectvis
from rectvis.batch.supervisor import Done, Supervisor
from rectvis.cli import main


@pytest.fixture
def run(capfd, lines):
    Path("many.jsonl").write_bytes(b"".join(lines))

    def run(line):
        status = main(["batch", *line.split()])
        return status, *capfd.readouterr()

    return run


def read(path="out.jsonl"):
    return list(map(json.loads, Path(path).read_text().splitlines()))


def test_each_line_is_the_verdict_of_its_graph_in_input_order(run):
    status, out, err = run("many.jsonl --jobs 2")
    results = list(map(json.loads, out.splitlines()))
    expected = [rectvis.check(graph).to_dict() for graph in rectvis.read_all("many.jsonl")]
    assert status == 0
    assert [(r.pop("source"), r.pop("number")) for r in results] == [
        ("many.jsonl", number) for number in range(1, 13)
    ]
    assert len({r.pop("digest") for r in results}) == 12
    assert results == expected
    yes = sum(r["representable"] for r in expected)
    assert err.startswith(f"12 graphs: {yes} yes, {12 - yes} no.")


def test_a_folder_is_walked_in_name_order_and_bad_graphs_cost_a_line_each(run, lines):
    Path("in/sub").mkdir(parents=True)
    Path("in/b.jsonl").write_bytes(lines[0] + b'{"format": 7\n' + lines[1])
    Path("in/a.g6").write_bytes(b"")
    Path("in/sub/c.g6.gz").write_bytes(b"\x1f\x8b cut short")
    Path("in/sub/d.g6").write_bytes(b"C~\n")
    Path("in/photo.png").write_bytes(b"\x89PNG\0")
    status, _, err = run("in -o in/out.jsonl -j 1")
    assert status == 2
    assert "passed over 1 file" in err
    assert [(r["source"], r["number"], r.get("cause")) for r in read("in/out.jsonl")] == [
        ("in/a.g6", 1, "input"),
        ("in/b.jsonl", 1, None),
        ("in/b.jsonl", 2, "input"),
        ("in/b.jsonl", 3, None),
        ("in/sub/c.g6.gz", 1, "input"),
        ("in/sub/d.g6", 1, None),
    ]
    status, _, err = run("in -o in/out.jsonl --resume")
    assert (status, "All were done already" in err) == (2, True)


def test_an_example_is_an_input_like_any_other(run):
    assert run("example:witness -o out.jsonl -j 1")[0] == 0
    assert [(r["source"], r["representable"]) for r in read()] == [("example:witness", False)]


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere a file's name must be text")
def test_a_file_name_that_is_not_text_is_spelled_out(run):
    Path("caf\udce9.g6").write_bytes(b"C~\n")
    assert run("caf\udce9.g6 -o out.jsonl -j 1")[0] == 0
    assert read()[0]["source"] == r"caf\udce9.g6"
    assert run("caf\udce9.g6 -o out.jsonl --resume")[0] == 0


def test_drawings_go_to_the_folder_and_their_lines_verify(run):
    assert run("many.jsonl -o out.jsonl --draw pictures -j 1 --compaction fast")[0] == 0
    assert [r["drawing"] for r in read()] == sorted(map(str, Path("pictures").iterdir()))
    for line, graph in zip(read(), rectvis.read_all("many.jsonl"), strict=True):
        assert line["vertices"]
        assert rectvis.verify(line, against=graph)
        assert b"<svg" in Path(line["drawing"]).read_bytes()


def test_resuming_after_a_torn_line_gives_the_same_bytes(run):
    Path("two.dot").write_text("graph {a -- b [color=red]} graph {c -- d -- e}")
    command = "two.dot many.jsonl -o out.jsonl -j 1"
    run(command)
    whole = Path("out.jsonl").read_bytes()
    for kept in (whole[:4], whole[: len(whole) // 2] + b"\0\0", whole):
        Path("out.jsonl").write_bytes(kept)
        assert run(f"{command} --resume")[0] == 0
        assert Path("out.jsonl").read_bytes() == whole


def test_resuming_notices_every_change_and_then_touches_nothing(run, lines):
    run("many.jsonl -o out.jsonl -j 1")
    before = Path("out.jsonl").read_bytes()[:-9]
    Path("out.jsonl").write_bytes(before)
    Path("other.jsonl").write_bytes(b"".join(lines))

    def refusal(line):
        status, _, err = run(f"{line} -o out.jsonl --resume")
        assert (status, Path("out.jsonl").read_bytes()) == (2, before)
        return err

    assert "options have changed" in refusal("many.jsonl --embedding outer")
    assert "options have changed" in refusal("many.jsonl --draw pictures")
    assert "now have graph 1 of other.jsonl" in refusal("other.jsonl")
    Path("many.jsonl").write_bytes(b"".join(lines[:3] + lines[4:]))
    assert "graph 4 of many.jsonl, but that graph" in refusal("many.jsonl")
    Path("many.jsonl").write_bytes(b"".join(lines[:3]))
    assert "the inputs now end" in refusal("many.jsonl")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("many.jsonl -o notes.txt", "exists already"),
        ("many.jsonl --draw pictures --to drat", "drat holds none"),
        ("many.jsonl -o notes.txt --resume", "is not a line of rectvis batch"),
        ("many.jsonl -o notes.txt --overwrite --from steam", "steam"),
        ("many.jsonl absent.g6 -o notes.txt --overwrite", "absent.g6 does not exist"),
        ("many.jsonl -o many.jsonl --overwrite", "is the input"),
        (". -o many.jsonl --overwrite", "is the input"),
        ("many.jsonl 0000001-many.json --draw . --to json", "could replace the input"),
        ("many.jsonl --draw notes.txt", "cannot write"),
        ("many.jsonl -o absent/out.jsonl", "cannot write"),
        ("many.jsonl --resume", "needs the results in a file"),
        ("many.jsonl --to svg", "needs --draw"),
        ("many.jsonl --timeout nan", "--timeout"),
    ],
)
def test_a_refused_run_changes_no_file(run, line, message):
    Path("notes.txt").write_text("my only copy")
    Path("0000001-many.json").write_text("{}")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    status, _, err = run(line)
    assert (status, message in err) == (2, True), err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_two_runs_cannot_share_a_file(run):
    with open("out.jsonl", "wb") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        assert "another run is writing" in run("many.jsonl -o out.jsonl --resume")[2]


def test_a_missing_dask_is_named(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    status, _, err = run("many.jsonl --scheduler scheduler-of-this-test")
    assert (status, "pip install 'dask[distributed]'" in err) == (2, True)


def test_a_stalled_stream_holds_back_no_line_and_a_killed_run_resumes(lines):
    command = [sys.executable, "-m", "rectvis", "batch", "-", "-o", "out.jsonl", "-j", "1"]
    with subprocess.Popen(command, stdin=subprocess.PIPE) as process:
        try:
            process.stdin.write(b"".join(lines * 5))
            process.stdin.flush()
            deadline, out = time.monotonic() + 600, Path("out.jsonl")
            while not (out.exists() and out.read_bytes().count(b"\n") == 60):
                assert process.poll() is None
                assert time.monotonic() < deadline  # Only so that a fault cannot hang the tests.
                time.sleep(0.05)
        finally:
            process.kill()
    subprocess.run([*command, "--resume"], input=b"".join(lines * 8), check=True)
    assert [r["number"] for r in read()] == list(range(1, 97))


def test_a_large_proof_goes_beside_the_results_unless_they_are_a_stream(run, monkeypatch):
    def in_this_process(_, job, chunk):
        return Done([job.run(item) for item in chunk], 0.0)

    monkeypatch.setattr(Supervisor, "run", in_this_process)
    monkeypatch.setattr("rectvis.formats.result.proof.MOST_INLINE_BYTES", 0)
    Path("k6.g6").write_bytes(nx.to_graph6_bytes(nx.complete_graph(6)))
    Path("results").mkdir()
    command = "k6.g6 --embedding exact --crossings-per-edge 1 --proof -j 1"
    assert run(f"{command} -o results/out.jsonl")[0] == 0
    (proof,) = Path("results").glob("*.drat")
    assert read("results/out.jsonl")[0]["witness"]["proof"]["file"] == proof.name
    assert json.loads(run(command)[1])["witness"]["proof"] == proof.read_text()

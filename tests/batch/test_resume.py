"""Digests are stored, so they must outlast new options, new classes and new readers."""

import json
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest

from rectvis.batch import digest
from rectvis.cli import main
from rectvis.model.options import Options

#: Each file there was written by release 0.1 with these arguments, and cut in its last line.
STORED = Path(__file__).parents[1] / "stored" / "batch-0.1"
RUNS = {
    "check.jsonl": "in",
    "draw.jsonl": "in/d.dot in/e-subgraph.dot in/z.g6 --draw pictures/ --to json --seed 3 "
    "--time-limit 2.5 --no-labels --relax drop --embedding search",
    "table.jsonl": "table.txt table.txt --from csv --delimiter ; --header",
}


@pytest.fixture
def resume(capfd, in_a_fresh_folder):
    shutil.copytree(STORED, ".", dirs_exist_ok=True)

    def run(results, arguments):
        main(["batch", *arguments.split(), "-j1", "-o", results, "--resume"])
        return capfd.readouterr().err

    return run


def assert_finished(results):
    *whole, torn = (STORED / results).read_bytes().splitlines()
    *kept, last = Path(results).read_bytes().splitlines()
    assert kept == whole
    assert last.split(b',"digest"')[0] == torn.split(b',"digest"')[0]
    assert json.loads(last)["representable"]


@pytest.mark.parametrize("results", RUNS)
def test_a_half_run_of_the_release_is_finished_and_can_be_resumed_again(resume, results):
    assert "were done already; the rest" in resume(results, RUNS[results])
    assert_finished(results)
    assert "All were done already" in resume(results, RUNS[results])


def test_a_half_read_stream_of_the_release_is_finished(resume):
    command = [sys.executable, "-m", "rectvis", "batch", "-", "-o", "stream.jsonl", "--resume"]
    subprocess.run(command, input=Path("in/z.g6").read_bytes(), check=True)
    assert_finished("stream.jsonl")


def test_files_of_formats_that_the_release_passed_over_stay_out_of_its_run(resume):
    Path("in/b.mmd").write_text("flowchart TD\n  a --> b\n")
    assert "passed over 1 file" in resume("check.jsonl", "in")
    assert_finished("check.jsonl")


def test_only_lines_that_the_release_hashed_after_parsing_go_unchecked(resume):
    assert "kept 1 line of rectvis 0.1" in resume("draw.jsonl", RUNS["draw.jsonl"])
    assert "kept" not in resume("table.jsonl", RUNS["table.jsonl"])


@pytest.mark.parametrize("flag", ["--seed 1", "--direction none", "--draw x", "--header"])
def test_a_half_run_of_the_release_is_refused_under_other_options(resume, flag):
    assert "options have changed" in resume("check.jsonl", f"in {flag}")


def test_a_half_run_of_the_release_is_refused_for_a_changed_graph(resume):
    Path("in/d.dot").write_text("digraph { a -> b -> d }\n")
    assert "graph 1 of in/d.dot, but that graph" in resume("check.jsonl", "in")


@pytest.mark.parametrize("changed", ["graph {a -- c}", "graph {a -- b [label=x]}"])
def test_a_changed_graph_among_several_in_a_document_is_noticed(resume, changed):
    Path("two.dot").write_text("graph {a -- b} graph {c -- d}")
    resume("out.jsonl", "two.dot")
    Path("two.dot").write_text("graph {a -- b} graph {c -- d} graph {e}")
    assert "2 were done already" in resume("out.jsonl", "two.dot")
    Path("two.dot").write_text(changed + " graph {c -- d} graph {e}")
    assert "graph 1 of two.dot, but that graph" in resume("out.jsonl", "two.dot")


def test_a_new_option_changes_no_digest_until_it_is_used(monkeypatch):
    @dataclass(frozen=True)
    class Later(Options):
        novelty: int = 0

    before = digest.settings_text(Options(seed=1), None)
    monkeypatch.setattr(digest, "Options", Later)
    assert digest.settings_text(Later(seed=1), None) == before
    assert digest.settings_text(Later(seed=1, novelty=1), None) != before


def test_the_digests_of_today_are_those_of_every_later_release(resume):
    resume("out.jsonl", "in/z.g6 in/f-several.dot --seed 2")
    digests = [json.loads(line)["digest"] for line in Path("out.jsonl").read_text().splitlines()]
    assert digests == [
        "8f7638ef700ad11c",
        "9fc6ea86b37889bb",
        "e6a2351ce1ae7c00",
        "0fcaa7835df06587",
        "5b2dbee735a8add3",
    ]

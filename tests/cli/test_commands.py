import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from rectvis.cli import main

B = {
    "format": "rectvis-embedding",
    "version": 1,
    "rotation": {"a": ["p", "b"], "b": ["a", "p"], "c": ["p"], "d": ["p"], "p": list("abcd")},
    "crossings": ["p"],
    "outer": ["a", "p"],
}


@pytest.fixture
def run(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "b.json").write_text(json.dumps(B))

    def run(line):
        status = main(line.split())
        return status, *capfd.readouterr()

    return run


def process(*arguments, **more):
    return subprocess.run([sys.executable, *arguments], text=True, check=False, **more)


def in_shell(line):
    command = ["sh", "-c", f'"$0" -m rectvis {line}', sys.executable]
    return subprocess.run(command, text=True, check=False, capture_output=True)


def test_the_exit_status_is_the_verdict(run, tmp_path):
    (tmp_path / "loop.txt").write_text("a a\n")
    assert run("check b.json --embedding outer")[0] == 0
    assert run("check b.json")[0] == 1
    assert run("check absent.json")[0] == 2
    assert run("check b.json --engine steam")[0] == 2
    assert run("check loop.txt")[0] == 3


def test_a_proof_is_asked_for_before_the_work_and_its_lack_changes_no_verdict(run, tmp_path):
    status, _, err = run("check b.json -o no.drat")
    assert (status, "needs --embedding exact and --proof" in err) == (2, True)
    status, _, err = run("check b.json --embedding exact --proof -o no.drat")
    assert (status, "no.drat is not written" in err) == (0, True)
    assert not (tmp_path / "no.drat").exists()


@pytest.mark.parametrize(
    "rest", ["b.json", "b.json -o -", "b.json -o a.svg -o -", "absent.json", "b.json -o", "-o -"]
)
def test_the_short_way_round_click_changes_nothing(run, rest):
    assert run(f"draw {rest}") == run(f"draw --seed 0 {rest}")


def test_check_prints_json_and_marks_the_witness(run, tmp_path):
    status, out, _ = run("check b.json --json -o why.svg")
    assert (status, json.loads(out)["witness"]["kind"]) == (1, "B")
    assert "vertices" not in json.loads(out)
    assert "B-configuration" in (tmp_path / "why.svg").read_text()


def test_a_relaxed_drawing_succeeds_and_says_why(run):
    status, out, err = run("draw b.json")
    assert status == 0
    assert "<svg" in out
    assert "B-configuration" in err
    assert "1 bend" in err


def test_relax_none_writes_nothing(run, tmp_path):
    assert run("draw b.json --relax none -o out.svg")[0] == 1
    assert not (tmp_path / "out.svg").exists()


def test_verify_accepts_a_drawing_until_it_is_damaged(run, tmp_path):
    assert run("generate delaunay 20 -o graph.json")[0] == 0
    assert run("draw graph.json -o out.json -o OUT.SVG")[0] == 0
    assert run("verify out.json --against graph.json")[0] == 0
    assert run("verify out.json --against b.json")[0] == 1
    result = json.loads((tmp_path / "out.json").read_text())
    result["edges"][0]["points"][0][0] += 50
    (tmp_path / "out.json").write_text(json.dumps(result))
    assert run("verify out.json")[0] == 1


def test_a_rac_drawing_is_verified(run):
    assert run("draw example:sketch --embedding search --style rac -o rac.json")[0] == 0
    assert run("verify rac.json --against example:sketch")[0] == 0


def test_a_rac_drawing_needs_an_rvr_or_dropped_edges(run):
    status, _, err = run("draw b.json --style rac")
    assert status == 1
    assert "--relax drop" in err
    assert run("draw b.json --style rac --relax drop")[0] == 0


def test_among_several_outputs_an_extension_beats_the_named_format(run, tmp_path):
    assert run("draw b.json -o out.json -o picture --to svg")[0] == 0
    assert json.loads((tmp_path / "out.json").read_text())["stats"]["bends"] == 1
    assert "<svg" in (tmp_path / "picture").read_text()


def test_a_format_that_loses_the_embedding_says_so(run):
    assert "plain graph only" in run("generate b 4 -o b.dot")[2]


def test_explain_writes_a_page(run):
    status, out, _ = run("explain b.json")
    assert status == 0
    assert "B-configuration" in out


def test_explain_puts_no_page_under_the_name_of_a_picture(run, tmp_path):
    status, _, err = run("explain b.json -o steps.svg")
    assert (status, ".html" in err) == (2, True)
    assert os.listdir(tmp_path) == ["b.json"]


@pytest.mark.parametrize(
    ("outputs", "cause"),
    [
        ("-o ./b.json", "is the input"),
        ("-o out.doc", "extension of out.doc"),
        ("-o absent/out.svg", "folder does not exist"),
    ],
)
def test_a_bad_output_is_refused_before_any_is_written(run, tmp_path, outputs, cause):
    status, _, err = run(f"draw b.json -o first.svg {outputs}")
    assert status == 2
    assert cause in err
    assert os.listdir(tmp_path) == ["b.json"]
    assert json.loads((tmp_path / "b.json").read_text()) == B


def test_a_message_ties_names_to_the_labels_in_the_picture(run, tmp_path):
    (tmp_path / "named.json").write_text(json.dumps(B | {"vertices": {"a": {"label": "Login"}}}))
    assert "a is “Login”" in run("check named.json")[1]


def test_names_cannot_steer_the_terminal(run, tmp_path):
    (tmp_path / "odd.json").write_text(json.dumps(B).replace('"a"', '"\\u001b[2J"'))
    _, out, _ = run("check odd.json")
    assert "\x1b" not in out
    assert "[2J" in out


def test_a_pipe_goes_in_and_out():
    arguments = "-m", "rectvis", "draw", "-", "--to", "json"
    done = process(*arguments, input="digraph { a -> b }", capture_output=True)
    assert json.loads(done.stdout)["edges"][0]["target"] == "b"


@pytest.mark.parametrize(
    ("line", "status"),
    [("--help", 0), ("generate kite-grid 2000", 0), ("draw b.json", 0), ("check b.json", 1)],
)
def test_a_closed_pipe_leaves_the_status_as_it_is(run, line, status):
    read_end, write_end = os.pipe()
    os.close(read_end)
    done = process("-m", "rectvis", *line.split(), stdout=write_end, stderr=subprocess.PIPE)
    os.close(write_end)
    assert done.returncode == status
    assert "Error" not in done.stderr


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize("redirection", ["2>&-", "2>/dev/full"])
@pytest.mark.parametrize("line", ["draw b.json --json", "batch b.json -j 1"])
def test_a_useless_standard_error_changes_no_result(run, line, redirection):
    done = in_shell(f"{line} {redirection}")
    assert (done.returncode, json.loads(done.stdout)["witness"]["kind"]) == (0, "B")


@pytest.mark.parametrize("command", ["check", "batch"])
def test_a_closed_standard_output_is_named(run, command):
    done = in_shell(f"{command} b.json >&-")
    assert (done.returncode, "it is closed" in done.stderr) == (2, True)


def test_a_file_behind_dev_stdout_keeps_what_it_had(run, tmp_path):
    (tmp_path / "log").write_text("earlier\n")
    in_shell("generate b 4 -o /dev/stdout >> log")
    assert (tmp_path / "log").read_text().startswith('earlier\n{"format"')


def test_verify_passes_over_neither_an_empty_name_nor_a_second_result(run, tmp_path):
    verdict = run("check b.json --json")[1]
    (tmp_path / "one.json").write_text(verdict)
    (tmp_path / "two.json").write_text(2 * verdict)
    assert "second JSON object" in run("verify two.json")[2]
    assert main(["verify", "one.json", "--against", ""]) == 2


def test_a_drawing_with_two_obstructions_is_verified(run):
    """Older SciPy cannot check that its bends are the fewest; see .ci/lowest."""
    shutil.copy(Path(__file__).parents[1] / "cases" / "two-b.json", ".")
    assert run("draw two-b.json -o drawn.json")[0] == 0
    assert run("verify drawn.json --against two-b.json")[0] == 0

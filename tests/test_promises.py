"""Programs written against a release keep working, and the files that it wrote open whole.

release.py made the folders stored/release-*. Never edit them.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from release import held, surface

import rectvis
from rectvis.formats.result import from_dict, to_dict

RELEASES = sorted((Path(__file__).parent / "stored").glob("release-*"))


def loaded(file):
    return json.loads(file.read_text(encoding="utf-8"))


def promised(part):
    cases = [
        pytest.param(key.removeprefix(f"{part}: "), value, id=f"{folder.name} {key}")
        for folder in RELEASES
        for key, value in loaded(folder / "surface.json").items()
        if key.startswith(f"{part}: ")
    ]
    assert cases
    return pytest.mark.parametrize(("name", "old"), cases)


def written(kind):
    cases = [
        pytest.param(folder / name, about[kind], id=f"{folder.name} {name}")
        for folder in RELEASES
        for name, about in loaded(folder / "written.json").items()
        if kind in about
    ]
    assert cases
    return pytest.mark.parametrize(("file", kind), cases)


@pytest.fixture(scope="module")
def today():
    return surface()


def takes_every_call(new, old):
    """Each old parameter has its name, place and default, and each new one is optional."""
    positional = [p for p in old if p["kind"] != "KEYWORD_ONLY"]
    return (
        new[: len(positional)] == positional
        and all(p in new for p in old)
        and all(p["default"] is not None for p in new if p not in old)
    )


def test_the_comparison_of_signatures_sees_each_kind_of_break():
    a, b = ({"name": name, "kind": "POSITIONAL_OR_KEYWORD", "default": "0"} for name in "ab")
    assert takes_every_call([a, b], [a])
    for new in [], [b, a], [a | {"default": "1"}], [a, b | {"default": None}]:
        assert not takes_every_call(new, [a])


@promised("functions")
def test_a_function_takes_every_call_that_it_took(today, name, old):
    assert takes_every_call(today["functions"][name], old)


@promised("classes")
def test_a_class_has_every_member_that_it_had(today, name, old):
    for member, parameters in old.items():
        new = today["classes"][name][member]
        assert new is None if parameters is None else takes_every_call(new, parameters), member


@promised("commands")
def test_a_command_takes_every_flag_that_it_took(today, name, old):
    new = today["commands"][name]
    for spelling, was in old.items():
        now = new[spelling]
        assert (now["values"], now["default"]) == (was["values"], was["default"]), spelling
        assert now["repeats"] >= was["repeats"] and now["required"] <= was["required"], spelling
        if now["choices"]:
            assert was["choices"] and set(now["choices"]) >= set(was["choices"]), spelling
    assert not [spelling for spelling in new.keys() - old.keys() if new[spelling]["required"]]


@promised("names")
def test_every_value_format_family_and_example_is_still_known(today, name, old):
    assert set(today["names"][name]) >= set(old)


def run(*arguments, **variables):
    command, environment = [sys.executable, *arguments], os.environ | variables
    return subprocess.run(command, env=environment, capture_output=True, text=True)


def test_the_released_environment_variables_change_no_result(tmp_path):
    draw = "-m", "rectvis", "draw", str(RELEASES[0] / "b.json"), "--json"
    usual = run(*draw)
    assert json.loads(usual.stdout)["stats"]["bends"] == 1
    for variables in (
        {"RECTVIS_KERNELS": "auto", "RECTVIS_DEBUG": "1"},
        {"RECTVIS_KERNELS": "compiled"},
        {"RECTVIS_KERNELS": "python", "NUMBA_CACHE_DIR": str(tmp_path)},
    ):
        done = run(*draw, **variables)
        assert (done.returncode, done.stdout) == (0, usual.stdout), variables


def test_rectvis_debug_shows_the_traceback_of_a_fault():
    broken = (
        "import sys, rectvis.cli, rectvis.families as f; f.generate = None;"
        "sys.exit(rectvis.cli.main(['generate', 'b', '4']))"
    )
    quiet, loud = (run("-c", broken, RECTVIS_DEBUG=value) for value in ("", "1"))
    assert quiet.returncode == 70 and loud.returncode != 0
    assert "Traceback" in loud.stderr and "Traceback" not in quiet.stderr


@written("graph")
def test_a_graph_that_a_release_wrote_reads_as_it_did_there(file, graph):
    assert held(rectvis.read(file)) == graph


@pytest.mark.parametrize("folder", RELEASES, ids=lambda folder: folder.name)
def test_every_field_of_a_released_embedding_is_written_again(folder, tmp_path):
    rectvis.write(folder / "styled.json", tmp_path / "again.json")
    assert loaded(tmp_path / "again.json") == loaded(folder / "styled.json")


@written("against")
def test_a_result_that_a_release_wrote_opens_whole_and_is_verified(file, against):
    assert to_dict(from_dict(loaded(file))) == loaded(file)
    report = rectvis.verify(file, against=file.with_name(against))
    assert report, report

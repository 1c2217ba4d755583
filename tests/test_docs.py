import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import rectvis
import rectvis.api

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def text_of(page):
    return page.read_text(encoding="utf-8")


def examples(page):
    return re.findall(r"^```(sh|python)\n(.*?)^```$", text_of(page), re.M | re.S)


@pytest.mark.skipif(not shutil.which("bash"), reason="the examples are written for bash")
@pytest.mark.parametrize("page", [*filter(examples, PAGES)], ids=lambda page: page.name)
def test_the_examples_of_a_page_run_in_order(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", os.path.dirname(sys.executable), prepend=os.pathsep)
    names = {}
    for language, code in examples(page):
        if language == "python":
            exec(compile(code, page.name, "exec"), names)
        else:
            done = subprocess.run(["bash", "-eo", "pipefail", "-c", code], capture_output=True)
            assert done.returncode == 0, f"{code}\n{done.stderr.decode()}"


@pytest.mark.parametrize("module", [rectvis, rectvis.api])
def test_the_examples_in_docstrings_hold(module):
    failed, attempted = doctest.testmod(module)
    assert attempted and not failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text_of(page)):
        file = page.parent / target if target else page
        assert file.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", text_of(file).lower(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]


def test_the_readme_lists_every_page():
    links = [f"({page.relative_to(ROOT).as_posix()})" for page in PAGES[1:]]
    assert [link for link in links if link not in text_of(PAGES[0])] == []


def test_the_reference_has_every_public_name():
    reference = text_of(ROOT / "docs" / "manual" / "api.md")
    assert [name for name in rectvis.__all__ if f"`{name}" not in reference] == []


def test_the_table_of_the_paper_names_files_that_exist():
    rows = re.findall(
        r"^\|.*\|(.*`.*)\|(.*`.*)\|$", text_of(ROOT / "docs" / "internals" / "paper.md"), re.M
    )
    assert rows
    for row in rows:
        for folder, cell in zip(["src/rectvis", "tests"], row, strict=True):
            assert all((ROOT / folder / name).exists() for name in re.findall("`(.*?)`", cell)), (
                cell
            )

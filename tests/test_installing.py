"""Each way of installing gives a program that draws with the machine code that it brought along.

The builds use this environment's tools and the cache of kernels, so they need no network.
"""

import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from rectvis import draw
from rectvis.support.native import cache

ROOT = Path(__file__).parents[1]
PROJECT = ["pyproject.toml", "hatch_build.py", "README.md", "LICENSE", ".gitignore"]


def run(*command, cwd, **variables):
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(cache.folder().parent), "PYTHONPATH": ""}
    environment.pop("RECTVIS_KERNELS", None)
    environment |= {name: str(value) for name, value in variables.items()}
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clone")
    shutil.copytree(
        ROOT / "src", folder / "src", ignore=shutil.ignore_patterns("__pycache__", "built")
    )
    for name in PROJECT:
        shutil.copy(ROOT / name, folder)
    return folder


def install(source, folder, **variables):
    flags = ["--no-deps", "--no-index", "--no-build-isolation", "--no-cache-dir", "--no-compile"]
    pip = [sys.executable, "-m", "pip", "install", *flags]
    run(*pip, "--target", "site", source, cwd=folder, **variables)
    return folder / "site"


def packed(kind, clone, folder):
    run(sys.executable, "-m", "hatchling", "build", "-t", kind, "-d", folder / "dist", cwd=clone)
    return next((folder / "dist").iterdir())


def requirements(site):
    lines = next(site.glob("rectvis-*.dist-info/METADATA")).read_text().splitlines()
    return " ".join(line for line in lines if "Requires-Dist" in line and "extra ==" not in line)


def require_drawing_with_no_compiler(site):
    unused = site / "unused"
    arguments = sys.executable, "-m", "rectvis", "draw", "example:architecture"
    svg = run(*arguments, cwd=site, PYTHONPATH=site, NUMBA_CACHE_DIR=unused, CC="false")
    draw("example:architecture").save(site / "expected.svg")
    assert svg == (site / "expected.svg").read_text()
    assert not unused.exists()


@pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")
@pytest.mark.parametrize("source", ["git", "sdist", "wheel"])
def test_an_installation_needs_neither_numba_nor_llvmlite(source, clone, tmp_path):
    if source == "git":
        if not shutil.which("git"):
            pytest.skip("git is absent")
        copy = shutil.copytree(clone, tmp_path / "repository")
        git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.org"]
        for words in ("init", "add .", "commit --no-gpg-sign -m test"):
            run(*git, *words.split(), cwd=copy)
        site = install(f"git+{copy.as_uri()}", tmp_path)
    else:
        site = install(packed(source, clone, tmp_path), tmp_path)
    assert "numpy" in requirements(site)
    assert "numba" not in requirements(site) and "llvmlite" not in requirements(site)
    for absent in ("numba", "llvmlite"):
        (site / f"{absent}.py").write_text("raise ImportError")
    require_drawing_with_no_compiler(site)


def test_with_no_c_compiler_llvmlite_loads_the_kernels(clone, tmp_path):
    site = install(clone, tmp_path, CC="no-such-compiler")
    assert "llvmlite" in requirements(site)
    assert not list(site.rglob("*.so"))
    (site / "numba.py").write_text("raise ImportError")
    require_drawing_with_no_compiler(site)


def test_an_editable_install_is_built_too_and_brings_the_compiler(clone, tmp_path):
    tree = shutil.copytree(clone, tmp_path / "tree")
    site = install(f"--editable={tree}", tmp_path)
    assert "numba" in requirements(site)
    require_drawing_with_no_compiler(tree / "src")


def test_a_kernel_edited_after_installing_does_not_run_stale(clone, tmp_path):
    site = install(clone, tmp_path)
    file = site / "rectvis" / "support" / "groups.py"
    script = (
        "import numpy as np; from rectvis.support.groups import connected_groups;"
        "print(connected_groups(3, np.array([0, 1], np.int32))[1])"
    )

    def groups_after(old, new):
        file.write_text(file.read_text().replace(old, new))
        variables = {"NUMBA_CACHE_DIR": tmp_path / "cache", "PYTHONDONTWRITEBYTECODE": 1}
        count = run(sys.executable, "-c", script, cwd=site, **variables)
        return int(count), (tmp_path / "cache").exists()

    assert groups_after("@kernel", "# Only a comment.\n@kernel") == (2, False)
    assert groups_after("count += 1", "count += 5") == (10, True)


def test_the_modules_that_hold_kernels_need_only_what_the_build_has():
    script = (
        "import sys; from rectvis.support.native.build import all_kernels; all_kernels();"
        "print(*{name.partition('.')[0] for name in sys.modules} - sys.stdlib_module_names)"
    )
    imported = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    others = {name for name in imported if not name.startswith(("_", "cython", "sitecustomize"))}
    needs = tomllib.loads((ROOT / "pyproject.toml").read_text())["build-system"]["requires"]
    assert others <= {"rectvis", *(re.split("[<=>]", need)[0] for need in needs)}

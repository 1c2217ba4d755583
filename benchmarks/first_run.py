"""What a newcomer waits for: installing, and whole processes that are each the first run after it.

    python benchmarks/first_run.py DATA

Installs the checkout into a new virtual environment. Each first run has a new, empty home folder,
so that it finds no cache. The reference runs just before each diagram.
"""

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import networkx as nx

ROOT = Path(__file__).parents[1]
PAIRS_OF_RUNS = 5


def timed(command, home):
    """The seconds that a process took, and its exit status."""
    start = time.perf_counter()
    done = subprocess.run(command, cwd=home, env={"HOME": home}, capture_output=True)
    return time.perf_counter() - start, done.returncode


def install(venv, has_compiler):
    subprocess.run([sys.executable, "-m", "venv", venv], check=True)
    environment = {**os.environ, "PYTHONPATH": "", "NUMBA_CACHE_DIR": ""}
    if not has_compiler:
        environment["CC"] = "no-such-compiler"
    start = time.perf_counter()
    subprocess.run([venv / "bin/pip", "install", "--quiet", ROOT], env=environment, check=True)
    print(f"| installing | {time.perf_counter() - start:.0f} s |")


def report_size(venv):
    files = [path.lstat() for path in venv.rglob("*") if not path.is_dir()]
    on_disk = int(subprocess.check_output(["du", "-sm", venv]).split()[0])
    in_files = sum(file.st_size for file in files) / 1e6
    print(f"| the environment | {on_disk} MiB on disk; {in_files:.0f} MB in its files |")


def report_diagrams(venv, data, every):
    rows = {}
    for kind in ("dot", "mermaid"):
        rows[kind] = []
        for path in sorted((data / "diagrams" / kind).iterdir())[::every]:
            with tempfile.TemporaryDirectory() as home:
                reference, _ = timed([venv / "bin/python", "-c", "import numpy"], home)
                seconds, status = timed([venv / "bin/rectvis", "draw", path, "-o", "a.svg"], home)
            if status == 0:
                rows[kind].append((seconds, reference))
    rows["all"] = rows["dot"] + rows["mermaid"]
    for kind, times in rows.items():
        seconds, reference = map(statistics.median, zip(*times, strict=True))
        slow = statistics.quantiles((own for own, _ in times), n=10)[-1]
        print(
            f"| {len(times)} diagrams to SVG, {kind} | median {seconds:.3f} s, which is "
            f"{seconds / reference:.2f} times `import numpy`; nine in ten within {slow:.2f} s |"
        )


def report_dot(data, every):
    if dot := shutil.which("dot"):
        paths = sorted((data / "diagrams" / "dot").iterdir())[::every]
        with tempfile.TemporaryDirectory() as home:
            times = [timed([dot, "-Tsvg", path, "-o", "a.svg"], home)[0] for path in paths]
        print(f"| the DOT files by Graphviz's dot | median {statistics.median(times):.3f} s |")


def report_first_against_second(venv):
    times = []
    for _ in range(PAIRS_OF_RUNS):
        with tempfile.TemporaryDirectory() as home:
            nx.write_graphml(nx.gnm_random_graph(140, 280, seed=0), f"{home}/a.graphml")
            command = [venv / "bin/rectvis", "draw", "a.graphml", "-o", "a.svg"]
            (first, status), (second, _) = timed(command, home), timed(command, home)
        assert status == 0
        times.append((first, second))
    first, second = map(statistics.median, zip(*times, strict=True))
    print(
        f"| 140 vertices and 280 edges | {first:.2f} s the first time, {second:.2f} s the second; "
        f"ratio {first / second:.2f} |"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--every", type=int, default=1, help="take one diagram in so many")
    parser.add_argument("--no-compiler", action="store_true", help="install with no C compiler")
    parser.add_argument("--venv", type=Path, help="measure this installation instead")
    arguments = parser.parse_args()
    print("| work | figure |\n| --- | --- |")
    with tempfile.TemporaryDirectory() as scratch:
        venv = (arguments.venv or Path(scratch, "venv")).absolute()
        if not arguments.venv:
            install(venv, not arguments.no_compiler)
        report_size(venv)
        report_diagrams(venv, arguments.data.absolute(), arguments.every)
        report_dot(arguments.data.absolute(), arguments.every)
        report_first_against_second(venv)


if __name__ == "__main__":
    main()

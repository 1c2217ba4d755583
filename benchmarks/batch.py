"""Graphs a second through `rectvis batch`, as a whole process, with one worker and with several.

    python benchmarks/batch.py --graphs 1000000

The inputs are plantri's 3-connected plane graphs on 12 vertices as planar_code, and JSON Lines of
1-plane graphs on 12 vertices, with and without an RVR. The latter repeat after 2,000 lines.
"""

import argparse
import itertools
import os
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

import orjson
from agreement_cases import plantri

import rectvis
from rectvis import formats

VERTICES = 12
DISTINCT = 2000


def write_planar_code(path, graphs):
    """A graph is its number of vertices, then a list of neighbours and a zero for each."""
    command = [plantri(), "-p", str(VERTICES)]
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    with process, path.open("wb") as file:
        zeros = graphs * VERTICES
        while zeros and (block := process.stdout.read(2**16)):
            if block.count(0) >= zeros:
                block = b"\0".join([*block.split(b"\0")[:zeros], b""])
            zeros -= block.count(0)
            file.write(block)
        process.kill()


def write_json_lines(path, graphs):
    families = itertools.cycle(["delaunay", "random-1-plane"])
    lines = [
        formats.graph_bytes(rectvis.generate(next(families), VERTICES, seed), "embedding")
        for seed in range(min(graphs, DISTINCT))
    ]
    with path.open("wb") as file:
        file.writelines(itertools.islice(itertools.cycle(lines), graphs))


def run(source, output, jobs):
    """Seconds, and the peak memory of any one process in MB."""
    command = ["batch", source, "-o", output, "--overwrite", "--jobs", str(jobs)]
    started = time.perf_counter()
    process = subprocess.Popen([sys.executable, "-m", "rectvis", *command], stderr=subprocess.PIPE)
    said = process.stderr.read().decode()
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(said)
    return time.perf_counter() - started, usage.ru_maxrss / 1024


def answers(output):
    with output.open("rb") as file:
        return Counter(orjson.loads(line)["representable"] for line in file)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--graphs", type=int, default=100_000, help="in each input")
    parser.add_argument("--jobs", type=int, nargs="+", default=[1, 2], help="one run for each")
    arguments = parser.parse_args()
    if not plantri():
        parser.error("plantri is missing: pip install passagemath-plantri")
    inputs = {"plane.pc": write_planar_code, "1-plane.jsonl": write_json_lines}
    print("| input | graphs | no | jobs | seconds | graphs/s | per core | speed-up | peak MB |")
    print("| --- |" + " ---: |" * 8)
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "results.jsonl")
        for name, write in inputs.items():
            source = Path(folder, name)
            write(source, min(arguments.graphs, DISTINCT))
            run(source, output, 1)  # In a source tree, this compiles the kernels.
            write(source, arguments.graphs)
            first = None
            for jobs in arguments.jobs:
                seconds, memory = run(source, output, jobs)
                first, found = first or seconds, answers(output)
                rate = found.total() / seconds
                print(
                    f"| {name} | {found.total():,} | {found[False]:,} | {jobs} | {seconds:.1f} "
                    f"| {rate:,.0f} | {rate / jobs:,.0f} | {first / seconds:.2f} | {memory:.0f} |",
                    flush=True,
                )


if __name__ == "__main__":
    main()

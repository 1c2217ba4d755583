"""Graphs a second and core through `rectvis batch`, on all graphs of 9 vertices.

    python benchmarks/census_speed.py

Needs nauty's geng. The time is the CPU time of the command and all its workers, from start to
end. Exits with 1 if a graph gets no line, or an error.
"""

import argparse
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

import orjson

#: The command closes its workers and waits for them, so their time is in its children's.
COMMAND = [sys.executable, "-m", "rectvis", "batch", "--overwrite"]


def cpu_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--vertices", type=int, default=9)
    parser.add_argument("--jobs", type=int, default=2)
    arguments = parser.parse_args()
    geng = shutil.which("nauty-geng") or shutil.which("geng") or parser.error("geng is missing")
    with tempfile.TemporaryDirectory() as folder:
        source, output = Path(folder, "graphs.g6"), Path(folder, "results.jsonl")
        command = [*COMMAND, source, "-o", output, "--jobs", str(arguments.jobs)]
        for vertices in 7, arguments.vertices:  # In a source tree, the first compiles the kernels.
            subprocess.run([geng, "-q", str(vertices), source], check=True)
            cpu, wall = cpu_seconds(), time.perf_counter()
            subprocess.run(command, check=True, stderr=subprocess.DEVNULL)
            cpu, wall = cpu_seconds() - cpu, time.perf_counter() - wall
        with output.open("rb") as lines:
            found = Counter(orjson.loads(line)["representable"] for line in lines)
        if found.total() != source.read_bytes().count(b"\n"):
            sys.exit("some graphs have no line")
    print("| vertices | graphs | yes | undecided | jobs | seconds | CPU seconds | a CPU second |")
    print("|" + " ---: |" * 8)
    print(
        f"| {arguments.vertices} | {found.total():,} | {found[True]:,} | {found[None]:,} "
        f"| {arguments.jobs} | {wall:.0f} | {cpu:.0f} | {found.total() / cpu:,.0f} |"
    )


if __name__ == "__main__":
    main()

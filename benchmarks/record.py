"""Print a digest of the JSON and the SVG of a few hundred inputs of all kinds.

    python benchmarks/record.py DATA > before.txt

Run it before and after a change that must alter no output, and compare the two.
"""

import hashlib
import logging
import sys
import tempfile
from pathlib import Path

import rectvis

EVERY = {
    "rome/*": 12,
    "north/*": 12,
    "diagrams/dot/*": 3,
    "gd-collection/*.geg": 25,
    "gd-collection-dot/*": 20,
    "formats/*/*": 3,
}
"""One file in so many is taken."""

VARIATIONS = [
    {"relax": "polygons"},
    {"relax": "drop"},
    {"embedding": "outer"},
    {"compaction": "fast"},
    {"labels": False},
]


def cases(data):
    for pattern, every in EVERY.items():
        for path in sorted(data.glob(pattern))[::every]:
            yield str(path.relative_to(data)), path, {}
    for name in ("architecture", "k8", "sketch", "states", "witness"):
        for options in VARIATIONS:
            yield name, f"example:{name}", options
    for family, size in ("delaunay", 300), ("delaunay", 20_000), ("b", 4):
        yield f"{family} {size}", rectvis.generate(family, size), {}


def digest(graph, options, folder):
    try:
        drawing = rectvis.draw(graph, **options)
    except rectvis.RectvisError as error:
        return type(error).__name__
    files = [folder / "out.json", folder / "out.svg"]
    for file in files:
        drawing.save(file)
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()[:16]


if __name__ == "__main__":
    logging.disable()
    with tempfile.TemporaryDirectory() as folder:
        for name, graph, options in cases(Path(sys.argv[1])):
            print(name, options, digest(graph, options, Path(folder)), flush=True)

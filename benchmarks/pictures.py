"""How long it takes to measure text and to make an SVG, in CPU time, with the layout left out.

python benchmarks/pictures.py --vertices 1000000

The real diagrams are timed too if RECTVIS_DATA names the data's folder.
"""

import argparse
import itertools
import logging
import os
import statistics
import time
from pathlib import Path

import rectvis
from rectvis.model.result import Result
from rectvis.render import written
from rectvis.render.compose import compose
from rectvis.text import labels, measure


def seconds(result: Result) -> list[float]:
    """For measuring, the scene and the SVG."""
    measure.fit_of.cache_clear()
    labels._block.cache_clear()
    marks = [time.process_time()]
    measure.demands(result.graph)
    marks.append(time.process_time())
    scene = compose(result)
    marks.append(time.process_time())
    written(scene, "svg")
    marks.append(time.process_time())
    return [after - before for before, after in itertools.pairwise(marks)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--vertices", type=int, default=1_000_000)
    vertices = parser.parse_args().vertices
    logging.disable()
    print("| input | measuring | scene | SVG |\n| --- | --- | --- | --- |")
    if data := os.environ.get("RECTVIS_DATA"):
        paths = sorted(Path(data, "diagrams", "dot").iterdir())
        times = [seconds(rectvis.draw(path, compaction="fast")._result) for path in paths]
        for name, summary in ("median", statistics.median), ("slowest", max):
            cells = (f"{1000 * summary(step):.1f} ms" for step in zip(*times, strict=True))
            print(f"| a real DOT diagram, {name} | {' | '.join(cells)} |")
    graph = rectvis.generate("delaunay", vertices, seed=1)
    cells = (f"{step:.2f} s" for step in seconds(rectvis.draw(graph, compaction="fast")._result))
    print(f"| {vertices:,} boxes and {len(graph.ends):,} edges | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()

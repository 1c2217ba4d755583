"""What each heuristic of the tight drawing buys: sizes with it switched off, over the usual ones.

    python benchmarks/ablation.py DATA

Each figure is a geometric mean over Rome graphs, or over the real DOT diagrams.
"""

import argparse
import logging
import time
from contextlib import nullcontext
from pathlib import Path
from unittest.mock import patch

import numpy as np

import rectvis
from rectvis.pipeline import improving, proposing, tuning
from rectvis.shape import tuning as shape_tuning
from rectvis.shape.proposals import targets


def no_soft_separations(candidate, _axis):
    return candidate.separations[:0]


OFF = {
    "nothing": nullcontext(),
    "pendant trees": patch.object(tuning, "LEVELS", 0),
    "putting trees back anew": patch.multiple(tuning, ROUNDS=0, NODES_PER_ROUND=10**9),
    "turning taut edges": patch.object(proposing.Proposer, "relieved", lambda *_: None),
    "slimming boxes": patch.object(tuning, "SLIMMINGS", 0),
    "further fresh shapes": patch.object(tuning, "SHAPES", 1),
    "annealing fresh shapes": patch.object(shape_tuning, "FRESH_SWEEPS", 0),
    "flattening staircases": patch.object(improving, "abreast", no_soft_separations),
    "turning tall drawings": patch.object(proposing.Proposer, "on_its_side", lambda *_: None),
    "folding long drawings": patch.object(tuning, "LONG", 10**9),
    "thin hubs": patch.object(targets, "HUB_DEGREE", 10**9),
    "long faces as rings": patch.object(targets, "LONG_RING", 10**9),
}


def measures(graph, labels):
    """Area, edge length, area of the boxes, and the width of the page that holds the drawing."""
    boxes, points, first_point = rectvis.draw(graph, labels=labels).to_arrays()
    width, height = np.ptp(np.vstack([boxes.reshape(-1, 2), points]), axis=0)
    length = sum(abs(np.diff(route, axis=0)).sum() for route in np.split(points, first_point[1:]))
    box_area = (boxes[:, 2:] - boxes[:, :2]).prod(axis=1).sum()
    return width * height, max(length, 1), box_area, max(width, 1.4 * height)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", type=Path)
    parser.add_argument("--every", type=int, default=5, help="take one Rome graph in so many")
    options = parser.parse_args()
    logging.disable()
    print("| set | switched off | area | edge length | box area | page | ms a graph |")
    print("| --- | --- | ---: | ---: | ---: | ---: | ---: |")
    for name, every, labels in ("rome", options.every, False), ("diagrams/dot", 1, True):
        graphs = [rectvis.read(file) for file in sorted((options.data / name).iterdir())[::every]]
        graphs, usual = [graph for graph in graphs if graph.vertices], None
        for heuristic, switch in OFF.items():
            started = time.process_time()
            with switch:
                found = np.log([measures(graph, labels) for graph in graphs]).mean(axis=0)
            each = 1000 * (time.process_time() - started) / len(graphs)
            usual = found if usual is None else usual
            ratios = " | ".join(f"{ratio:.3f}" for ratio in np.exp(found - usual))
            print(f"| {name} | {heuristic} | {ratios} | {each:.0f} |", flush=True)


if __name__ == "__main__":
    main()

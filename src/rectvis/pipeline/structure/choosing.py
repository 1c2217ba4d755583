"""Draw a diagram a few times, and keep the drawing that looks best."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from rectvis.compact.tuning import PAGE
from rectvis.embed.structured.readout import Framework
from rectvis.embed.structured.scaffold import Scaffold
from rectvis.model.layout import Layout
from rectvis.model.options import Options
from rectvis.model.structure import Structure
from rectvis.pipeline.structure import tuning
from rectvis.support.arrays import inverse


class Draft(NamedTuple):
    framework: Framework
    layout: Layout
    honoured: Structure
    warnings: list[str]  #: of what gave way
    conceded: float  #: how much gave way, by its rank


def best_of(scaffold: Scaffold, drafts: Iterator[Iterator[Draft]], options: Options) -> Draft:
    """A draft with faults has more rivals, and with a time limit as many as there is time for."""
    started, edges = time.monotonic(), len(scaffold.ends)
    affordable = 1 if options.compaction == "fast" else tuning.DRAFT_WORK // (edges + 1)

    def scored() -> tuple[float, Draft]:
        return min(((_score(scaffold, one), one) for one in next(drafts)), key=itemgetter(0))

    least, best = scored()
    least, tried, stale = least - tuning.INPUT_ORDER_BONUS, 1, 0
    while True:
        faults = best.framework.crossings + best.framework.bends + 4 * math.ceil(best.conceded)
        if best.framework.bends > tuning.HOPELESS_BENDS and not scaffold.structure:
            return best  # The plain search takes over.
        if options.time_limit is None or not faults:
            if tried >= min(tuning.DRAFTS + faults, tuning.MOST_DRAFTS, affordable):
                return best
        elif (spent := time.monotonic() - started) >= options.time_limit or stale > tuning.PATIENCE:
            return best
        elif options.progress:
            options.progress(spent / options.time_limit, f"{best.framework.bends} bends")
        score, other = scored()
        tried, stale = tried + 1, stale + 1
        if score < least:
            best, least, stale = other, score, 0


def _score(scaffold: Scaffold, draft: Draft) -> float:
    """The lower the better. It adds up logarithms, so a weight says what a doubling is worth."""
    framework, layout = draft.framework, draft.layout
    width, height = layout.size
    corners = layout.outline_points.reshape(-1, 4, 2)
    areas = np.abs(corners[:, 2] - corners[:, 0]).prod(axis=1, dtype=np.float64)
    steps = np.diff(layout.route_points, axis=0)
    drawn = np.flatnonzero(np.diff(layout.route_start))
    first = layout.route_start[drawn]
    length = np.abs(steps).sum() - np.abs(steps[first[1:] - 1]).sum()
    x, y = steps[first].T
    direction = np.where(y == 0, 2 * (x < 0), 1 + 2 * (y < 0))
    place = inverse(framework.edges, len(scaffold.ends))[drawn]
    unwanted = framework.constraints.preference[place, direction].sum() / (len(drawn) + 1)
    faults = framework.crossings + tuning.CROSSINGS_PER_BEND * framework.bends
    return float(
        tuning.CONCESSION_WEIGHT * draft.conceded
        + 2 * math.log(1 + width + PAGE * height)
        + tuning.BOX_WEIGHT * math.log(1 + areas.sum())
        + tuning.TABLE_WEIGHT * math.log(1 + areas[list(layout.cells)].sum())
        + tuning.LENGTH_WEIGHT * math.log(1 + length)
        + tuning.DIRECTION_WEIGHT * unwanted
        + tuning.FAULT_WEIGHT * math.log(tuning.FEW_FAULTS + faults)
        + tuning.JOG_WEIGHT * layout.bend_count / (len(drawn) + 1)
        + tuning.BENT_WEIGHT * bool(framework.bends)
    )

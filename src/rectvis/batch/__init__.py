"""Check or draw any number of graphs, a JSON line for each, in input order and in flat memory.

sources -> items -> chunks -> a pool of worker processes -> outcomes -> the results file
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Any

from rectvis.batch.dispatch import dispatch
from rectvis.batch.job import Item, Job, Outcome
from rectvis.batch.ledger import Existing, Ledger
from rectvis.batch.pools import open_pool
from rectvis.batch.sources import Sources, items_of


@dataclass
class Tally:
    """How a run stands."""

    statuses: Counter[str] = field(default_factory=Counter)  #: of all lines so far
    resumed: int = 0  #: lines that were there already
    unchecked: int = 0  #: those of them that could be matched with their graphs by place only
    sources_done: int = 0


def run_batch(
    sources: Sources,
    reading: Mapping[str, Any],
    job: Job,
    output: str,
    existing: Existing,
    workers: int | str,
    on_progress: Callable[[Tally], None],
) -> Tally:
    """`workers` is a number of local processes, or the address of a Dask scheduler."""
    tally = Tally()
    items = items_of(sources, reading)
    with closing(Ledger(output, job, existing)) as ledger:
        for item, status in ledger.resume(items, reading):
            tally.statuses[status] += 1
            tally.resumed += 1
            tally.sources_done = item.source_place
            if tally.resumed % 1000 == 0:
                on_progress(tally)
        tally.unchecked = ledger.unchecked

        def record(chunk: Sequence[Item], outcomes: Sequence[Outcome]) -> None:
            ledger.append(chunk, outcomes)
            tally.statuses.update(outcome.status for outcome in outcomes)
            tally.sources_done = chunk[-1].source_place
            on_progress(tally)

        with closing(open_pool(workers, job)) as pool:
            # Old results stay until the pool and the reader have both accepted their options.
            first = list(islice(items, 1))
            ledger.start()
            dispatch(chain(first, items), pool, record)
    return tally

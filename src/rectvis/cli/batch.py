"""The command that takes many graphs."""

from __future__ import annotations

import math
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import click

from rectvis.cli.console import BAD_INPUT, STATUS, is_terminal, say, warn
from rectvis.cli.options import check_flags, draw_flags, reading_flags, split_flags

if TYPE_CHECKING:
    from rectvis.batch import Tally
    from rectvis.batch.ledger import Existing

_IN_WORDS = {
    "yes": "yes",
    "no": "no",
    "undecided": "undecided",
    "input": "bad input",
    "timeout": "timed out",
    "worker-died": "lost with a worker",
    "internal": "internal error",
}


@click.command()
@click.argument("inputs", metavar="INPUT...", nargs=-1, required=True)
@click.option(
    "-o",
    "--output",
    metavar="RESULTS.jsonl",
    default="-",
    help="Where the lines go. With none, to standard output.",
)
@click.option("--draw", "folder", metavar="FOLDER", help="Draw each graph, into this folder.")
@click.option("--to", metavar="FORMAT", help="The format of the drawings.  [default: svg]")
@click.option(
    "-j",
    "--jobs",
    type=click.IntRange(min=1),
    metavar="N",
    help="Worker processes on this machine.  [default: one for each core]",
)
@click.option("--scheduler", metavar="ADDRESS", help="Run on the Dask cluster at this address.")
@click.option(
    "--timeout",
    type=click.FloatRange(0, math.inf, min_open=True, max_open=True),
    metavar="SECONDS",
    help="Give up on a graph after this long, and write an error line for it.",
)
@click.option("--resume", is_flag=True, help="Carry on after the last whole line of the results.")
@click.option("--overwrite", is_flag=True, help="Replace results that exist already.")
@draw_flags
@check_flags
@reading_flags
def batch(
    inputs: tuple[str, ...],
    output: str,
    folder: str | None,
    to: str | None,
    jobs: int | None,
    scheduler: str | None,
    timeout: float | None,
    resume: bool,
    overwrite: bool,
    **flags: Any,
) -> int:
    """Check or draw many graphs, and write a JSON line for each, in input order.

    Each INPUT is a file, a folder, or - for a stream such as that of geng or plantri.

    Exit status: 0 every graph has a result, be it yes, no or undecided; 2 some input was bad;
    3 a time-out or a dead worker left some graph without a result.
    """
    for clash, message in (
        (resume and overwrite, "--resume and --overwrite exclude each other"),
        (jobs and scheduler, "--jobs and --scheduler exclude each other"),
        (to and folder is None, "--to is the format of drawings, so it needs --draw FOLDER"),
        (timeout and math.isnan(timeout), "--timeout must be a number of seconds"),
        (folder == "", "--draw needs the name of a folder"),
    ):
        if clash:
            raise click.UsageError(message)

    from rectvis.api.outputs import PROOF_FORMATS, RESULT_FORMATS, result_format
    from rectvis.batch import run_batch
    from rectvis.batch.job import Job
    from rectvis.batch.ledger import is_plain_file
    from rectvis.batch.sources import find_sources
    from rectvis.model.wording import counted, listing

    reading, options = split_flags(flags)
    format = result_format("", to or "svg")
    if format in PROOF_FORMATS:
        raise click.UsageError(f"--to is the format of drawings, and {format} holds none")
    job = Job(options, timeout, folder, RESULT_FORMATS[format][0], is_plain_file(output))
    existing: Existing = "resume" if resume else "overwrite" if overwrite else "refuse"
    sources = find_sources(inputs, output, job, any_file=bool(reading["format"]), resuming=resume)
    if skipped := sources.skipped:
        files = counted(len(skipped), "file")
        warn([f"passed over {files} of no known format: {listing(skipped, 3)}"])
    started, workers = time.monotonic(), scheduler or jobs or _cores()
    with _progress_bar(len(sources.paths), output) as on_progress:
        tally = run_batch(sources, reading, job, output, existing, workers, on_progress)
    if tally.unchecked:
        lines = counted(tally.unchecked, "line")
        warn([
            f"kept {lines} of rectvis 0.1 without checking that the graph's text is unchanged; "
            "if the inputs or the options differ from that run's, start afresh with --overwrite"
        ])  # fmt: skip
    say(_summary(tally, time.monotonic() - started))
    if tally.statuses["input"]:
        return BAD_INPUT
    return STATUS[True if set(tally.statuses) <= {"yes", "no", "undecided"} else None]


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def _counts(tally: Tally) -> str:
    from rectvis.model.wording import counted

    statuses = tally.statuses
    parts = [f"{statuses[key]:,} {words}" for key, words in _IN_WORDS.items() if statuses[key]]
    return ": ".join(filter(None, [counted(statuses.total(), "graph"), ", ".join(parts)]))


def _summary(tally: Tally, seconds: float) -> str:
    rate = (tally.statuses.total() - tally.resumed) / seconds
    if tally.resumed and not rate:
        return f"{_counts(tally)}. All were done already."
    before = f"{tally.resumed:,} were done already; the rest took" if tally.resumed else "Took"
    return f"{_counts(tally)}. {before} {seconds:,.1f} s, {rate:,.{int(rate < 10)}f} a second."


@contextmanager
def _progress_bar(sources: int, output: str) -> Iterator[Callable[[Tally], None]]:
    """On a terminal only. Graphs cannot be counted ahead, so the bar goes by sources."""
    if not is_terminal(sys.stderr) or (output == "-" and is_terminal(sys.stdout)):
        yield lambda _: None
        return
    from rich import console, progress

    columns = progress.BarColumn(), progress.TimeElapsedColumn(), "{task.description}"
    terminal = console.Console(stderr=True)
    with progress.Progress(
        *columns, console=terminal, transient=True, redirect_stdout=False
    ) as bar:
        task = bar.add_task("", total=sources if sources > 1 else None)
        yield lambda now: bar.update(task, completed=now.sources_done, description=_counts(now))

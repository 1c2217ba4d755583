"""From the files, folders and streams that were named to one item for each graph."""

from __future__ import annotations

import os
import pickle
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from typing import Any, NamedTuple

from rectvis import formats
from rectvis.api.inputs import located
from rectvis.api.outputs import require_not_input
from rectvis.batch import old_digest
from rectvis.batch.digest import input_checksum, reading_text
from rectvis.batch.job import Item, Job
from rectvis.batch.ledger import starts_like_results
from rectvis.model.errors import InputError, OptionError, RectvisError


class Sources(NamedTuple):
    paths: list[str]
    skipped: list[str]  #: files in folders that do not look like graphs


def find_sources(
    inputs: Sequence[str], output: str, job: Job, *, any_file: bool, resuming: bool
) -> Sources:
    """List folders in name order, and refuse a run whose outputs would replace an input.

    With `any_file`, a folder's files are read whatever their names and first bytes.
    """
    if inputs.count("-") > 1:
        raise OptionError("standard input can be read only once")
    sources = Sources([], [])
    is_old = resuming and old_digest.began_run(output)
    looks_readable = old_digest.looked_readable if is_old else formats.looks_readable
    for given in inputs:
        if given != "-" and not os.path.exists(located(given)):
            raise InputError(f"{given} does not exist")
        if not os.path.isdir(given):
            sources.paths.append(given)
            continue
        before = len(sources.paths)
        for path in _files_under(given):
            if (resuming and job.may_write(path)) or _holds_results(path, output):
                continue
            readable = any_file or looks_readable(path)
            (sources.paths if readable else sources.skipped).append(path)
        if len(sources.paths) == before:
            raise InputError(f"{given} holds no file of a known format; --from names one")
    for path in sources.paths:
        require_not_input(output, 0 if path == "-" else path)
        if job.folder and job.may_write(path):
            raise OptionError(f"a drawing could replace the input {path}; --draw somewhere else")
    return sources


def _files_under(folder: str) -> Iterator[str]:
    """Hidden files and folders are passed over, and so are links to folders."""

    def refuse(error: OSError) -> None:
        raise InputError(f"cannot list {error.filename}: {error.strerror}")

    for parent, folders, names in os.walk(folder, onerror=refuse):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        paths = (os.path.join(parent, name) for name in sorted(names) if not name.startswith("."))
        yield from filter(os.path.isfile, paths)


def _holds_results(path: str, output: str) -> bool:
    """Whether a file in an input folder is this run's own results file."""
    if output == "-" or not (os.path.exists(output) and os.path.samefile(path, output)):
        return False
    with open(path, "rb") as file:
        return starts_like_results(file.read(64))


def items_of(sources: Sources, reading: Mapping[str, Any]) -> Iterator[Item]:
    lines, flags = count(1), reading_text(reading)
    for place, path in enumerate(sources.paths):
        for number, record in enumerate(_records(path, reading), 1):
            pickled = pickle.dumps(record, protocol=5)
            yield Item(next(lines), place, path, number, pickled, input_checksum(record, flags))


def _records(path: str, reading: Mapping[str, Any]) -> Iterator[formats.RawGraph | str]:
    """A fault that leaves the rest of a source unreadable costs one line."""
    try:
        record = None
        for record in formats.records(located(path), **reading):
            yield record
        # A generator may rightly find nothing, but an empty file is more likely an accident.
        if record is None and path != "-":
            yield f"{path} holds no graph"
    except OptionError:
        raise
    except RectvisError as error:
        yield str(error)

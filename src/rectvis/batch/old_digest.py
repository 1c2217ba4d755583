"""Recognise the lines that release 0.1 wrote, so that its half-finished runs can be resumed.

Its digest hashed the `repr` of its options and a pickle of its record of the graph. Both are
rebuilt here from frozen copies of its classes and names, which must never follow the live ones.
"""

from __future__ import annotations

import os
import pickle
import re
from collections.abc import Mapping
from dataclasses import replace
from enum import Enum, auto
from hashlib import blake2b
from typing import Any, NamedTuple

from rectvis.batch.job import BAD_INPUT, Item, Job
from rectvis.model.options import Options

OLD_DIGEST = re.compile(r"[0-9a-f]{12}")

_OPTIONS = (
    "embedding", "relax", "engine", "compaction", "labels", "seed", "time_limit", "progress",
)  # fmt: skip
_FORMATS = (
    "graph6", "planar_code", "json", "graphml", "dot", "embedding", "geg", "node-link", "gml",
    "gexf", "edgelist", "csv", "sparse6",
)  # fmt: skip

_EXTENSIONS = (
    ".json", ".jsonl", ".ndjson", ".geg", ".dot", ".gv", ".xdot", ".graphml", ".graphmlz", ".gml",
    ".gexf", ".edgelist", ".edges", ".el", ".csv", ".tsv", ".g6", ".graph6", ".d6", ".s6",
    ".sparse6", ".pc", ".plc", ".planar_code",
)  # fmt: skip

#: A document in which one of these occurs twice was parsed first, and its graphs were hashed.
_OPENINGS = rb"(?i)graph\b(?!\s*\[)", rb"<(?:[^\s:<>/]+:)?graph[\s/>]", rb"graph\s*[\[#]"

#: A pickle names the module of each class. The name of this one is as long, so nothing else moves.
_MODULE = b"rectvis.formats.dispatch"


class TableOptions(NamedTuple):
    delimiter: str | None
    header: bool | None


class Record(NamedTuple):
    name: str
    format: str
    content: bytes
    table: TableOptions


class Likeness(Enum):
    EXACT = auto()
    #: The digest is of what the release's reader made of the text, which cannot be had again.
    #: The line agrees with the run in all that it states.
    PLAUSIBLE = auto()
    NONE = auto()


def began_run(results: str) -> bool:
    """Whether the release wrote the first line of this file."""
    if not (os.path.isfile(results) and os.access(results, os.R_OK)):
        return False
    with open(results, "rb") as file:
        return re.search(rb',"digest":"[0-9a-f]{12}",', file.readline(2**16)) is not None


def looked_readable(path: str) -> bool:
    """Whether the release took this file from a folder. Its run must go on with the same files."""
    return path.lower().removesuffix(".gz").endswith(_EXTENSIONS)


def match(line: Mapping[str, Any], item: Item, job: Job, reading: Mapping[str, Any]) -> Likeness:
    """Whether a line with an `OLD_DIGEST` is for this item, under these options."""
    known = {name: getattr(job.options, name) for name in _OPTIONS}
    if replace(Options(), **known) != job.options:
        return Likeness.NONE
    arguments = ", ".join(f"{name}={value!r}" for name, value in known.items())
    settings = f"(Options({arguments}), {job.drawings!r})".encode()

    def is_digest_of(value: Record | str) -> bool:
        pickled = pickle.dumps(value, protocol=5).replace(__name__.encode(), _MODULE, 1)
        return bool(blake2b(settings + pickled, digest_size=6).hexdigest() == line["digest"])

    record = pickle.loads(item.pickled)
    if line.get("cause") == BAD_INPUT and is_digest_of(line["error"]):  # A fault in a whole file.
        return Likeness.EXACT if isinstance(record, str) else Likeness.PLAUSIBLE
    if isinstance(record, str):
        return Likeness.NONE
    if isinstance(text := record.content, bytes):
        table = TableOptions(reading.get("delimiter"), reading.get("header"))
        formats = [record.format] if reading.get("format") else _FORMATS
        if any(is_digest_of(Record(record.name, format, text, table)) for format in formats):
            return Likeness.EXACT
        if not any(len(re.findall(opening, text)) > 1 for opening in _OPENINGS):
            return Likeness.NONE
    return Likeness.PLAUSIBLE if _agrees(line, job) else Likeness.NONE


def _agrees(line: Mapping[str, Any], job: Job) -> bool:
    if "error" in line:
        return True
    asked = job.options.embedding
    if line.get("embedding") not in (("keep", "search") if asked == "auto" else (asked,)):
        return False
    if "drawing" not in line:
        return job.folder is None or (job.options.relax == "none" and not line["representable"])
    relaxed_as_asked = line.get("relaxed") in (None, "bends", job.options.relax)
    return job.may_write(line["drawing"]) and relaxed_as_asked

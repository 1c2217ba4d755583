"""What is done with one graph, and the line that comes of it."""

from __future__ import annotations

import os
import pickle
import re
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from rectvis import pipeline
from rectvis.api.outputs import result_format
from rectvis.api.results import ANSWERS, Drawing
from rectvis.batch.digest import line_digest, settings_text
from rectvis.formats.result import dump, to_dict
from rectvis.model.errors import RectvisError
from rectvis.model.options import Options

BAD_INPUT, TIMEOUT, WORKER_DIED, INTERNAL = "input", "timeout", "worker-died", "internal"

LINE_START = b'{"source":'


class Item(NamedTuple):
    """One graph, not yet parsed."""

    line: int  #: of the results, from 1
    source_place: int  #: how many sources come before its own
    source: str
    number: int  #: within its source, from 1
    pickled: bytes  #: its `formats.RawGraph`, or the message of the error that ended its source
    checksum: bytes = b""  #: of its text, and of the flags that say how to read it


class Outcome(NamedTuple):
    status: str  #: one of `ANSWERS`, or the cause of an error
    text: bytes  #: the line, with its line feed
    picture: bytes | None = None
    proof: tuple[str, bytes] | None = None  #: the name and text of a file to go beside the results


@dataclass(frozen=True)
class Job:
    """What a run does with every graph."""

    options: Options
    timeout: float | None = None
    folder: str | None = None  #: where drawings go; None to check only
    extension: str = ".svg"
    detaches_proofs: bool = False  #: whether the results are in a folder, where large proofs can go

    def digest(self, item: Item) -> str:
        """Changes with the graph's text and with whatever bears on its result."""
        return line_digest(self._settings, item.checksum)

    @cached_property
    def _settings(self) -> bytes:
        return settings_text(self.options, self.drawings)

    @cached_property
    def _check_options(self) -> Options:
        """With no picture to make, any RVR will do."""
        return replace(self.options, first_found=True)

    @property
    def drawings(self) -> tuple[str, str] | None:
        """The folder and the extension of the pictures."""
        return (os.path.normpath(self.folder), self.extension) if self.folder else None

    def picture_path(self, item: Item) -> str:
        """The line's number keeps names distinct, and in input order."""
        assert self.folder is not None
        stem = "stdin" if item.source == "-" else os.path.basename(item.source).split(".")[0]
        stem = re.sub(r"[^\w-]+", "_", stem)[:50]
        return os.path.join(self.folder, f"{item.line:07d}-{stem}{self.extension}")

    def may_write(self, path: str) -> bool:
        """Whether a drawing of this run could have this path."""
        folder, name = os.path.split(os.path.realpath(path))
        return (
            self.folder is not None
            and re.fullmatch(rf"\d{{7,}}-[\w-]*{re.escape(self.extension)}", name) is not None
            and folder == os.path.realpath(self.folder)
        )

    def run(self, item: Item) -> Outcome:
        """Whatever goes wrong costs this graph's line alone."""
        try:
            return self._solve(item)
        except RectvisError as error:
            return self.failed(item, BAD_INPUT, str(error))
        except MemoryError:
            return self.failed(item, WORKER_DIED, "the worker ran out of memory")
        except Exception as error:
            return self.failed(item, INTERNAL, f"internal error, {error!r}. Please report it")

    def failed(self, item: Item, cause: str, message: str) -> Outcome:
        return Outcome(cause, self._line(item, {"error": message, "cause": cause}))

    def _solve(self, item: Item) -> Outcome:
        record = pickle.loads(item.pickled)
        if isinstance(record, str):
            return self.failed(item, BAD_INPUT, record)
        if self.folder is None:
            result = pipeline.check(record.parse(), self._check_options)
        else:
            result = pipeline.draw(record.parse(), self.options)
        stored, proof = result, None
        if result.witness and result.witness.proof and self.detaches_proofs:
            from rectvis.formats.result.proof import detach_proof

            stored, proof = detach_proof(result)
        fields, picture = to_dict(stored), None
        if result.layout:
            fields["drawing"] = path = self.picture_path(item)
            picture = Drawing(result, self.options)._bytes(result_format(path, None))
        return Outcome(ANSWERS[result.representable], self._line(item, fields), picture, proof)

    def _line(self, item: Item, fields: dict[str, Any]) -> bytes:
        place = {"source": item.source, "number": item.number, "digest": self.digest(item)}
        return dump(place | fields) + b"\n"

"""The results file. Its whole lines are the only record of what is done, so a kill loses none."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, BinaryIO, Literal

import orjson

from rectvis.api.results import ANSWERS
from rectvis.batch.job import LINE_START, Item, Job, Outcome
from rectvis.batch.old_digest import OLD_DIGEST, Likeness, match
from rectvis.formats.files import write_output
from rectvis.formats.result import dump
from rectvis.model.errors import OptionError

Existing = Literal["refuse", "resume", "overwrite"]


def starts_like_results(text: bytes) -> bool:
    """True also of a line that was cut short, or left as zeros by a power cut."""
    return LINE_START.startswith(text.rstrip(b"\0")[: len(LINE_START)])


def is_plain_file(path: str) -> bool:
    """Whether the results go into a file, and not into a stream."""
    return path != "-" and (os.path.isfile(path) or not os.path.exists(path))


class Ledger:
    """Nothing in the file changes before `start`."""

    def __init__(self, path: str, job: Job, existing: Existing) -> None:
        self._path, self._job, self._existing = path, job, existing
        self._kept = 0  # bytes
        self.unchecked = 0  #: resumed lines whose digests could not be worked out again
        with self._plain_errors():
            is_file = is_plain_file(path)
            if existing == "resume" and not is_file:
                raise OptionError("--resume needs the results in a file, named with -o")
            if path == "-" and sys.stdout is None:
                raise OptionError("cannot write standard output: it is closed")
            self._is_file = is_file
            self._file: BinaryIO = (
                open(sys.stdout.fileno(), "wb", buffering=0, closefd=False)  # noqa: SIM115
                if path == "-"
                else open(path, "ab", buffering=0)  # noqa: SIM115
            )
        try:
            if is_file:
                self._claim()
        except OptionError:
            self.close()
            raise

    def _claim(self) -> None:
        if sys.platform != "win32":
            import fcntl

            try:
                fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise OptionError(f"another run is writing to {self._path}") from None
            except OSError:
                pass  # Some network file systems have no locks.
        if self._existing == "refuse" and os.path.getsize(self._path):
            raise OptionError(
                f"{self._path} exists already; --resume carries on with it, --overwrite replaces it"
            )

    def resume(
        self, items: Iterator[Item], reading: Mapping[str, Any]
    ) -> Iterator[tuple[Item, str]]:
        """Take from `items` those that have a line already, and give each with its status."""
        if self._existing != "resume":
            return
        with self._plain_errors(), open(self._path, "rb") as file:
            for number, text in enumerate(file, 1):
                if not text.endswith(b"\n") and starts_like_results(text):
                    return
                item = next(items, None)
                status = self._status(text, number, item, reading)
                assert item is not None
                self._kept += len(text)
                yield item, status

    def _status(
        self, text: bytes, number: int, item: Item | None, reading: Mapping[str, Any]
    ) -> str:
        def refusal(reason: str) -> OptionError:
            return OptionError(
                f"cannot resume: line {number:,} of {self._path} {reason}. "
                "Repeat the first command with --resume added, or start afresh with --overwrite"
            )

        try:
            line = orjson.loads(text)
            place, digest = (line["source"], line["number"]), line["digest"]
            status = str(line["cause"]) if "error" in line else ANSWERS[line["representable"]]
        except (orjson.JSONDecodeError, KeyError, TypeError):
            raise refusal("is not a line of rectvis batch") from None
        was = f"is for graph {place[1]} of {place[0]}"
        if item is None:
            raise refusal(f"{was}, but the inputs now end before that")
        if dump(place) != dump((item.source, item.number)):
            raise refusal(f"{was}, but the inputs now have graph {item.number} of {item.source}")
        if digest != self._job.digest(item):
            is_old = OLD_DIGEST.fullmatch(str(digest))
            found = match(line, item, self._job, reading) if is_old else Likeness.NONE
            if found is Likeness.NONE:
                raise refusal(f"{was}, but that graph or the options have changed")
            self.unchecked += found is Likeness.PLAUSIBLE
        return status

    def start(self) -> None:
        with self._plain_errors():
            if self._job.folder is not None:
                os.makedirs(self._job.folder, exist_ok=True)
            if self._is_file:
                self._file.truncate(self._kept)

    def append(self, items: Sequence[Item], outcomes: Sequence[Outcome]) -> None:
        """A drawing or a proof is in place before the line that names it."""
        for item, outcome in zip(items, outcomes, strict=True):
            if outcome.picture is not None:
                write_output(self._job.picture_path(item), outcome.picture)
            if outcome.proof is not None:
                name, drat = outcome.proof
                write_output(os.path.join(os.path.dirname(self._path), name), drat)
        text = memoryview(b"".join(outcome.text for outcome in outcomes))
        with self._plain_errors():
            while text:
                text = text[self._file.write(text) :]

    def close(self) -> None:
        self._file.close()

    @contextmanager
    def _plain_errors(self) -> Iterator[None]:
        try:
            yield
        except BrokenPipeError:
            raise
        except OSError as error:
            path = error.filename or self._path
            raise OptionError(f"cannot write to {path}: {error.strerror}") from error

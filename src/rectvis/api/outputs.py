"""Which format an output has, and where it may go."""

from __future__ import annotations

import os
from contextlib import suppress

from rectvis.formats.files import Path, write_output
from rectvis.model.errors import OptionError
from rectvis.model.graph import Graph
from rectvis.render import FORMATS

RESULT_FORMATS = {"json": (".json",), **FORMATS}


def format_of_extension(path: Path) -> str | None:
    extension = os.path.splitext(path)[1].lower()
    return next((name for name in RESULT_FORMATS if extension in RESULT_FORMATS[name]), None)


def result_format(path: Path, format: str | None) -> str:
    """The named format, or else that of the extension."""
    if found := format_of_extension(f"file.{format}" if format else path):
        return found
    known = ", ".join(RESULT_FORMATS)
    if format:
        raise OptionError(f"{format!r} is no output format; use one of {known}")
    raise OptionError(
        f"the extension of {os.fspath(path)} names no output format; use one of {known}, "
        "as the extension or with --to (format= in Python)"
    )


def require_not_input(path: Path, file: Path | int | None) -> None:
    """`file` is the input's path, or its descriptor."""
    if file is None or path == "-" or not os.path.isfile(path):
        return
    with suppress(OSError):
        if os.path.samestat(os.stat(path), os.stat(file)):
            raise OptionError(f"{os.fspath(path)} is the input; choose another output name")


def store(graph: Graph, path: Path, data: bytes) -> None:
    require_not_input(path, graph.file)
    write_output(path, data)

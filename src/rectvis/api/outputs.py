"""Which format an output has, and where it may go."""

from __future__ import annotations

import os
from contextlib import suppress

from rectvis.formats.files import Path, is_stream, write_output
from rectvis.model.errors import OptionError
from rectvis.model.graph import Graph
from rectvis.model.result import Result
from rectvis.render import FORMATS

PROOF_FORMATS = {"dimacs": (".cnf", ".dimacs"), "drat": (".drat",)}
RESULT_FORMATS = {"json": (".json",), **FORMATS, **PROOF_FORMATS}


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


def store_json(result: Result, path: Path) -> None:
    """A large proof goes into a file beside the result, unless that goes into a stream."""
    from rectvis.formats.result import json_parts

    require_not_input(path, result.graph.file)
    if result.witness and os.fspath(path) != "-" and not is_stream(path):
        from rectvis.formats.result.proof import detach_proof

        result, proof = detach_proof(result)
        if proof:
            store(result.graph, os.path.join(os.path.dirname(path), proof.name), proof.drat)
    write_output(path, json_parts(result))


def proof_bytes(result: Result, format: str) -> bytes:
    """The proof of a no, or the formula that it refutes."""
    from rectvis.formats.result.proof import dimacs

    proof = result.witness and result.witness.proof
    if not (proof and proof.drat):
        raise OptionError(
            f"this result has no proof to save as {format}: only a no that the solver of "
            "--embedding exact found has one, and only with --proof"
        )
    return proof.drat if format == "drat" else dimacs(result)

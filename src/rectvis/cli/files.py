"""The inputs and outputs of the commands."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from rectvis.cli.console import past_closed_pipe, printable, warn
from rectvis.model.errors import OptionError, RectvisError

if TYPE_CHECKING:
    from rectvis.api.results import Drawing, Verdict
    from rectvis.model.graph import Graph
    from rectvis.model.options import Options


def read_input(source: str, reading: dict[str, Any]) -> Graph:
    from rectvis.api.inputs import only_graph_in

    return only_graph_in(source, **reading)


def print_line(text: str) -> None:
    from rectvis.formats.files import write_output

    with past_closed_pipe():
        write_output("-", f"{printable(text)}\n".encode())


def save(result: Drawing | Verdict, targets: list[tuple[str, str]]) -> None:
    from rectvis.api.outputs import PROOF_FORMATS

    for path, format in targets:
        try:
            with past_closed_pipe():
                result.save(path, format)
        except OptionError as error:
            if format not in PROOF_FORMATS:
                raise
            warn([f"{path} is not written: {error}"])  # The exit status stays the verdict.


def check_output(source: str, output: str) -> None:
    """Before the work, which may be long."""
    from rectvis.api.outputs import require_not_input

    require_not_input(output, 0 if source == "-" else source)
    if not os.path.exists(os.path.dirname(output) or "."):
        raise RectvisError(f"cannot write {output}: its folder does not exist")


def targets_of(
    source: str, outputs: Sequence[str], to: str | None, as_json: bool, options: Options
) -> list[tuple[str, str]]:
    """Each output with its format, checked before any work is done."""
    from rectvis.api.outputs import PROOF_FORMATS, format_of_extension, result_format

    targets = [("-", "json")] * as_json
    for path in outputs:
        check_output(source, path)
        if path == "-":
            format: str | None = to or ("json" if as_json else "svg")
        else:
            # Among several outputs, --to is meant for those whose extensions tell nothing.
            format = None if len(outputs) > 1 and format_of_extension(path) else to
        targets.append((path, result_format(path, format)))
    targets = list(dict.fromkeys(targets))
    if sum(path == "-" for path, _ in targets) > 1:
        raise OptionError("standard output can take only one format")
    has_proof = options.proof and options.embedding == "exact"
    if not has_proof and any(format in PROOF_FORMATS for _, format in targets):
        raise OptionError("a proof or its formula needs --embedding exact and --proof")
    return targets

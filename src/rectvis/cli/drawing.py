"""What `rectvis draw` does. It needs no Click, so that its plainest use can start without."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from rectvis.cli.console import STATUS, progress_bar, say, warn
from rectvis.cli.files import read_input, save, targets_of
from rectvis.model.options import Options


def draw_file(
    source: str,
    outputs: Sequence[str],
    reading: dict[str, Any],
    options: Options,
    to: str | None = None,
    as_json: bool = False,
    style: str = "boxes",
) -> int:
    from rectvis.api.outputs import PROOF_FORMATS
    from rectvis.api.results import NotRepresentable, drawing_of

    targets = targets_of(source, outputs or (() if as_json else ("-",)), to, as_json, options)
    graph = read_input(source, reading)
    needs_rvr = style == "rac" and options.relax in ("bends", "polygons")
    if needs_rvr:
        options = replace(options, relax="none")
    try:
        with progress_bar() as progress:
            drawing = drawing_of(graph, replace(options, progress=progress))
    except NotRepresentable as refusal:
        warn(warning for warning in refusal.verdict.warnings if warning not in str(refusal))
        say(str(refusal))
        if needs_rvr:
            say("A RAC drawing is made from a straight one; --relax drop leaves edges out for it.")
        of_verdict = [t for t in targets if t == ("-", "json") or t[1] in PROOF_FORMATS]
        save(refusal.verdict, of_verdict)
        return STATUS[refusal.verdict.representable]
    warn(drawing.warnings)
    if not drawing.verdict:
        say(str(drawing))
    if style == "rac":
        drawing = drawing.to_rac()
    save(drawing, targets)
    return 0

"""The commands that take one graph."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import click

from rectvis.cli.console import STATUS, past_closed_pipe, printable, progress_bar, say, warn
from rectvis.cli.options import F, check_flags, draw_flags, reading_flags, seed_flag, split_flags
from rectvis.model.errors import OptionError, RectvisError

if TYPE_CHECKING:
    from rectvis.api.results import Drawing, Verdict
    from rectvis.model.graph import Graph
    from rectvis.model.options import Options

input_argument = click.argument("source", metavar="INPUT")
to_flag = click.option(
    "--to", metavar="FORMAT", help="The output's format, where no extension tells."
)
json_flag = click.option(
    "--json", "as_json", is_flag=True, help="Print the result as JSON on standard output."
)


def outputs_flag(help: str) -> Callable[[F], F]:
    return click.option("-o", "--output", "outputs", metavar="FILE", multiple=True, help=help)


@click.command()
@input_argument
@outputs_flag(
    "May be repeated. The extension picks the format: svg, png, pdf, html, tex, tikz, ipe, dot, "
    "graphml or json; with --proof, drat or cnf. With none, SVG goes to standard output."
)
@to_flag
@json_flag
@draw_flags
@click.option(
    "--style",
    type=click.Choice(["boxes", "rac"]),
    default="boxes",
    show_default=True,
    help="rac draws vertices as points, with two bends an edge at most and right-angle crossings.",
)
@check_flags
@reading_flags
def draw(
    source: str, outputs: tuple[str, ...], to: str | None, as_json: bool, style: str, **flags: Any
) -> int:
    """Draw a graph, with no bends wherever that is possible.

    INPUT is a file, - for standard input, or a bundled example such as example:architecture.
    """
    from rectvis.api.outputs import PROOF_FORMATS
    from rectvis.api.results import NotRepresentable, drawing_of

    reading, options = split_flags(flags)
    targets = _targets(source, outputs or (() if as_json else ("-",)), to, as_json, options)
    graph = _read(source, reading)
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
        _save(refusal.verdict, of_verdict)
        return STATUS[refusal.verdict.representable]
    warn(drawing.warnings)
    if not drawing.verdict:
        say(str(drawing))
    if style == "rac":
        drawing = drawing.to_rac()
    _save(drawing, targets)
    return 0


@click.command()
@input_argument
@outputs_flag(
    "A picture of the input with the witness marked, or the verdict as .json. With --proof, the "
    "proof as .drat or its formula as .cnf."
)
@to_flag
@json_flag
@check_flags
@reading_flags
def check(
    source: str, outputs: tuple[str, ...], to: str | None, as_json: bool, **flags: Any
) -> int:
    """Say whether a graph has a straight drawing, and if not, why."""
    from rectvis import pipeline
    from rectvis.api.results import ANSWERS, Verdict

    reading, options = split_flags(flags)
    targets = _targets(source, outputs or (("-",) if to else ()), to, as_json, options)
    graph = _read(source, reading)
    with progress_bar() as progress:
        verdict = Verdict(pipeline.check(graph, replace(options, progress=progress)), options)
    warn(verdict.warnings)
    _save(verdict, targets)
    if all(path != "-" for path, _ in targets):
        _print(f"{ANSWERS[verdict.representable]}: {verdict}")
    return STATUS[verdict.representable]


@click.command()
@click.argument("result", metavar="RESULT.json")
@click.option("--against", metavar="INPUT", help="Also check that it is a result for this input.")
@reading_flags
def verify(result: str, against: str | None, **reading: Any) -> int:
    """Check a drawing or a witness, with none of the code that made it."""
    from rectvis import api

    if result == against == "-":
        raise click.UsageError("only one of RESULT.json and --against can be standard input")
    report = api.verify(result, None if against is None else _read(against, reading))
    _print(str(report))
    return STATUS[bool(report)]


@click.command()
@input_argument
@click.option("-o", "--output", metavar="STEPS.html", default="-", help="Where the page goes.")
@seed_flag
@reading_flags
def explain(source: str, output: str, **flags: Any) -> int:
    """Write a page that steps through the linear algorithm on a small 1-plane graph."""
    from rectvis.api.outputs import format_of_extension, store
    from rectvis.embed.choose import searched, with_embedding
    from rectvis.render.explain import explain_page, require_small

    reading, options = split_flags(flags)
    _check_output(source, output)
    if format_of_extension(output) not in (None, "html"):
        raise click.UsageError(f"explain writes a web page, so {output} should end in .html")
    graph = with_embedding(_read(source, reading))
    warn(graph.warnings)
    if graph.embedding is None:
        require_small(graph)
        graph = replace(graph, embedding=searched(graph, options))
    store(graph, output, explain_page(graph))
    return 0


class _ListsFamilies(click.Command):
    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        from rectvis.families import FAMILIES

        with formatter.section("Families"):
            formatter.write_dl(list(FAMILIES.items()))


@click.command(cls=_ListsFamilies)
@click.argument("family")
@click.argument("n", type=int)
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    default="-",
    help="The extension picks the format. With none, the embedding is printed as JSON.",
)
@to_flag
@seed_flag
def generate(family: str, n: int, output: str, to: str | None, seed: int) -> int:
    """Make an embedded graph of size N from a named family."""
    from rectvis import api

    api.write(api.generate(family, n, seed), output, to)
    return 0


def _read(source: str, reading: dict[str, Any]) -> Graph:
    from rectvis.api.inputs import only_graph_in

    return only_graph_in(source, **reading)


def _print(text: str) -> None:
    from rectvis.formats.files import write_output

    with past_closed_pipe():
        write_output("-", f"{printable(text)}\n".encode())


def _save(result: Drawing | Verdict, targets: list[tuple[str, str]]) -> None:
    from rectvis.api.outputs import PROOF_FORMATS

    for path, format in targets:
        try:
            with past_closed_pipe():
                result.save(path, format)
        except OptionError as error:
            if format not in PROOF_FORMATS:
                raise
            warn([f"{path} is not written: {error}"])  # The exit status stays the verdict.


def _check_output(source: str, output: str) -> None:
    """Before the work, which may be long."""
    from rectvis.api.outputs import require_not_input

    require_not_input(output, 0 if source == "-" else source)
    if not os.path.exists(os.path.dirname(output) or "."):
        raise RectvisError(f"cannot write {output}: its folder does not exist")


def _targets(
    source: str, outputs: Sequence[str], to: str | None, as_json: bool, options: Options
) -> list[tuple[str, str]]:
    """Each output with its format, checked before any work is done."""
    from rectvis.api.outputs import PROOF_FORMATS, format_of_extension, result_format

    targets = [("-", "json")] * as_json
    for path in outputs:
        _check_output(source, path)
        if path == "-":
            format: str | None = to or ("json" if as_json else "svg")
        else:
            # Among several outputs, --to is meant for those whose extensions tell nothing.
            format = None if len(outputs) > 1 and format_of_extension(path) else to
        targets.append((path, result_format(path, format)))
    targets = list(dict.fromkeys(targets))
    if sum(path == "-" for path, _ in targets) > 1:
        raise click.UsageError("standard output can take only one format")
    has_proof = options.proof and options.embedding == "exact"
    if not has_proof and any(format in PROOF_FORMATS for _, format in targets):
        raise click.UsageError("a proof or its formula needs --embedding exact and --proof")
    return targets

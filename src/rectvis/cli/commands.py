"""The commands that take one graph."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import click

from rectvis.cli.console import STATUS, progress_bar, warn
from rectvis.cli.drawing import draw_file
from rectvis.cli.files import check_output, print_line, read_input, save, targets_of
from rectvis.cli.options import F, check_flags, draw_flags, reading_flags, seed_flag, split_flags

if TYPE_CHECKING:
    pass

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
    "graphml, cmapx or json; with --proof, drat or cnf. With none, SVG goes to standard output."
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
    return draw_file(source, outputs, *split_flags(flags), to, as_json, style)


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
    targets = targets_of(source, outputs or (("-",) if to else ()), to, as_json, options)
    graph = read_input(source, reading)
    with progress_bar() as progress:
        verdict = Verdict(pipeline.check(graph, replace(options, progress=progress)), options)
    warn(verdict.warnings)
    save(verdict, targets)
    if all(path != "-" for path, _ in targets):
        print_line(f"{ANSWERS[verdict.representable]}: {verdict}")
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
    report = api.verify(result, None if against is None else read_input(against, reading))
    print_line(str(report))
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
    check_output(source, output)
    if format_of_extension(output) not in (None, "html"):
        raise click.UsageError(f"explain writes a web page, so {output} should end in .html")
    graph = with_embedding(read_input(source, reading))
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

"""Flags that several commands share."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

import click

from rectvis.model.options import CHOICES, Options

F = TypeVar("F", bound=Callable[..., Any])

_READING = ("format", "encoding", "delimiter", "header")


def _all_of(*flags: Callable[[Any], Any]) -> Callable[[F], F]:
    def decorate(command: F) -> F:
        for flag in reversed(flags):
            command = flag(command)
        return command

    return decorate


def _choice(name: str, help: str) -> Callable[[F], F]:
    kind = click.Choice(CHOICES[name])
    return click.option(
        f"--{name}", type=kind, default=getattr(Options, name), show_default=True, help=help
    )


reading_flags = _all_of(
    click.option(
        "--from",
        "format",
        metavar="FORMAT",
        help="The input's format, where its name and content do not tell.",
    ),
    click.option("--encoding", metavar="NAME", help="The input's text encoding, such as cp1252."),
    click.option("--delimiter", metavar="CHAR", help="What parts the columns of an edge list."),
    click.option(
        "--header/--no-header", default=None, help="Whether an edge list starts with column names."
    ),
)

seed_flag = click.option(
    "--seed", type=int, default=0, show_default=True, help="The same seed gives the same result."
)

check_flags = _all_of(
    _choice(
        "embedding",
        "keep the input's; keep all but the outer face; reroute a 1-plane input; search for any; "
        "exact decides. auto keeps one if there is one, else searches.",
    ),
    _choice("engine", "linear takes simple 1-plane input only, flow any."),
    _choice("compaction", "fast takes linear time, tight looks better."),
    click.option(
        "--labels/--no-labels",
        default=True,
        help="Show text and grow boxes to hold it.  [default: labels]",
    ),
    seed_flag,
    click.option(
        "--time-limit", type=float, metavar="SECONDS", help="How long search and exact may take."
    ),
    click.option(
        "--crossings-per-edge",
        type=int,
        metavar="K",
        help="For search and exact: the most crossings on one edge.",
    ),
    click.option("--proof", is_flag=True, help="A no from exact carries a proof for verify."),
)

draw_flags = _all_of(
    _choice(
        "relax",
        "Where there is no straight drawing: bend edges, use polygons, drop edges, or stop.",
    ),
    _choice(
        "direction",
        "Where arrows point. auto is as the input says, or else rather down; with none they have "
        "no bearing on the layout.",
    ),
    click.option(
        "--structure/--no-structure",
        default=True,
        help="Honour the input's clusters, rows, order, ports and direction.  [default: structure]",
    ),
)


def split_flags(flags: dict[str, Any]) -> tuple[dict[str, Any], Options]:
    """The values of `reading_flags` as arguments of a reader, and the others as options."""
    reading = {name: flags[name] for name in _READING}
    return reading, Options(**{name: flags[name] for name in flags if name not in _READING})

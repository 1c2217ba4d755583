"""The `rectvis` command as Click knows it."""

from __future__ import annotations

from collections.abc import Sequence

import click

from rectvis import __version__
from rectvis.cli.batch import batch
from rectvis.cli.commands import check, draw, explain, generate, verify
from rectvis.cli.console import BAD_INPUT, INTERRUPTED, say


@click.group(
    commands=[draw, check, verify, explain, generate, batch],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="rectvis")
def rectvis() -> None:
    """Draw graphs as rectangles joined by straight horizontal and vertical lines.

    \b
    Try: rectvis draw example:architecture -o architecture.svg
    Exit status: 0 yes, drawn or verified; 1 no; 2 bad input or usage; 3 undecided.
    """


def parse_and_run(arguments: Sequence[str] | None) -> int:
    try:
        return rectvis.main(arguments, "rectvis", standalone_mode=False) or 0
    except click.ClickException as error:
        error.show()
        return BAD_INPUT
    except click.Abort:
        say("rectvis: interrupted")
        return INTERRUPTED
    except SystemExit as stop:
        if stop.code != 1:
            raise
        return 0  # This is how Click ends at a closed pipe: the reader has had enough.

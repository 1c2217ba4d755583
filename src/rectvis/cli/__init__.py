"""The `rectvis` command. Its modules import the library only once a command runs."""

from __future__ import annotations

import atexit
import gc
import os
from collections.abc import Sequence

import click

from rectvis import __version__
from rectvis.cli.batch import batch
from rectvis.cli.commands import check, draw, explain, generate, verify
from rectvis.cli.console import BAD_INPUT, INTERNAL_ERROR, INTERRUPTED, say, show_log
from rectvis.model.errors import RectvisError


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


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command. No failure may end in status 1, which is a verdict."""
    if arguments is None:
        _trim_overheads()
    try:
        with show_log():
            return rectvis.main(arguments, "rectvis", standalone_mode=False) or 0
    except click.ClickException as error:
        error.show()
        return BAD_INPUT
    except RectvisError as error:
        say(f"rectvis: {error}")
        return BAD_INPUT
    except click.Abort:
        say("rectvis: interrupted")
        return INTERRUPTED
    except SystemExit as stop:
        if stop.code != 1:
            raise
        return 0  # This is how Click ends at a closed pipe: the reader has had enough.
    except MemoryError:
        say("rectvis: out of memory; docs/manual/limits.md says what size needs how much")
        return BAD_INPUT
    except Exception as error:
        if os.environ.get("RECTVIS_DEBUG"):
            raise
        say(f"rectvis: internal error, {error!r}. Please report it; RECTVIS_DEBUG=1 shows where.")
        return INTERNAL_ERROR


def _trim_overheads() -> None:
    """For a process that is the command and nothing else. Small work is a sixth quicker so."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Idle ones spin while NumPy loads.
    atexit.register(gc.freeze)  # The last collection would only free what the system takes back.

"""The `rectvis` command. Its modules import the library only once a command runs."""

from __future__ import annotations

import os
from collections.abc import Sequence

from rectvis.cli.process import run


def command() -> None:
    run(main)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command. No failure may end in status 1, which is a verdict."""
    import click  # Not above: `rectvis-dot` is in this package too, and starts without it.

    from rectvis.cli.console import BAD_INPUT, INTERNAL_ERROR, INTERRUPTED, say, show_log
    from rectvis.cli.group import rectvis
    from rectvis.model.errors import RectvisError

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

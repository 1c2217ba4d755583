"""The `rectvis` command. Its modules import the library only once a command runs."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence

from rectvis.cli.process import run


def command() -> None:
    run(main)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command. No failure may end in status 1, which is a verdict."""
    from rectvis.cli.console import BAD_INPUT, INTERNAL_ERROR, INTERRUPTED, say, show_log
    from rectvis.model.errors import RectvisError

    try:
        with show_log():
            return _dispatch(arguments)
    except RectvisError as error:
        say(f"rectvis: {error}")
        return BAD_INPUT
    except KeyboardInterrupt:
        say("\nrectvis: interrupted")
        return INTERRUPTED
    except MemoryError:
        say("rectvis: out of memory; docs/manual/limits.md says what size needs how much")
        return BAD_INPUT
    except Exception as error:
        if os.environ.get("RECTVIS_DEBUG"):
            raise
        say(f"rectvis: internal error, {error!r}. Please report it; RECTVIS_DEBUG=1 shows where.")
        return INTERNAL_ERROR


def _dispatch(arguments: Sequence[str] | None) -> int:
    """Importing Click takes as long as drawing a diagram, so `draw IN -o OUT` does without."""
    match sys.argv[1:] if arguments is None else arguments:
        case ["draw", source, *outputs] if _is_plain(source, outputs):
            from rectvis.cli.drawing import draw_file
            from rectvis.model.options import Options

            return draw_file(source, outputs[1::2], {}, Options())
    from rectvis.cli.group import parse_and_run

    return parse_and_run(arguments)


def _is_plain(source: str, outputs: list[str]) -> bool:
    files = [source, *outputs[1::2]]
    return (
        outputs[::2] == ["-o"] * (len(files) - 1)
        and all(file == "-" or not file.startswith("-") for file in files)
        and os.name != "nt"  # There Click expands `~` and wildcards, as no shell has.
    )

"""The `rectvis-dot` command, for programs that call Graphviz's `dot`.

It has dot's flags and exit statuses, and imports the library only once there is a graph to draw.
"""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence

from rectvis import __version__
from rectvis.cli.console import INTERNAL_ERROR, INTERRUPTED, past_closed_pipe, say
from rectvis.cli.dot.arguments import USAGE, parse_arguments
from rectvis.cli.process import run
from rectvis.model.errors import RectvisError

#: Callers look for these words and a number, which is the release whose flags are followed.
_VERSION = f"rectvis-dot - compatible with graphviz version 2.43.0 (rectvis {__version__})"


def command() -> None:
    """As a process of its own."""
    run(main)


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        request = parse_arguments(sys.argv[1:] if arguments is None else arguments)
        if request.wants_version:
            say(_VERSION)
            return 0
        with past_closed_pipe():
            if request.wants_usage:
                print(USAGE, flush=True)
                return 0
            from rectvis.cli.dot.drawing import draw_all

            return draw_all(request)
        return 0
    except RectvisError as error:
        say(f"Error: {error}")
        return 1
    except KeyboardInterrupt:
        return INTERRUPTED
    except MemoryError:
        say("Error: out of memory")
        return 1
    except Exception as error:
        if os.environ.get("RECTVIS_DEBUG"):
            raise
        say(f"Error: internal error, {error!r}. Please report it; RECTVIS_DEBUG=1 shows where.")
        return INTERNAL_ERROR

import shlex
import sys
from pathlib import Path

import pytest

import rectvis


@pytest.fixture(scope="session")
def rectvis_dot(tmp_path_factory):
    """The command, under the name `dot` in a folder of its own. It needs no environment."""
    path = tmp_path_factory.mktemp("bin") / "dot"
    source, python = map(shlex.quote, (str(Path(rectvis.__file__).parents[1]), sys.executable))
    path.write_text(f'#!/bin/sh\nPYTHONPATH={source} exec {python} -m rectvis.cli.dot "$@"\n')
    path.chmod(0o755)
    return path

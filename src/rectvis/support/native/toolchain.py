"""The C compiler that Python was built with, or the one that `CC` names."""

from __future__ import annotations

import os
import shlex
import subprocess
import sys
import sysconfig
from pathlib import Path

import numpy as np

CALL_SOURCE = Path(__file__).with_name("call.c")


class ToolchainError(Exception):
    """There is no working C compiler, or Python's headers are missing."""


def build_caller(output: Path) -> None:
    folders = sysconfig.get_path("include"), sysconfig.get_path("platinclude"), np.get_include()
    _run(["-O2", "-fPIC", *(f"-I{folder}" for folder in folders), str(CALL_SOURCE)], output)


def link(objects: list[Path], output: Path) -> None:
    _run([*map(str, objects), "-lm"], output)


def _run(arguments: list[str], output: Path) -> None:
    named = os.environ.get("CC")
    ours = sysconfig.get_config_var("CC")
    shared = (
        ["-bundle", "-undefined", "dynamic_lookup"] if sys.platform == "darwin" else ["-shared"]
    )
    fault = "Python names no C compiler"
    for compiler in [named] if named else [ours, "cc"] if ours else []:
        command = [*shlex.split(compiler), *shared, *arguments, "-o", str(output)]
        try:
            done = subprocess.run(command, capture_output=True, text=True, errors="replace")
        except OSError as error:
            fault = str(error)
            continue
        if done.returncode == 0 and output.exists():
            return
        fault = done.stderr.strip() or f"{compiler} made no {output.name}"
    raise ToolchainError(fault)

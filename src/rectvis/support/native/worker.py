"""A process that compiles kernels on request, so that no other has to import Numba."""

from __future__ import annotations

import gc
import importlib
import importlib.util
import json
import os
import subprocess
import sys
from pathlib import Path
from types import ModuleType

from rectvis.support.kernel import BODIES, Function
from rectvis.support.native.digest import symbol_of


class Worker:
    """It ends when this object or process does."""

    def __init__(self) -> None:
        # The digest knows of no other setting of Numba's, so none may change the code.
        variables = {
            name: value
            for name, value in os.environ.items()
            if not name.startswith("NUMBA_") or name == "NUMBA_BOUNDSCHECK"
        }
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**variables, "PYTHONPATH": os.pathsep.join(sys.path), "PYTHONHASHSEED": "0"},
            text=True,
        )

    def compile(self, function: Function, symbol: str, output: Path) -> None:
        assert self._process.stdin and self._process.stdout
        source = function.__module__, function.__code__.co_filename, function.__name__
        print(json.dumps([*source, symbol, str(output)]), file=self._process.stdin, flush=True)
        fault = json.loads(self._process.stdout.readline() or '"the compiler stopped"')
        if fault:
            raise RuntimeError(f"cannot compile the kernel {source[0]}.{source[2]}: {fault}")

    def close(self) -> None:
        self._process.kill()
        self._process.communicate()


def serve() -> None:
    """Answer each line of standard input with one that holds the fault, if any."""
    answers, sys.stdout = sys.stdout, sys.stderr
    gc.set_threshold(200_000, 50, 50)  # Numba makes millions of objects, and keeps most.
    for request in sys.stdin:
        try:
            _compile(*json.loads(request))
            fault = ""
        except Exception as error:
            fault = f"{type(error).__name__}: {error}"
        print(json.dumps(fault), file=answers, flush=True)
    os._exit(0)


def _compile(module: str, path: str, name: str, symbol: str, output: str) -> None:
    if not importlib.util.find_spec("numba"):
        raise ImportError("a new or edited kernel needs Numba: pip install -e the source tree")
    from rectvis.support.native.compiler import object_code

    function = BODIES[getattr(_module(module, path), name)]
    if module != "__main__" and symbol_of(function) != symbol:
        raise RuntimeError("it has changed since it was imported, or a constant of it has")
    Path(output).write_bytes(object_code(function, symbol))


def _module(name: str, path: str) -> ModuleType:
    if name.startswith("rectvis."):
        return importlib.import_module(name)
    name = name.strip("_")  # A script must not run as the main module again.
    if name not in sys.modules:
        spec = importlib.util.spec_from_file_location(name, path)
        assert spec and spec.loader
        sys.modules[name] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(sys.modules[name])
    return sys.modules[name]

"""Compile all kernels, on all cores. `python -m rectvis.support.native.build` fills the cache."""

from __future__ import annotations

import importlib
import itertools
import marshal
import os
import queue
import re
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from rectvis.support.kernel import BODIES, Function
from rectvis.support.native import CALLER, LIBRARY, MANIFEST, checksum, name_of, tools_checksums
from rectvis.support.native.cache import folder, object_file
from rectvis.support.native.digest import symbol_of
from rectvis.support.native.signature import signature_of
from rectvis.support.native.toolchain import ToolchainError, build_caller, link
from rectvis.support.native.worker import Worker

_PACKAGE = Path(__file__).parents[2]
_MOST_WORKERS = 4
"""Each repeats the compiling of what kernels share, and takes half a gigabyte."""


def build(output: Path, cache: Path) -> bool:
    """Write the folder `BUILT` as `output`. Says whether a C compiler linked it."""
    symbols = {function: symbol_of(function) for function in all_kernels()}
    checksums = {
        name: checksum(module.__file__ or "")
        for name, module in sys.modules.items()
        if name.startswith("rectvis.") and not name.startswith(f"{__package__}.")
    }
    kernels = {name_of(f): (symbol, signature_of(f)) for f, symbol in symbols.items()}
    objects = _compile(symbols, cache)
    shutil.rmtree(output, ignore_errors=True)
    output.mkdir(parents=True)
    is_linked = _link(objects, output)
    (output / MANIFEST).write_bytes(marshal.dumps((tools_checksums(), (checksums, kernels))))
    return is_linked


def _link(objects: list[Path], output: Path) -> bool:
    try:
        build_caller(output / CALLER)
        link(objects, output / LIBRARY)
    except ToolchainError as error:
        print(f"No C compiler works, so llvmlite will load the kernels: {error}", file=sys.stderr)
        for path in objects:
            shutil.copy(path, output)
        return False
    return True


def all_kernels() -> list[Function]:
    """Imports only the modules that hold some, so the build needs no other dependency."""
    for path in sorted(_PACKAGE.rglob("*.py")):
        if re.search(rb"^@kernel\b", path.read_bytes(), re.MULTILINE):
            parts = path.relative_to(_PACKAGE.parent).with_suffix("").parts
            importlib.import_module(".".join(parts).removesuffix(".__init__"))
    bodies = (body for name, body in BODIES.items() if name is not body)
    return sorted((body for body in bodies if body.__module__.startswith("rectvis.")), key=name_of)


def _compile(symbols: dict[Function, str], cache: Path) -> list[Path]:
    """The kernels of a module go to one worker, since they often share helpers."""
    modules: queue.SimpleQueue[list[Function]] = queue.SimpleQueue()
    for _, group in itertools.groupby(symbols, lambda function: function.__module__):
        modules.put(list(group))
    faults = []

    def work(worker: Worker) -> None:
        try:
            while True:
                for function in modules.get_nowait():
                    try:
                        object_file(function, symbols[function], cache, lambda: worker)
                    except RuntimeError as fault:
                        faults.append(str(fault))
        except queue.Empty:
            worker.close()

    workers = [Worker() for _ in range(min(os.cpu_count() or 1, _MOST_WORKERS))]
    with ThreadPoolExecutor(len(workers)) as pool:
        list(pool.map(work, workers))
    if faults:
        raise RuntimeError("\n\n".join(faults))
    return sorted({cache / f"{symbol}.o" for symbol in symbols.values()})


if __name__ == "__main__":
    _compile({function: symbol_of(function) for function in all_kernels()}, folder())

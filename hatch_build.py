"""Hatchling's hook, which compiles the kernels. docs/internals/kernels.md has the whole."""

import os
import sys
import tempfile
from pathlib import Path

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CompileKernels(BuildHookInterface):
    def initialize(self, version, build_data):
        sources = os.path.join(self.root, "src")
        sys.dont_write_bytecode = True
        sys.path.insert(0, sources)
        from rectvis.support.native import BUILT
        from rectvis.support.native.build import build
        from rectvis.support.native.cache import folder

        self.scratch = tempfile.TemporaryDirectory(prefix="rectvis-build-")
        cache = folder() if os.environ.get("NUMBA_CACHE_DIR") else Path(self.scratch.name)
        if version == "editable":
            output = Path(BUILT)
            needs = self.metadata.build.requires  # Edited kernels need the compiler again.
            build_data["dependencies"] += [need for need in needs if need.startswith("numba")]
        else:
            output = Path(self.scratch.name, "built")
            build_data["force_include"][str(output)] = os.path.relpath(BUILT, sources)
            build_data.update(pure_python=False, infer_tag=True)
        if not build(output, cache):
            build_data["dependencies"].append("llvmlite>=0.50")

    def finalize(self, version, build_data, artifact_path):
        self.scratch.cleanup()

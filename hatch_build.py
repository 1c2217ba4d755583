"""Hatchling's hook: compile the kernels into the wheel. docs/internals/kernels.md has the whole."""

import os
import sys
import tempfile
from pathlib import Path

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CompileKernels(BuildHookInterface):
    def initialize(self, version, build_data):
        self.scratch = tempfile.TemporaryDirectory(prefix="rectvis-build-")
        if version == "editable":  # It compiles each kernel when it is first called.
            requirements = self.metadata.build.requires
            build_data["dependencies"] += [r for r in requirements if r.startswith("numba")]
            return

        sys.dont_write_bytecode = True
        sys.path.insert(0, os.path.join(self.root, "src"))
        from rectvis.support.native.build import build
        from rectvis.support.native.cache import folder

        built = Path(self.scratch.name, "built")
        built.mkdir()
        cache = folder() if os.environ.get("NUMBA_CACHE_DIR") else built.parent
        if not build(built, cache):
            build_data["dependencies"].append("llvmlite>=0.50")
        build_data["force_include"][str(built)] = "rectvis/support/native/built"
        build_data.update(pure_python=False, infer_tag=True)

    def finalize(self, version, build_data, artifact_path):
        self.scratch.cleanup()

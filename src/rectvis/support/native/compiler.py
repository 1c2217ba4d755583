"""Compile a kernel to an object file. Only this and entry.py know Numba.

Numba turns each function into LLVM code. We link the code of a kernel and its callees, and optimise
it once; Numba would do so again for every caller, and make machine code each time. This changes
Numba for the whole process, so it runs in a worker. It also ties us to one release of Numba.
"""

from __future__ import annotations

from functools import cache
from pathlib import Path
from typing import Any

import numba
from llvmlite import binding as llvm
from numba.core import callconv, codegen, ir, lowering
from numba.core.runtime import rtsys
from numba.core.runtime.context import NRTContext
from numba.extending import overload

from rectvis.support.kernel import BODIES, Function
from rectvis.support.native.entry import entry_point, type_of
from rectvis.support.native.signature import annotations_of, form_of

_NUMBAS_RUNTIME = ("NRT_", "numba_", "Py", "_Py")
_BORROWING = {
    *("getattr", "getitem", "static_getitem", "build_tuple", "cast", "phi"),
    *("getiter", "iternext", "pair_first", "exhaust_iter"),
}
"""The operations of Numba's intermediate code whose results only point into their operands."""

_declared: set[Function] = set()


def object_code(function: Function, symbol: str) -> bytes:
    """For any processor of this architecture. It needs only the C library."""
    _adapt_numba()
    for name in BODIES.keys() - _declared:
        overload(name, strict=False)(_always(BODIES[name]))
        _declared.add(name)
    arguments, result = annotations_of(function)
    compiler = numba.njit(no_cpython_wrapper=True, no_cfunc_wrapper=True)(function)
    compiler.compile(tuple(map(type_of, arguments)))
    (compiled,) = compiler.overloads.values()

    module = llvm.parse_assembly(str(entry_point(symbol, compiled, form_of(result))))
    memory = llvm.parse_assembly(Path(__file__).with_name("memory.ll").read_text())
    memory.triple, memory.data_layout = module.triple, module.data_layout
    module.link_in(memory)
    libraries = [compiled.library]
    for library in libraries:  # It grows as callees are met.
        module.link_in(library._final_module, preserve=True)
        for callee in library._linking_libraries:
            if callee not in libraries and callee is not rtsys.library:
                libraries.append(callee)
    return _optimised(module, symbol)


def _always(body: Function) -> Function:
    return lambda *arguments, **keywords: body


def _optimised(module: Any, symbol: str) -> bytes:
    for value in (*module.functions, *module.global_variables):
        if not value.is_declaration and value.name != symbol:
            value.linkage = "internal"
    target = llvm.Target.from_triple(llvm.get_process_triple())
    machine = target.create_target_machine(opt=3, reloc="pic", codemodel="small", jit=True)
    tuning = llvm.create_pipeline_tuning_options(speed_level=3)
    tuning.loop_vectorization = True
    builder = llvm.create_pass_builder(machine, tuning)
    builder.getModulePassManager().run(module, builder)
    for value in (*module.functions, *module.global_variables):
        if value.is_declaration and value.name.startswith(_NUMBAS_RUNTIME):
            raise TypeError(f"it needs {value.name} from Numba's run-time library")
    return machine.emit_object(module)


@cache
def _adapt_numba() -> None:
    # Keep the LLVM code of each function as it is generated, and make no machine code.
    library = codegen.JITCodeLibrary
    library._optimize_functions = codegen.JITCPUCodegen.set_env = lambda *_: None
    library.finalize = lambda self: setattr(self, "_finalized", True)
    library.get_pointer_to_function = lambda *_: 0

    # To build a message from values, an exception would call Python.
    convention = callconv.CPUCallConv
    convention.return_dynamic_user_exc = lambda self, builder, kind, *_, **place: (
        self.return_user_exc(builder, kind, **place)
    )

    # Counting references to each array in a tuple, at each use, takes longer than most loops.
    borrowers: set[str] = set()
    begin, count = lowering.Lower.pre_lower, NRTContext._call_incref_decref

    def pre_lower(self: Any) -> None:
        if _only_borrows(self):
            borrowers.add(self.builder.function.name)
        begin(self)

    def count_unless_borrowed(self: Any, builder: Any, *rest: Any) -> None:
        if builder.function.name not in borrowers:
            count(self, builder, *rest)

    lowering.Lower.pre_lower, NRTContext._call_incref_decref = pre_lower, count_unless_borrowed


def _only_borrows(function: Any) -> bool:
    """Whether one of our functions neither makes, stores nor returns an array or a list."""

    def is_counted(kind: Any) -> bool:
        models = function.context.data_model_manager
        return any(models[part].has_nrt_meminfo() for part in models[kind].traverse_types())

    def makes_or_stores(step: Any) -> bool:
        if isinstance(step, ir.SetItem | ir.StaticSetItem):
            parts = [part for part in step.list_vars() if part.name != step.target.name]
            return any(is_counted(function.typeof(p.name)) for p in (*parts, step.value))
        if not isinstance(step, ir.Assign) or not isinstance(step.value, ir.Expr):
            return False
        if step.value.op == "getitem" and is_counted(function.typeof(step.value.index.name)):
            return True
        return step.value.op not in _BORROWING and is_counted(function.typeof(step.target.name))

    kinds = function.fndesc.typemap.values()
    return (
        function.func_ir.func_id.func in BODIES.values()
        and not is_counted(function.fndesc.restype)
        and not any(isinstance(kind, numba.types.List | numba.types.Set) for kind in kinds)
        and not any(makes_or_stores(s) for block in function.blocks.values() for s in block.body)
    )

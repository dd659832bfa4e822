"""The program that turns kernels into machine code, which needs neither numba nor Python to run.

numba would optimise each function, and again within each of its callers. Here it only translates,
and LLVM optimises a whole kernel once. That takes a setting of the whole process, so `supply.py`
starts this as a process of its own.
"""

import gc
from collections.abc import Callable
from functools import cache
from math import prod
from pkgutil import resolve_name
from typing import Any

from llvmlite import binding as llvm
from numba import njit, types
from numba.core import cgutils
from numba.core.codegen import JITCodeLibrary
from numba.core.cpu import CPUContext
from numba.extending import lower_builtin, type_callable

from revtool.runtime import native
from revtool.runtime.child import serve
from revtool.runtime.intrinsics import count_ones, scratch
from revtool.runtime.numba_types import allow_calls, signature

_OPTIONS = {
    "error_model": "numpy",  # no test for a division by zero
    "_nrt": False,  # no counting of references, and so no allocation
    "no_rewrites": True,  # which are for array expressions
    "no_cpython_wrapper": True,
    "no_cfunc_wrapper": True,
}


def machine_code(function: Callable[..., Any]) -> bytes:
    """An object file in which the kernel has the name that `native.py` looks for."""
    (result,) = _translated(function).overloads.values()
    module = llvm.parse_assembly(result.library.get_llvm_str())
    for each in (*module.functions, *module.global_variables):
        if not each.is_declaration:
            each.linkage = "internal"
    entry = module.get_function(result.fndesc.llvm_func_name)
    entry.name, entry.linkage = native.ENTRY, "external"
    if len(list(entry.arguments)) != len(native.parameters(function)):
        raise RuntimeError("this release of numba passes arguments in another way")
    machine = native.this_machine()
    tuning = llvm.create_pipeline_tuning_options(speed_level=2)
    tuning.loop_unrolling = tuning.loop_interleaving = False  # most loops here are short
    builder = llvm.create_pass_builder(machine, tuning)
    builder.getModulePassManager().run(module, builder)
    if missing := [x.name for x in module.functions if x.is_declaration and "llvm." not in x.name]:
        raise RuntimeError(f"a kernel cannot call {missing[0]}")
    return bytes(machine.emit_object(module))


@cache
def _translated(function: Callable[..., Any]) -> Any:
    return njit([signature(function)], **_OPTIONS)(function)


def _count_ones(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.ctpop(context.cast(builder, values[0], signature.args[0], types.int64))


def _scratch_type(rows: Any, columns: Any = None) -> Any:
    shape = [rows] if columns is None else [rows, columns]
    is_constant = all(isinstance(each, types.IntegerLiteral) for each in shape)
    return types.Array(types.int64, len(shape), "C") if is_constant else None


def _scratch(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    shape = [each.literal_value for each in signature.args]
    data = cgutils.alloca_once(builder, context.get_value_type(types.int64), size=prod(shape))
    array = context.make_array(signature.return_type)(context, builder)
    strides = [8 * prod(shape[i + 1 :]) for i in range(len(shape))]
    lengths, steps = ([cgutils.intp_t(n) for n in each] for each in (shape, strides))
    context.populate_array(array, data=data, shape=lengths, strides=steps, itemsize=8, meminfo=None)
    return array._getvalue()


allow_calls(_translated)
type_callable(count_ones)(lambda _: lambda word: types.int64)
lower_builtin(count_ones, types.Integer)(_count_ones)
type_callable(scratch)(lambda _: _scratch_type)
lower_builtin(scratch, types.VarArg(types.IntegerLiteral))(_scratch)


def _skip_machine_code() -> None:
    """numba's own is never run. Under a release with other names, this only saves no time."""

    def finished(context: Any, library: Any, *_: Any) -> Any:
        library.finalize()
        return [].append  # numba needs a built-in function to know it by

    CPUContext.get_executable = finished
    JITCodeLibrary._optimize_final_module = JITCodeLibrary._finalize_specific = lambda _: None


if __name__ == "__main__":
    _skip_machine_code()
    gc.set_threshold(1_000_000)  # numba makes a great many objects, and this process is short
    serve(lambda name: machine_code(resolve_name(name).function))

"""The quick loader: call a kernel's machine code, in a twentieth of the time of loading numba.

The call follows numba's own convention: a place for the result, one for an exception, and then each
argument field by field.
"""

import ctypes
import threading
from collections.abc import Callable
from functools import cache
from inspect import get_annotations
from typing import Annotated, Any, get_args, get_origin

from llvmlite import binding as llvm

from revtool.runtime import supply
from revtool.runtime.declarations import parameter_types

ENTRY = "kernel"

_NUMBERS = {int: ctypes.c_int64, float: ctypes.c_double, bool: ctypes.c_bool}
_LOCK = threading.Lock()
_engines: list[Any] = []  # each owns the memory of one kernel


def this_machine() -> Any:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    placing = "static" if target.name.startswith("x86") else "default"  # as numba does
    return target.create_target_machine(*_processor(), reloc=placing, jit=True)


def parameters(function: Callable[..., Any]) -> list[Any]:
    """The C types of the machine code's arguments."""
    return [ctypes.c_void_p] * 2 + [x for kind in parameter_types(function) for x in _c_types(kind)]


@cache
def loaded(function: Callable[..., Any], tools: str) -> Callable[..., Any]:
    """`tools` names the versions of the compiler. Code from any others is not used."""
    machine = " ".join([tools, llvm.get_process_triple(), *_processor()])
    code = supply.machine_code(function, machine)
    with _LOCK:
        _engines.append(
            engine := llvm.create_mcjit_compiler(llvm.parse_assembly(""), this_machine())
        )
        engine.add_object_file(llvm.ObjectFileRef.from_data(code))
        engine.finalize_object()
        address = engine.get_function_address(ENTRY)
    if not address:
        raise RuntimeError(f"the machine code of {function.__name__} has no entry")
    entry = ctypes.CFUNCTYPE(ctypes.c_int32, *parameters(function))(address)
    spreaders = [_spreader(kind) for kind in parameter_types(function)]
    gives_result = get_annotations(function)["return"] is not None

    def call(*arguments: Any) -> int | None:
        fields = [
            x for spread, each in zip(spreaders, arguments, strict=True) for x in spread(each)
        ]
        result, exception = ctypes.c_int64(), ctypes.c_void_p()
        if entry(ctypes.byref(result), ctypes.byref(exception), *fields) not in (0, -2):
            raise RuntimeError(f"the kernel {function.__name__} raised an exception")
        return result.value if gives_result else None

    return call


@cache
def _processor() -> tuple[str, str]:
    try:
        return llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot list them on every system
        return llvm.get_host_cpu_name(), ""


def _c_types(kind: Any) -> list[Any]:
    if get_origin(kind) is Annotated:
        return [ctypes.c_ssize_t] * (5 + 2 * get_args(kind)[1].dimensions)
    return [_NUMBERS[each] for each in get_args(kind) or [kind]]


def _spreader(kind: Any) -> Callable[[Any], tuple[Any, ...]]:
    if get_origin(kind) is not Annotated:
        return tuple if get_origin(kind) is tuple else lambda number: (number,)
    return lambda x: (0, 0, x.size, x.itemsize, x.ctypes.data, *x.shape, *x.strides)

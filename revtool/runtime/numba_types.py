"""Tell numba the types of a kernel, from its annotations."""

from collections.abc import Callable
from typing import Annotated, Any, get_args, get_origin

from numba import typeof, types
from numba.extending import typeof_impl

from revtool.runtime.declarations import Declared, parameter_types

_NUMBERS = {int: types.int64, float: types.float64, bool: types.boolean}


def signature(function: Callable[..., Any]) -> tuple[Any, ...]:
    return tuple(map(_type, parameter_types(function)))


def allow_calls(compiled: Callable[[Callable[..., Any]], Any]) -> None:
    """Let one kernel call another, in the form that this function gives it."""
    typeof_impl.register(Declared)(lambda callee, _: typeof(compiled(callee.function)))


def _type(annotation: Any) -> Any:
    if get_origin(annotation) is Annotated:
        dtype, dimensions = get_args(annotation)[1]
        return types.Array(
            types.boolean if dtype == "bool" else getattr(types, dtype), dimensions, "C"
        )
    if get_origin(annotation) is tuple:
        return types.Tuple([_type(each) for each in get_args(annotation)])
    return _NUMBERS[annotation]

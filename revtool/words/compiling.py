"""From an annotated Python function to a `Function`, which is checked against Python itself."""

import inspect
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from types import FunctionType
from typing import Any

from revtool.analysis.equivalence import miter
from revtool.model import signature as types
from revtool.model.bits import mask_where
from revtool.model.errors import InputError, LimitError, RevtoolError
from revtool.model.function import Function
from revtool.model.line import Register
from revtool.model.program import Op, Program
from revtool.model.signature import BOOL, Port, Signature, type_of
from revtool.model.xag import FALSE, Builder, Xag
from revtool.words import running
from revtool.words.expanding import Expansion, output_bits, result_widths
from revtool.words.tracing.conditions import UnsupportedError
from revtool.words.tracing.paths import Jump
from revtool.words.tracing.scopes import scope_of
from revtool.words.tracing.statements import Tracer
from revtool.words.tracing.unknown import Unknown, is_number, word_of


def compiled(given: Any) -> Function:
    """Raises InputError, with the file and the line, for what cannot be compiled."""
    function = given if isinstance(given, FunctionType) else getattr(given, "__wrapped__", None)
    if not isinstance(function, FunctionType):
        raise InputError(f"{given!r} is no plain Python function; wrap it in an annotated `def`")
    try:
        return _compiled(function)
    except (UnsupportedError, RecursionError) as error:
        too_deep = "is nested too deeply; use a loop, and name the parts of long expressions"
        cause = f"`{function.__name__}` {too_deep if isinstance(error, RecursionError) else error}"
        code = function.__code__
        raise InputError(cause, code.co_firstlineno, code.co_filename) from None
    except RevtoolError as error:
        code = inspect.unwrap(function).__code__
        error.source, error.line = (
            error.source or code.co_filename,
            error.line or code.co_firstlineno,
        )
        raise


def _compiled(function: FunctionType) -> Function:
    runner = running.Runner(function, signature := _signature(function))
    program, precondition, fault = _traced(function, signature, runner)
    wanted = [*result_widths(program), (precondition, 1), (fault, 1)]
    expansion = Expansion(program, wanted, builder := Builder(signature.arguments.width))
    try:
        expansion.run()
    except LimitError as error:
        raise LimitError(error.cause.replace("the netlist", "the function's logic")) from None
    *outputs, holds, raises = output_bits(expansion, wanted)
    free = builder.finish([holds ^ 1] * len(outputs)) if holds ^ 1 else None
    graph = replace(builder.finish(outputs), free=free)
    if raises:
        _refuse_any_exception(builder.finish([raises]), runner)
    inputs, results = (
        tuple(label for name, kind in ports for label in kind.labels(name))
        for ports in (signature.parameters, signature.results)
    )
    program = replace(program, samples=running.checked_samples(runner, program, graph))
    registers = (*_registers(signature.parameters, False), *_registers(signature.results, True))
    return Function(inputs, results, graph, registers=registers, program=program)


def _registers(ports: Sequence[Port], is_output: bool) -> Iterator[Register]:
    start = 0
    for name, kind in ports:
        yield Register(name, tuple(range(start, start := start + kind.width))[::-1], is_output)


def _signature(function: FunctionType) -> Signature:
    plain = inspect.unwrap(function)
    try:
        annotations = inspect.get_annotations(
            function, locals=scope_of(plain).variables, eval_str=True
        )
    except (NameError, TypeError, SyntaxError, AttributeError) as error:
        raise InputError(f"an annotation cannot be evaluated: {error}; mend it") from None
    ports = []
    for name, each in inspect.signature(function).parameters.items():
        is_port = each.default is each.empty or isinstance(annotations.get(name), types.ValueType)
        if not is_port:
            continue
        if name not in annotations or each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
            raise InputError(f"the parameter {name!r} needs a type of its own; {types.ADVICE}")
        ports.append(Port(name, type_of(annotations[name], f"the parameter {name!r}")))
    if not ports:
        raise InputError(f"`{function.__name__}` has no input; give it an annotated parameter")
    if "return" not in annotations:
        raise InputError(f"the result of `{function.__name__}` has no annotation; {types.ADVICE}")
    return Signature(tuple(ports), type_of(annotations["return"], "the result"))


def _traced(
    function: FunctionType, signature: Signature, runner: running.Runner
) -> tuple[Program, int, int]:
    """With the words that say whether the asserts hold, and whether Python raises an exception."""
    tracer = Tracer()
    paths, numbers = tracer.paths, [x for _, x in signature.arguments.numbers()]
    inputs = [paths.graph.make(Op.INPUT, (), *x.bounds, i) for i, x in enumerate(numbers)]
    arguments = signature.arguments.assembled(Unknown(paths, each) for each in inputs)
    try:
        result = runner.given(tracer.inlined(function), arguments)
    except Jump:
        runner.result(0)  # This names the exception, unless it is an assert.
        raise UnsupportedError("returns for no input; mend its asserts") from None
    results = []
    values = signature.result.flattened(result, "the result")
    for (name, kind), value in zip(signature.result.numbers("the result"), values, strict=True):
        if not is_number(value):
            raise InputError(f"{name} is {type(value).__name__}, not {kind}; make the two agree")
        results.append(word_of(paths, paths.truth(value) if kind == BOOL else value))
    narrowed = tuple(map(paths.current, inputs))
    return (
        Program(signature, paths.graph.words, narrowed, tuple(results)),
        paths.precondition,
        paths.fault,
    )


def _refuse_any_exception(raises: Xag, runner: running.Runner) -> None:
    """If the solver gives up, only the inputs on which Python is run can show one."""
    with suppress(miter.UndecidedError):
        if example := miter.difference(raises, Xag(raises.inputs, (), (FALSE,)))[0]:
            runner.result(mask_where(example[::-1]))

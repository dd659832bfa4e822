"""Run a user's function in Python, and compare its graph with that."""

import inspect
import io
import operator
import random
from collections.abc import Callable, Iterator, Sequence
from contextlib import redirect_stdout
from traceback import extract_tb
from types import FunctionType
from typing import Any

from revtool.analysis.simulation import patterns
from revtool.model import limits
from revtool.model.bits import members, ones
from revtool.model.errors import InputError, VerificationError
from revtool.model.program import Op, Program
from revtool.model.signature import BOOL, Signature
from revtool.model.xag import Xag
from revtool.runtime import progress

_SAMPLES = 1024
_CONSTANTS = 32  # So many of a function's largest constants give inputs at their edges.


class _Discarded(io.StringIO):
    def write(self, text: str) -> int:
        return len(text)


class Runner:
    def __init__(self, function: FunctionType, signature: Signature) -> None:
        self._function, self._signature = function, signature
        self._arguments, self._results = signature.arguments, list(signature.result.numbers())
        own = inspect.signature(function).parameters.values()
        self._names = [each.name for each in signature.parameters]
        leading = [x.name for x in own if x.kind is not x.KEYWORD_ONLY][: len(self._names)]
        self._is_positional = leading == self._names

    def given(self, function: Callable[..., Any], arguments: Sequence[Any]) -> Any:
        """Call the user's function, or a stand-in for it."""
        if self._is_positional:
            return function(*arguments)
        return function(**dict(zip(self._names, arguments, strict=True)))

    def result(self, word: int) -> int | None:
        """The output bits for these input bits, or None if an assert fails."""
        try:
            result, bits = self.given(self._function, self._arguments.value(word)), 0
            numbers = self._signature.result.flattened(result, "the result")
            for (_, kind), number in zip(self._results, numbers, strict=True):
                own = bool(number) if kind is BOOL else operator.index(number)
                bits = bits << kind.size | own & ones(kind.size)
        except AssertionError:
            return None
        except Exception as error:
            home = self._function.__code__.co_filename
            lines = [x.lineno for x in extract_tb(error.__traceback__) if x.filename == home]
            cause = f"{type(error).__name__} ({error}) for {self._signature.call(word)}"
            advice = "rule such inputs out with `assert`, or give them a result"
            raise InputError(
                f"Python raises {cause}; {advice}", lines[-1] if lines else None
            ) from None
        return bits


def checked_samples(runner: Runner, program: Program, graph: Xag) -> list[int]:
    """Compare the graph with Python: on all inputs, or else on the samples that this returns."""
    if graph.inputs <= limits.EMBEDDED_LINES:
        for batch in patterns.all_inputs(graph.inputs):
            first = batch.first_row or 0
            progress.report("running Python", first, 1 << graph.inputs)
            _compare(runner, program, graph, range(first, first + batch.width), batch.signals)
        return []
    words = list(dict.fromkeys(_samples(program)))
    results = _compare(runner, program, graph, words, patterns.signals_of(words, graph.inputs))
    return [word for word, result in zip(words, results, strict=True) if result is not None]


def _compare(
    runner: Runner, program: Program, graph: Xag, words: Sequence[int], signals: Sequence[int]
) -> list[int | None]:
    with redirect_stdout(_Discarded()):
        results = list(map(runner.result, words))
    on, care = graph.evaluate(signals, ones(len(words)))
    expected = patterns.signals_of([each or 0 for each in results], len(on))
    expected += patterns.signals_of([each is not None for each in results], 1)
    for got, wanted in zip([*on, care[0]], expected, strict=True):
        for at in members(got ^ wanted):
            raise VerificationError(
                f"Python and its graph differ for {program.signature.call(words[at])}; "
                "if the function keeps no state and uses only Python's own integers, "
                "this is a fault in revtool, please report it with this file"
            )
    return results


def _samples(program: Program) -> Iterator[int]:
    """In turn: every number at one of its ends, at some edge, at random, and as runs of bits."""
    draw, kinds = random.Random(0), [x for _, x in program.signature.arguments.numbers()]
    constants = {abs(x.constant) for x in program.words if x.op in (Op.CONSTANT, Op.MODULO)}
    edges = [x + step for x in [0, *sorted(constants)[-_CONSTANTS:]] for step in (-1, 0, 1)]
    for turn in range(_SAMPLES):
        word = 0
        for kind, place in zip(kinds, program.inputs, strict=True):
            # Most inputs keep to the asserts, or they would show nothing of the result.
            own = program.words[place]
            low, high = (own.low, own.high) if turn % 8 < 7 else kind.bounds
            edge, run = draw.choice(edges), ones(draw.randint(0, kind.size))
            choices = (
                [low, high],
                [low, high, low + 1, high - 1, edge, edge, high - edge, (low + high) // 2],
                [draw.randint(low, high)],
                [run, run + 1, high - run, draw.randint(low, high) | run, draw.randint(low, high)],
            )
            number = choices[0][turn] if turn < 2 else draw.choice(choices[turn // 8 % 4])
            word = word << kind.size | min(max(number, low), high) & ones(kind.size)
        yield word

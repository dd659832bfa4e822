"""A permutation in place, with every added line back at 0.

Either it is made on its own lines, and the others serve only to lower its gates. Or two oracles
make it (Bennett, "Logical reversibility of computation", 1973): one computes the image aside, that
of the inverse erases the input, and the image moves back.
"""

from dataclasses import replace

import numpy as np

from revtool.embedding.line_limit import LineLimit, has_rows, is_permutation
from revtool.embedding.lines import name_lines
from revtool.embedding.words import to_table, to_words
from revtool.lowering import library as lowering
from revtool.methods.cascade import ESOP
from revtool.model import limits
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError, LimitError
from revtool.model.function import Function
from revtool.model.options import AUTO, NETWORK
from revtool.model.pins import Pins, pins_of, stored
from revtool.model.target import Target
from revtool.passes.reduce import Reduction
from revtool.pipeline import oracle, rivals
from revtool.pipeline.portfolio import Candidate
from revtool.pipeline.work import Work


def check(function: Function) -> None:
    if len(function.inputs) == len(function.outputs) and not has_rows(function):
        raise LimitError(f"--clean takes up to {limits.EMBEDDED_LINES} inputs; give --oracle")
    is_marked = any(x.constant is not None or x.garbage for x in function.lines or ())
    if is_marked or not is_permutation(function):
        raise InputError("--clean is for a permutation; for any other function give --oracle")


def candidates(function: Function, request: Target, work: Work) -> list[Candidate]:
    width, method, found = len(function.inputs), work.options.method, list[Candidate]()
    if request.lines >= 2 * width and method in (AUTO, ESOP.name, NETWORK):
        found.append(_by_oracles(function, request, work))
    elif method == NETWORK:
        raise LimitError(f"network needs {2 * width} lines for --clean; give those, or more")
    if method == NETWORK:
        return found
    return rivals.joining(found, function, LineLimit(width, width, "min"), request, work)


def _by_oracles(function: Function, request: Target, work: Work) -> Candidate:
    width, table = len(function.inputs), function.table
    inverse = to_table(np.argsort(to_words(table.on, width)))
    first, second = (
        min(
            oracle.candidates(Function.from_table(each), request, work),
            key=lambda candidate: lowering.price(candidate.reduction.circuit, request),
        )
        for each in (table, inverse)
    )
    there, back = first.reduction.circuit, second.reduction.circuit
    places = [*range(width, 2 * width), *range(width), *back.work_lines]
    gates = [*pins_of(there.gates), *(x.moved(places) for x in pins_of(back.gates))]
    for line in range(width):
        gates += [Pins((line,), (width + line,)), Pins((width + line,), (line,))]
    total = max(len(there.lines), len(back.lines))
    frame = Circuit(tuple(name_lines(function, range(width), width)), ())
    frame = replace(frame, output_order=tuple(range(width))).with_work_lines(total - width)
    circuit = frame.with_gates(stored(gates, total))
    return Candidate(first.method, Reduction(circuit))

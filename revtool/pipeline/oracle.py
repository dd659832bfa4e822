"""The oracle of a quantum algorithm: (x, y) -> (x, y XOR f(x)), whatever y is."""

from collections.abc import Callable
from dataclasses import replace

from revtool.analysis.costs import likely_cost, rank
from revtool.analysis.equivalence import prove
from revtool.analysis.verdict import Verdict
from revtool.embedding.lines import name_lines
from revtool.esop.network import networks, terms_for
from revtool.esop.sharing import separate
from revtool.methods.cascade import ESOP
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError
from revtool.model.function import Function
from revtool.model.labels import distinct_names
from revtool.model.options import AUTO, SynthOptions
from revtool.passes.reduce import Reduction
from revtool.runtime.effort import allowance


def oracle(
    function: Function, options: SynthOptions, reduce: Callable[[Circuit, SynthOptions], Reduction]
) -> tuple[Reduction, Verdict]:
    if options.method not in (AUTO, ESOP.name):
        raise InputError(f"{options.method} does not make oracles; use --method auto or esop")
    plain = function.unpinned
    # A .spec may repeat a label, but here each output is found by its own.
    labels = distinct_names([*plain.outputs, *plain.inputs], "(?!)")
    inputs = range(len(plain.inputs))
    outputs = range(len(inputs), len(labels))
    plain = replace(plain, outputs=tuple(labels[: len(outputs)]))
    lines = name_lines(plain, outputs, len(labels))
    for i in inputs:
        lines[i] = lines[i]._replace(output=labels[len(outputs) + i], garbage=False)
    frame = Circuit(tuple(lines), (), output_order=(*outputs, *inputs))

    found = []
    for effort in range(options.effort + 1):
        level = replace(options, effort=effort)
        terms = terms_for(
            plain,
            len(lines),
            options.objective,
            options.seed,
            allowance(effort, options.share).walking,
        )
        layouts = networks(terms, inputs, outputs, options.library, clean=False)
        gates = min(layouts, key=lambda gates: likely_cost(gates, len(lines), options.goal))
        found.append((reduce(frame.with_gates(gates), level), terms))
    best, terms = min(found, key=lambda each: rank(each[0].circuit, options.objective))
    # These gates read only inputs and flip only outputs, so y = 0 proves them for every y.
    plainest = frame.with_gates(separate(terms, inputs, outputs))
    verdicts = prove(best.circuit, plainest), prove(plainest, plain)
    return best, min(verdicts, key=lambda verdict: verdict.proved)

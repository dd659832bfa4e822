"""The oracle of a quantum algorithm: (x, y) -> (x, y XOR f(x)), whatever y is."""

from dataclasses import replace

from revtool.analysis.costs import likely_cost, rank
from revtool.analysis.equivalence import prove
from revtool.analysis.verdict import Verdict
from revtool.embedding.lines import name_lines
from revtool.esop.network import networks, terms_for
from revtool.esop.sharing import separate
from revtool.esop.terms import Term
from revtool.methods.cascade import ESOP
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError
from revtool.model.function import Function
from revtool.model.labels import distinct_names
from revtool.model.options import AUTO
from revtool.passes.reduce import Reduction
from revtool.pipeline.portfolio import synthesizers
from revtool.pipeline.reducing import Reducer
from revtool.pipeline.work import Work


def oracle(function: Function, work: Work) -> tuple[Reduction, Verdict]:
    options = work.options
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

    found: list[tuple[Reduction, list[Term]]] = []
    for level in work.levels:
        terms = terms_for(plain, len(lines), options.objective, options.seed, level.steps.walking)
        layouts = networks(terms, inputs, outputs, options.library, clean=False)
        gates = min(layouts, key=lambda gates: likely_cost(gates, len(lines), options.goal))
        reducer = Reducer(level, synthesizers(level))
        found.append((reducer.run(frame.with_gates(gates)), terms))
        best, terms = min(found, key=lambda each: rank(each[0].circuit, options.objective))
        found = [(reducer.finish(best), terms)]
    [(best, terms)] = found
    # These gates read only inputs and flip only outputs, so y = 0 proves them for every y.
    plainest = frame.with_gates(separate(terms, inputs, outputs))
    verdicts = prove(best.circuit, plainest), prove(plainest, plain)
    return best, min(verdicts, key=lambda verdict: verdict.proved)

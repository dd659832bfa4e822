"""The oracle of a quantum algorithm: (x, y) -> (x, y XOR f(x)), whatever y is."""

from collections.abc import Iterator
from contextlib import suppress

from revtool.analysis.chain import CircuitChain
from revtool.analysis.costs import likely_cost
from revtool.embedding.lines import oracle_frame
from revtool.esop.network import networks, terms_for
from revtool.esop.sharing import separate
from revtool.esop.terms import Term
from revtool.lowering import library as lowering
from revtool.methods.cascade import ESOP
from revtool.methods.multilevel import oracles
from revtool.methods.problem import Problem
from revtool.model.errors import LimitError
from revtool.model.function import Function
from revtool.model.options import AUTO, NETWORK
from revtool.model.target import Target
from revtool.passes.reduce import Reduction
from revtool.pipeline.multilevel import is_large
from revtool.pipeline.portfolio import Candidate, synthesizers
from revtool.pipeline.reducing import Reducer
from revtool.pipeline.rivals import is_far_behind, is_out_of_reach
from revtool.pipeline.targets import before_lowering, for_network, target_for
from revtool.pipeline.work import Work


def candidates(function: Function, request: Target, work: Work) -> list[Candidate]:
    """Each has a chain of proofs for every value on its output lines, unless a proof gave up."""
    method, plain, found = work.options.method, function.unpinned, list[Candidate]()
    has_work_lines = request.lines > len(plain.inputs) + len(plain.outputs)
    if method == NETWORK or (method == AUTO and (has_work_lines or is_large(plain))):
        is_alone = method == NETWORK or is_large(plain)
        try:
            found += _by_network(plain, request, work, is_alone)
        except LimitError:
            if is_alone:
                raise
        if is_alone or (
            target_for(work.options).is_indirect and is_out_of_reach(found, plain, request)
        ):
            return found
    cascades: list[Candidate] = []
    with suppress(*[LimitError] * bool(found)):
        for new in _by_esop(
            plain, work, each_level=bool(found) or target_for(work.options).is_indirect
        ):
            cascades += new
            if is_far_behind(new, found, request):
                break
    return cascades + found


def _by_network(
    function: Function, request: Target, work: Work, is_alone: bool
) -> Iterator[Candidate]:
    problem = Problem(function, request.lines)
    for level in work.levels:
        inner = level.towards(for_network(target_for(level.options)))
        try:
            chain = oracles.oracle(
                problem, inner.offer(is_alone), lambda x: lowering.price(x, request)
            )
        except LimitError:
            if level == work:
                raise
            continue
        yield Candidate(NETWORK, Reduction(chain.circuit), chain=chain)
        if (
            not target_for(inner.options).objective.has_free_cnots
            or work.options.passes is not None
        ):
            reduction = Reducer(inner, synthesizers(inner)).run(chain.circuit)
            if longer := chain.then(reduction.circuit):
                yield Candidate(NETWORK, reduction, chain=longer)


def _by_esop(function: Function, work: Work, each_level: bool) -> Iterator[list[Candidate]]:
    frame, is_lowered = oracle_frame(function), work.options.library.is_small
    inputs, outputs = range(len(function.inputs)), range(len(function.inputs), len(frame.lines))
    work = work.towards(before_lowering(target_for(work.options)))
    options, width = work.options, len(frame.lines)

    def candidate(reduction: Reduction, terms: list[Term]) -> Candidate:
        chain = CircuitChain.from_cubes(
            frame.with_gates(separate(terms, inputs, outputs)), function
        )
        return Candidate(ESOP.name, reduction, chain=chain and chain.then(reduction.circuit))

    found: list[tuple[Reduction, list[Term]]] = []
    for level in work.levels:
        terms = terms_for(
            function, width, target_for(options).objective, options.seed, level.steps.walking
        )
        layouts = networks(terms, inputs, outputs, options.library, clean=False)
        gates = min(layouts, key=lambda gates: likely_cost(gates, width, target_for(options)))
        reducer = Reducer(level, synthesizers(level))
        found.append((reducer.run(frame.with_gates(gates)), terms))
        best, best_terms = min(
            found, key=lambda each: target_for(options).objective.rank(each[0].circuit)
        )
        found = [(reducer.finish(best), best_terms)]
        pairs = list(found) if each_level or level == work else []
        if is_lowered:  # which shares the most where all the gates commute
            pairs.append((Reduction(frame.with_gates(separate(terms, inputs, outputs))), terms))
        yield [candidate(*pair) for pair in pairs]

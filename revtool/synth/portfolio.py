"""Gather circuits from the methods, reduce the most promising, and prove the best."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

from revtool.analysis.costs import rank
from revtool.analysis.equivalence import Verdict, prove
from revtool.embed.budget import Budget, budget_for
from revtool.model.circuit import Circuit
from revtool.model.function import Function
from revtool.model.options import Library, Method, SynthOptions
from revtool.optimize.constants import use_constants
from revtool.optimize.polarity import count_nots
from revtool.optimize.reduce import DONT_CARE_PASSES, PASSES, Reduction, reduce
from revtool.synth import bsssn

# A method offers one or more circuits for the function. They may have negative controls.
METHODS: dict[Method, Callable[[Function, SynthOptions], Iterable[Circuit]]] = {
    Method.BSSSN: bsssn.circuits,
}

# By effort: how many gates the passes are given in all. They always get the first circuit.
_GATES_TO_REDUCE = (0, 2000, 8000, 32000)


@dataclass(frozen=True)
class Synthesis:
    method: Method
    reduction: Reduction
    verdict: Verdict
    budget: Budget

    @property
    def circuit(self) -> Circuit:
        return self.reduction.circuit


def synthesize(function: Function, options: SynthOptions) -> Synthesis:
    """The proved circuit with the fewest gates, and then the least quantum cost, of those found."""
    budget = budget_for(function, options)
    methods = list(METHODS) if options.method is Method.AUTO else [options.method]
    results = (
        (method, reduction)
        for method in methods
        for reduction in _reduce_best(METHODS[method](function, options), options)
    )
    method, best = min(results, key=lambda result: rank(result[1].circuit))
    if function.lines is None:
        ends = {line.output: i for i, line in enumerate(best.circuit.lines) if not line.garbage}
        order = tuple(ends[name] for name in function.outputs)
        best = replace(best, circuit=replace(best.circuit, output_order=order))
    return Synthesis(method, best, prove(best.circuit, function), budget)


def _reduce_best(circuits: Iterable[Circuit], options: SynthOptions) -> Iterator[Reduction]:
    passes = DONT_CARE_PASSES | PASSES if options.optimize else {}
    sizes = {circuit: _likely_size(circuit, options) for circuit in dict.fromkeys(circuits)}
    spent = 0
    for place, circuit in enumerate(sorted(sizes, key=sizes.__getitem__)):
        spent += sizes[circuit]
        if place and spent > _GATES_TO_REDUCE[options.effort]:
            return
        yield reduce(circuit, options.library, passes)


def _likely_size(circuit: Circuit, options: SynthOptions) -> int:
    """A quick guess at the gates that will be left."""
    if options.optimize:
        circuit = use_constants(circuit, options.library)
    return len(circuit.gates) + (count_nots(circuit) if options.library is Library.MCT else 0)

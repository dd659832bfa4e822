"""An ESOP-based oracle: each cube of an ESOP is a Toffoli gate from the inputs onto the outputs.

Such gates commute, so the circuit adds the function to whatever the output lines hold. Where
outputs share a cube, CNOTs among them pass it on, as in `esop_based.py`.

Cost: the minimiser's steps.
"""

from collections.abc import Iterator

from revtool.analysis.contracts.oracle import ORACLE
from revtool.analysis.costs import likely_cost
from revtool.analysis.equivalence.chain import CircuitChain
from revtool.embedding.lines import oracle_frame
from revtool.esop.network import networks, terms_for
from revtool.esop.sharing import separate
from revtool.methods.esop_based import ESOP
from revtool.methods.interface import Applicability, Found, likely_if
from revtool.methods.problem import is_large_netlist
from revtool.model.spec import Spec
from revtool.model.target import Target
from revtool.runtime.effort import StepBudget


def _run(spec: Spec, target: Target, steps: StepBudget, seed: int) -> Iterator[Found]:
    function = spec.function.unpinned
    frame = oracle_frame(function)
    width = len(frame.lines)
    inputs, outputs = range(len(function.inputs)), range(len(function.inputs), width)
    terms = terms_for(function, width, target.objective, seed, steps.minimising)
    layouts = networks(terms, inputs, outputs, target.library, clean=False)
    gates = min(layouts, key=lambda gates: likely_cost(gates, width, target))
    chain = CircuitChain.from_cubes(frame.with_gates(separate(terms, inputs, outputs)), function)
    yield Found(frame.with_gates(gates), chain)


def _applies(spec: Spec, target: Target) -> Applicability:
    is_small = not is_large_netlist(spec.function.unpinned)
    return likely_if(is_small, "would take far too many cubes for a netlist this large")


ESOP_ORACLE = ESOP._replace(run=_run, applies=_applies, contract=ORACLE)

"""A function of degree two, with one Toffoli gate for each product and no work line.

`gf2/bilinear` finds the fewest products, and lays them out between CNOTs. In place, the products
must go onto lines that no factor reads, as in c + a b, though in any basis.

Cost: that of `gf2/bilinear`.
"""

from collections.abc import Iterator, Sequence

from revtool.analysis.contracts.clean import CLEAN
from revtool.analysis.contracts.oracle import ORACLE
from revtool.analysis.equivalence.promises import as_oracle
from revtool.analysis.simulation import graphs
from revtool.analysis.simulation.quadratics import Polynomials
from revtool.embedding.lines import clean_frame, oracle_frame
from revtool.gf2.bilinear import fewest_terms, terms_of
from revtool.gf2.bilinear.placing import gates_for
from revtool.gf2.bilinear.terms import Term
from revtool.gf2.functions import as_affine, polynomials_of
from revtool.gf2.spans import Span, transposed
from revtool.methods.interface import Applicability, Method, cannot, likely_if
from revtool.methods.problem import problem_for
from revtool.model.bits import ones
from revtool.model.circuit import Circuit
from revtool.model.errors import LimitError
from revtool.model.pins import MASKED_LINES
from revtool.model.spec import Spec
from revtool.model.target import Target
from revtool.passes.garbage import live_gates
from revtool.runtime.effort import StepBudget

_CNOT_PARTS = 20  # The last CNOTs are few among the rest, so they get the steps divided by this.


def _run(spec: Spec, target: Target, budget: StepBudget, seed: int) -> Iterator[Circuit]:
    function = spec.function.unpinned
    polynomials, inputs = polynomials_of(function), len(function.inputs)
    assert polynomials
    terms = fewest_terms(terms_of(polynomials, inputs), int(budget.flips * budget.share), seed)
    graph, steps = graphs.of_function(function), budget.per_cnot // _CNOT_PARTS
    if spec.contract is CLEAN:
        frame, terms = clean_frame(spec.function), _in_place(terms, polynomials)
    else:
        frame, graph = oracle_frame(function), as_oracle(graph, [])
        terms = [term._replace(c=term.c << inputs) for term in terms]
    gates = gates_for(terms, lambda *given: graph.evaluate(*given)[0], graph.inputs, steps)
    if spec.contract in (CLEAN, ORACLE):
        yield frame.with_gates(gates)
    else:
        places = tuple(range(inputs, graph.inputs))
        gates = live_gates(gates, garbage=ones(inputs))
        yield problem_for(spec, target.on(graph.inputs)).circuit(places, gates)


def _in_place(terms: Sequence[Term], polynomials: Sequence[int]) -> list[Term]:
    """With their outputs as they are before the function's linear part."""
    ring = Polynomials(len(polynomials))
    linear = Span(transposed([ring.affine_part(x) >> 1 for x in polynomials], ring.inputs))
    found = [term._replace(c=linear.reduced(term.c)[1]) for term in terms]
    if linear.relations or any(
        (x & c).bit_count() % 2 for a, b, _ in found for x in (a, b) for *_, c in found
    ):
        raise LimitError("bilinear needs products that go onto other lines; use --method auto")
    return found


def _applies(spec: Spec, target: Target) -> Applicability:
    function = spec.function.unpinned
    if not polynomials_of(function) or as_affine(function):
        return cannot("needs a function of degree two")
    lines = len(function.inputs) + len(function.outputs) * (spec.contract is not CLEAN)
    if lines > MASKED_LINES:
        return cannot(f"takes at most {MASKED_LINES:,} lines")
    if lines > target.lines:
        return cannot(f"needs {lines} lines")
    if spec.contract.has_dont_cares and problem_for(spec, target).pinned is not None:
        return cannot("needs a free line for each output")
    return likely_if(not target.objective.is_uniform, "saves Toffoli gates, but adds many CNOTs")


BILINEAR = Method(
    "bilinear",
    "The fewest products for a function of degree two, with no work line.",
    _run,
    _applies,
    is_direct=True,
    needs_rows=False,
    steps=lambda budget: budget.flips,
)
BILINEAR_IN_PLACE, BILINEAR_ORACLE = (BILINEAR._replace(contract=x) for x in (CLEAN, ORACLE))

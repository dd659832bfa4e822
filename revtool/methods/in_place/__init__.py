"""A bijection in place, at any width, as steps that each overwrite a value.

A Python function becomes a network in which sums, tables and branches are blocks (`programs.py`),
and a netlist is such a network without blocks. `search.py` finds the steps, `steps.py` checks that
they join up, and `placing.py` gives each a piece that is proved at its own width. A block that
cannot be a step is dissolved into logic, and the search runs again.

Cost: about linear in the gates.
"""

from collections.abc import Callable, Iterator
from functools import partial

from revtool.analysis.contracts.clean import CLEAN
from revtool.analysis.equivalence.chain import CircuitChain, GraphChain
from revtool.analysis.simulation import graphs
from revtool.embedding import collisions
from revtool.embedding.line_limit import has_rows
from revtool.embedding.lines import clean_frame
from revtool.lowering.library import price
from revtool.methods.in_place import steps as step_types
from revtool.methods.in_place.blocks import Network, Sum
from revtool.methods.in_place.building import fitted, missing_link, placer_for
from revtool.methods.in_place.gates import circuit_of
from revtool.methods.in_place.placing import Placer as Placer
from revtool.methods.in_place.programs import network_of
from revtool.methods.in_place.search import Search
from revtool.methods.in_place.steps import Step
from revtool.methods.interface import Applicability, Found, Method, likely_if
from revtool.methods.multilevel.graphs import Settings as Settings
from revtool.methods.multilevel.graphs import graphs_for as graphs_for
from revtool.methods.multilevel.graphs import rewritten_graphs
from revtool.model import limits as limits
from revtool.model.circuit import Circuit as Circuit
from revtool.model.errors import FullError as FullError
from revtool.model.errors import LimitError, TooFewLinesError
from revtool.model.function import Function
from revtool.model.program import Program
from revtool.model.spec import Spec
from revtool.model.target import Target
from revtool.model.xag import Xag
from revtool.passes.reduce import Reduction
from revtool.passes.reordering import in_any_order
from revtool.runtime import progress as progress
from revtool.runtime.effort import EFFORTS, StepBudget
from revtool.words.operations.pieces import Placed as Placed
from revtool.words.operations.pieces import Style as Style

_BIT_LEVEL_NODES = 50_000  # A function with products is also tried without blocks, up to this size.


def _run(spec: Spec, target: Target, budget: StepBudget, seed: int) -> Iterator[Found]:
    function, plain = spec.function, (spec.function.uncontrolled or spec.function).unpinned
    rewritten = partial(rewritten_graphs, target=target, budget=budget, seed=seed)
    if not (plans := list(_plans(plain, function.controls, rewritten))):
        if not spec.inverse:  # The check of an inverse finds any collision.
            collisions.refuse_any(plain)
        raise LimitError(
            "no steps were found that overwrite the inputs; give --inverse FUNCTION, or --oracle"
        )
    placer = placer_for(spec, target, budget, seed)
    width, controls = len(function.inputs), range(function.controls)
    found, enough = [], []
    for steps, gap in plans:
        try:
            placed = fitted(partial(placer.under, controls, steps), width, target.lines)
            found.append((circuit_of(placed, clean_frame(function), target.library), placed, gap))
        except TooFewLinesError as error:
            enough.append(error)
    if not found:
        raise min(enough, key=lambda error: error.enough)
    circuit, placed, gap = (
        min(found, key=lambda each: price(each[0], target)) if found[1:] else found[0]
    )
    gap = missing_link(placed) or gap
    if spec.any_order:  # Once the passes have mixed the swaps with other gates, it is too late.
        circuit = in_any_order(Reduction(circuit), target, budget, seed).circuit
    yield Found(circuit, CircuitChain(circuit, function.unpinned, gap))


def _plans(
    function: Function, controls: int, rewritten: Callable[[Function], dict[Xag, GraphChain]]
) -> Iterator[tuple[list[Step], str]]:
    """Each with the link that is missing from its proof, if one is."""
    if program := function.program:
        steps, has_products = _with_blocks(program, controls)
        yield from [(steps, "")] if steps is not None else ()
        if steps is not None and not has_products:
            return
        graph = graphs.of_function(function)
        if len(graph.nodes) <= _BIT_LEVEL_NODES:
            other = _steps(network_of(program, range(len(program.words))), controls)[0]
            yield from [(other, "")] if other is not None else ()
            steps = steps if other is None else other
        if steps is not None or len(graph.nodes) > _BIT_LEVEL_NODES:
            return
    elif (steps := _steps(Network.of(graphs.of_function(function)), controls)[0]) is not None:
        yield steps, ""
        return
    # Rewriting finds the XORs that a netlist has spelled with ANDs.
    for graph, chain in rewritten(function).items():
        if (steps := _steps(Network.of(graph), controls)[0]) is not None:
            yield steps, "" if chain.function else "the rewritten graph against the function"
            return


def _with_blocks(program: Program, controls: int) -> tuple[list[Step] | None, bool]:
    """The steps, and whether a block among them multiplies."""
    dissolved: set[int] = set()
    while True:
        network = network_of(program, dissolved)
        steps, search = _steps(network, controls)
        blocks = network.builder.blocks
        if steps is not None or not search.aside:
            sums = (x for node in search.taken if isinstance(x := blocks[node].operation, Sum))
            return steps, any(each.has_products for each in sums)
        dissolved.update(blocks[node].word for node in search.aside - search.taken or search.aside)


def _steps(network: Network, first_line: int) -> tuple[list[Step] | None, Search]:
    held = dict(enumerate(network.inputs, first_line))
    search = Search(network.builder, held, network.outputs)
    if search.run(list(held)) is None or search.aside:
        return None, search
    step_types.check(steps := search.lines.steps(), network, first_line)
    return steps, search


def _applies(spec: Spec, target: Target) -> Applicability:
    plain = (spec.function.uncontrolled or spec.function).unpinned
    has_structure = isinstance(plain.definition, Xag) or not has_rows(plain)
    return likely_if(has_structure, "needs a netlist or a Python function")


IN_PLACE = Method(
    "in-place",
    "For --clean and --oracle: steps that each overwrite a value.",
    _run,
    _applies,
    CLEAN,
    is_direct=True,
    needs_rows=False,
    efforts=EFFORTS[:1],
)

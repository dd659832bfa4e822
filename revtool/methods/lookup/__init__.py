"""Any table on any number of work lines, with no search.

Some monomials of the address's low bits stay on lines. Those of its high bits are made one after
another, each by one AND, and each is multiplied by a sum of the held ones for each output. With no
monomial held, that costs what the unary iteration of Babbush et al. does ("Encoding electronic
spectra in quantum circuits with linear T complexity", 2018). With fewer lines than address bits,
the top bits take each value in turn, and their own lines then serve as work lines (Khattar and
Gidney, "Rise of conditionally clean ancillae", 2024). `shapes.py` chooses among these by a formula.

Cost: the entries of the table. For N rows of m bits, the Toffoli gates go from under 3N with no
work line, by about N with one for each address bit, to about sqrt(8mN).
"""

import zlib
from collections.abc import Iterator
from functools import cache

from revtool.analysis.contracts.oracle import ORACLE
from revtool.analysis.equivalence.chain import CircuitChain
from revtool.embedding.line_limit import has_rows
from revtool.embedding.lines import oracle_frame
from revtool.gf2.inversion import tower_for
from revtool.methods.interface import YES, Applicability, Found, Method, cannot, likely_if
from revtool.methods.lookup.shapes import Prices, Shape, shapes_for
from revtool.methods.lookup.writing import Writer
from revtool.methods.problem import problem_for
from revtool.model import limits
from revtool.model.bits import reed_muller
from revtool.model.function import Function
from revtool.model.gate import Library
from revtool.model.pins import Pins, stored
from revtool.model.spec import Spec
from revtool.model.target import Target
from revtool.model.xag import Xag
from revtool.runtime.effort import EFFORTS, StepBudget

_IN_TOFFOLIS, _IN_T_GATES = Prices(2, 2, 1), Prices(8, 8, 6)
# With measurement a product is an AND too, if a line is left for it.
_MEASURED, _MEASURED_ASIDE = Prices(4, 8, 6), Prices(4, 8, 4)

_MOST_ENTRIES = limits.GATES // 2  # With few lines, each entry takes about two gates.
_QUICK_ENTRIES = 1 << 15  # Such a table takes under a second, so it is always worth a try.
# The shapes' formulas are for a table with no structure. A small one gets several tries.
_TRIED_ENTRIES, _MOST_TRIES = 1 << 14, 4
# From so many bits that do not compress, the searches take minutes and do not win. The first
# figure is for the counts of Toffoli and T gates, and the second is for any other objective.
_RANDOM_BITS = (7 << 10, 28 << 10)


def _run(spec: Spec, target: Target, budget: StepBudget, seed: int) -> Iterator[Found]:
    function = spec.function.unpinned
    bits, outputs = len(function.inputs), len(function.outputs)
    table, work = reed_muller(function.table.on, bits), range(bits + outputs, target.lines)
    tries = min(max(_TRIED_ENTRIES // (outputs << bits), 1), _MOST_TRIES)
    for shape, own in _shapes(function, work, target)[:tries]:
        yield _found(Writer(bits, outputs).on_work_lines(table, shape, own), spec, target)
    if not work:
        yield _found(Writer(bits, outputs).on_no_work_line(table, _prices(target)), spec, target)


def _prices(target: Target) -> Prices:
    if target.library is not Library.CLIFFORD_T:
        return _IN_TOFFOLIS
    return _MEASURED if target.measure else _IN_T_GATES


def _shapes(function: Function, work: range, target: Target) -> list[tuple[Shape, range]]:
    """The cheapest first, each with the work lines that it may use."""
    sizes, found = (len(function.inputs), len(function.outputs)), []
    if work:
        found += [(x, work) for x in shapes_for(*sizes, len(work), _prices(target))]
    if target.measure and len(work) > 1:
        found += [(x, work[:-1]) for x in shapes_for(*sizes, len(work) - 1, _MEASURED_ASIDE)]
    return sorted(found, key=lambda each: each[0].cost)


def _found(gates: list[Pins], spec: Spec, target: Target) -> Found:
    function = spec.function.unpinned
    outputs = range(len(function.inputs), len(function.inputs) + len(function.outputs))
    used = sorted({*range(outputs.stop), *(line for gate in set(gates) for line in gate.lines)})
    numbers = {line: i for i, line in enumerate(used)}
    gates = list(map(cache(lambda gate: gate.moved(numbers)), gates))
    if spec.contract is ORACLE:
        frame = oracle_frame(function).with_work_lines(len(used) - outputs.stop)
        circuit = frame.with_gates(stored(gates, len(used)))
        return Found(circuit, CircuitChain.from_table(circuit, function))
    while gates and gates[-1].targets[0] not in outputs:
        gates.pop()
    problem = problem_for(spec, target.on(len(used)))
    return Found(problem.circuit(tuple(outputs), stored(gates, len(used))))


def has_no_rival(spec: Spec, target: Target) -> bool:
    """Whether the table is so large, and so like a random one, that no search is worth its time."""
    objective = target.objective
    if not (target.library.is_small or objective.has_free_cnots):
        return False
    least = _RANDOM_BITS[objective.is_depth or not objective.has_free_cnots]
    return _can_run(spec, target).is_able and _is_random(spec.function.unpinned, least)


def _is_random(function: Function, least: int) -> bool:
    """Whether so many bits are left once the table, or else its Reed-Muller form, is compressed."""
    bits, outputs = len(function.inputs), len(function.outputs)
    if outputs << bits < least:
        return False
    if isinstance(graph := function.definition, Xag) and len(graph.nodes) * 16 < outputs << bits:
        return False  # The graph of a random table has a node for every few entries.
    on, size = function.table.on, (1 << bits) + 7 >> 3
    texts = (b"".join(x.to_bytes(size) for x in each) for each in (on, reed_muller(on, bits)))
    return all(8 * len(zlib.compress(x)) >= least for x in texts) and not tower_for(function.table)


def _can_run(spec: Spec, target: Target) -> Applicability:
    function = spec.function.unpinned
    bits, outputs = len(function.inputs), len(function.outputs)
    if not (bits and outputs and has_rows(function)) or outputs << bits > _MOST_ENTRIES:
        return cannot(f"takes a table of up to {_MOST_ENTRIES:,} entries")
    if target.lines < bits + outputs:
        return cannot(f"needs {bits + outputs} lines")
    if spec.contract is not ORACLE and problem_for(spec, target).pinned is not None:
        return cannot("needs a free line for each output")
    return YES


def _applies(spec: Spec, target: Target) -> Applicability:
    if not (answer := _can_run(spec, target)).is_able:
        return answer
    function = spec.function.unpinned
    if not target.is_indirect:
        return likely_if(False, "takes more gates than a method of large gates")
    is_quick = len(function.outputs) << len(function.inputs) <= _QUICK_ENTRIES
    return likely_if(
        is_quick or has_no_rival(spec, target), "does not see the function's structure"
    )


LOOKUP = Method(
    "lookup",
    "Any table on any number of work lines, with no search.",
    _run,
    _applies,
    is_direct=True,
    needs_rows=False,
    needs_passes=False,
    efforts=EFFORTS[:1],
)
LOOKUP_ORACLE = LOOKUP._replace(contract=ORACLE)

"""A fault is put into each stage in turn, and no circuit may come of it.

In a graph or a circuit the fault shows on one input in millions, so only a proof can find it.
"""

from dataclasses import replace
from importlib import import_module

import pytest

import revtool
from revtool.analysis.equivalence import provers
from revtool.methods.multilevel import graphs
from revtool.model.gate import Gate
from revtool.model.options import SynthOptions
from revtool.model.pins import Pins
from revtool.model.xag import Builder
from revtool.network.stages import Stage
from revtool.pipeline.synthesize import synthesize

BITS = 13
INPUTS = 2 * BITS
STEPS = (f"_c{i + 1} = a{i} & ~b{i} | ~(a{i} ^ b{i}) & _c{i}" for i in range(BITS))
COMPARATOR = revtool.expression(f"_c0 = 0; {'; '.join(STEPS)}; f = _c{BITS}")
RARE = 0b10110010100101101001100101  # the inputs that are 1 where a fault shows


def literals():
    return [2 * (i + 1) + (~RARE >> i & 1) for i in range(INPUTS)]


def spoil_graph(graph):
    builder = Builder(graph.inputs)
    first, *others = builder.include(graph, builder.inputs)
    return builder.finish([builder.xor(first, builder.all_of(literals())), *others])


def spoil_program(program):
    node, forms = (
        max(program.stages),
        [frozenset({x >> 1} | {0} if x & 1 else {x >> 1}) for x in literals()],
    )
    linear, products = program.stages[node]
    return program._replace(
        stages={**program.stages, node: Stage(linear, (*products, tuple(forms)))}
    )


def spoil_placement(placed):
    line = placed.ends[0]
    ones, zeros = ([i for i in range(INPUTS) if RARE >> i & 1 == x and i != line] for x in (1, 0))
    return placed._replace(gates=[Pins((line,), tuple(ones), tuple(zeros)), *placed.gates])


def spoil_circuit(circuit):
    target = circuit.output_lines[0]
    controls = (1 << INPUTS) - 1 & ~(1 << target)
    fault = Gate(1 << target, controls & RARE, controls & ~RARE)
    return circuit.with_gates([fault, *circuit.gates])


def spoil_reduction(reduction):
    return replace(reduction, circuit=spoil_circuit(reduction.circuit))


def spoil_choice(best):
    """This is after every link of the chain, which must then not be trusted."""
    reduction = spoil_reduction(best.candidate.reduction)
    return best._replace(
        candidate=best.candidate._replace(reduction=reduction), circuit=reduction.circuit
    )


def inject(monkeypatch, place, spoil):
    module, _, path = place.partition(":")
    owner, (*outer, name) = import_module(f"revtool.{module}"), path.split(".")
    owner = getattr(owner, outer[0]) if outer else owner
    real = getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *args, **more: spoil(real(*args, **more)))


@pytest.fixture(autouse=True)
def _forget_graphs():
    caches = graphs._first, graphs._tried
    for each in caches:
        each.cache_clear()
    yield
    for each in caches:
        each.cache_clear()


FEW, ORACLE = {"lines": INPUTS + 20}, {"oracle": True}
FEWEST = {"lines": INPUTS + 1}
STAGES = [
    ("methods.multilevel.graphs:first_graphs", lambda x: [*map(spoil_graph, x)], {}),
    ("methods.multilevel.graphs:optimized", spoil_graph, {}),
    ("methods.multilevel.graphs:optimized", spoil_graph, ORACLE),
    ("methods.multilevel.fitting:staged", spoil_program, {}),
    ("methods.multilevel.fitting:inlined", spoil_program, FEW),
    ("methods.multilevel.fitting:collapsed", spoil_program, FEWEST),
    ("methods.multilevel.oracles:staged", spoil_program, ORACLE),
    ("methods.multilevel.oracles:with_sinks", spoil_program, ORACLE),
    ("network.placing:place", spoil_placement, {}),
    ("network.pebbling:place", spoil_placement, FEW),
    ("methods.multilevel:lowered", spoil_circuit, {"library": "nct"}),
    ("pipeline.reducing:Reducer.run", spoil_reduction, {}),
    ("pipeline.reducing:Reducer.run", spoil_reduction, ORACLE),
    ("lowering.library:lowered", spoil_circuit, {}),
    ("pipeline.synthesize:best_circuit", spoil_choice, {}),
    ("pipeline.synthesize:best_circuit", spoil_choice, ORACLE),
]


@pytest.mark.slow
@pytest.mark.parametrize(("place", "spoil", "options"), STAGES)
def test_a_fault_in_any_stage_is_found(monkeypatch, place, spoil, options):
    if options is FEW:  # so that values must be uncomputed
        inject(monkeypatch, "methods.multilevel.fitting:Fitter.in_place", lambda _: [])
    inject(monkeypatch, place, spoil)
    with pytest.raises(revtool.VerificationError):
        revtool.synthesize(COMPARATOR, effort=0, **options)


def test_a_fault_after_the_proof_of_an_esop_oracle_is_found(monkeypatch):
    products = revtool.expression(" ^ ".join(f"a{i} & b{i}" for i in range(BITS)))
    inject(monkeypatch, "pipeline.synthesize:best_circuit", spoil_choice)
    with pytest.raises(revtool.VerificationError):
        revtool.synthesize(products, effort=0, oracle=True, method="esop")


def test_with_no_proof_the_result_is_still_simulated_and_is_not_called_verified(monkeypatch):
    monkeypatch.setattr(provers, "difference", lambda *_: None)
    options = SynthOptions(effort=0)
    assert synthesize(COMPARATOR, options).verdict.proved
    inject(monkeypatch, "pipeline.synthesize:best_circuit", spoil_choice)
    assert not synthesize(COMPARATOR, options).verdict.proved


def test_a_wrong_label_is_found_by_the_last_simulation(monkeypatch):
    def swapped(circuit):
        first, second, *rest = circuit.lines
        lines = (first._replace(input=second.input), second._replace(input=first.input), *rest)
        return replace(circuit, lines=lines)

    inject(monkeypatch, "methods.problem:Problem.circuit", swapped)
    with pytest.raises(revtool.VerificationError):
        revtool.synthesize(COMPARATOR, effort=0)


def test_a_dirty_work_line_of_a_clean_circuit_is_found(monkeypatch):
    def dirty(circuit):
        return circuit.with_gates([*circuit.gates, Gate(1 << circuit.work_lines[0], 0b11)])

    inject(monkeypatch, "pipeline.transforms:_in_place", dirty)
    with pytest.raises(revtool.VerificationError):
        revtool.synthesize([3, 0, 1, 2, 7, 6, 4, 5], clean=True, lines="any", method="network")


@pytest.mark.parametrize(
    ("place", "spoil", "run"),
    [
        ("lowering.toffolis:lowered", spoil_circuit, lambda x: revtool.to_qiskit(x, library="nct")),
        ("pipeline.piecewise:_joined", spoil_reduction, lambda x: revtool.optimize(x, effort=0)),
    ],
)
def test_a_fault_between_proved_pieces_is_found(monkeypatch, place, spoil, run):
    circuit = revtool.synthesize(COMPARATOR, effort=0)
    inject(monkeypatch, place, spoil)
    with pytest.raises(revtool.VerificationError):
        run(circuit)

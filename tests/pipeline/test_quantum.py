"""Oracles, clean work lines, and every method in the small libraries."""

import random
import re
from collections import Counter
from dataclasses import replace
from itertools import permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import revtool
from benchmarks.quantum import GIFT, PRESENT, aes
from revtool.analysis.counts import as_written
from revtool.analysis.equivalence import chain, final
from revtool.methods.exact.affine import fewest_toffolis
from revtool.model.errors import LimitError
from revtool.model.function import Function
from revtool.model.table import Table
from revtool.pipeline.checking import checked_options
from revtool.pipeline.synthesize import synthesize
from tests import support
from tests.quantum import assert_exact

FEW_TOFFOLIS = {"library": "nct", "objective": "toffoli"}
MEASURED = {"library": "clifford+t", "measure": True}
GOALS = st.sampled_from([{}, {"library": "mct"}, {"library": "nct"}, FEW_TOFFOLIS, MEASURED])


def build(function, **options):
    return synthesize(function, checked_options(**{"effort": 0, **options}), share=0.2)


def counts_of(result):
    return as_written(result, None)[1]


def assert_is_oracle(circuit, rows):
    outputs, zeros = len(rows[0]), "0" * len(circuit.work_lines)
    for x, row in zip(support.words(len(rows).bit_length() - 1), rows, strict=True):
        value = support.run(circuit, x + "0" * outputs + zeros)[len(x) : len(x) + outputs]
        assert all(bit in ("-", got) for bit, got in zip(row, value, strict=True))
        for y in ("1" * outputs, ("01" * outputs)[:outputs]):
            total = f"{int(y, 2) ^ int(value, 2):0{outputs}b}"
            assert support.run(circuit, x + y + zeros) == x + total + zeros


def random_table(inputs, outputs, seed):
    draw = random.Random(seed)
    return [f"{draw.getrandbits(outputs):0{outputs}b}" for _ in range(1 << inputs)]


@settings(max_examples=40)
@given(
    support.tables(4), GOALS, st.sampled_from([None, "any"]), st.sampled_from(["auto", "network"])
)
def test_an_oracle_for_any_table(rows, goal, lines, method):
    done = build(support.table_function(rows), oracle=True, lines=lines, method=method, **goal)
    assert_is_oracle(done.circuit, rows)
    if goal is MEASURED:
        assert_exact(done.result, done.circuit, done.circuit.work_lines)


@settings(max_examples=40)
@given(support.netlists(), GOALS, st.integers(1, 12))
def test_an_oracle_keeps_to_its_lines(netlist, goal, work):
    lines = netlist.inputs + len(netlist.outputs) + work
    done = build(Function.from_xag(netlist), oracle=True, lines=lines, method="network", **goal)
    assert counts_of(done.result).qubits <= lines
    assert_is_oracle(done.circuit, support.rows_of(netlist))


@pytest.mark.slow
@pytest.mark.parametrize("work", [2, 10, 25])
def test_a_wide_oracle_on_few_lines(work):
    function = Function.from_xag(support.random_netlist(random.Random(3), 24, 300, 6))
    try:
        done = build(function, oracle=True, lines=30 + work, **FEW_TOFFOLIS)
    except LimitError as error:
        work = int(re.search(r"--lines (\d+)", str(error))[1]) - 30
        done = build(function, oracle=True, lines=30 + work, **FEW_TOFFOLIS)
    assert len(done.circuit.work_lines) <= work
    assert revtool.verify(done.circuit, function).proved


@pytest.mark.parametrize(
    ("rows", "toffolis", "t_gates"),
    [(random_table(6, 4, 0), 36, 96), ([f"{x:08b}" for x in aes()], 116, 344)],
)
def test_the_price_of_a_table_with_no_structure(rows, toffolis, t_gates):
    function, options = support.table_function(rows), {"oracle": True, "lines": "any"}
    assert counts_of(build(function, **options, **FEW_TOFFOLIS).result).toffolis <= toffolis
    assert counts_of(build(function, **options, **MEASURED).result).t_gates <= t_gates


def test_each_and_of_a_wide_adder_takes_four_t_gates():
    rows = (
        f"s{i} = a{i} ^ b{i} ^ _c{i}; _c{i + 1} = (a{i} ^ _c{i}) & (b{i} ^ _c{i}) ^ _c{i}"
        for i in range(20)
    )
    function = revtool.expression("; ".join(["_c0 = 0", *rows, "k = _c20"]))
    assert counts_of(build(function, oracle=True, **MEASURED).result).t_gates == 4 * 20
    assert counts_of(build(function, oracle=True, **FEW_TOFFOLIS).result).toffolis == 2 * 20 - 1


def test_an_oracle_that_was_only_tested_is_not_called_verified(monkeypatch):
    prove, compare = chain.prove, final.compare
    monkeypatch.setattr(chain, "prove", lambda *pair: replace(prove(*pair), exhaustive=False))
    monkeypatch.setattr(final, "compare", lambda wires: replace(compare(wires), exhaustive=False))
    function = support.permutation_function(random.Random(0).sample(range(64), 64))
    assert not build(function, method="esop", objective="toffoli", oracle=True).verdict.proved


def test_the_kept_inputs_keep_their_names():
    circuit = revtool.synthesize([1, 2, 3, 0], oracle=True, effort=0)
    assert [line.output for line in circuit.lines] == ["x0", "x1", "f0", "f1"]
    assert revtool.verify(circuit, [1, 2, 3, 0]).proved
    function = Function(("a", "0"), ("a", "f0", "0"), Table.from_rows(["001", "010", "100", "111"]))
    circuit = revtool.synthesize(function, oracle=True, effort=0)
    assert [line.output for line in circuit.lines] == ["a", "0", "a_out", "f0", "0_out"]


@pytest.mark.slow
@settings(max_examples=25)
@given(
    support.permutations(),
    GOALS,
    st.sampled_from([("auto", None), ("network", "any"), ("auto", "any")]),
)
def test_a_clean_permutation(values, goal, way):
    done = build(
        support.permutation_function(values), clean=True, method=way[0], lines=way[1], **goal
    )
    circuit, width = done.circuit, len(values).bit_length() - 1
    assert (circuit.work_lines.start, circuit.garbage) == (width, 0)
    zeros, words = "0" * len(circuit.work_lines), support.words(width)
    assert [support.run(circuit, x + zeros) for x in words] == [words[x] + zeros for x in values]
    assert [circuit.evaluate(x) for x in range(len(values))] == values


def test_a_random_permutation_takes_two_oracles():
    function = support.permutation_function(random.Random(0).sample(range(64), 64))
    assert counts_of(build(function, clean=True, lines="any", **FEW_TOFFOLIS).result).toffolis <= 84


@pytest.mark.parametrize("method", ["auto", "bsssn", "benes", "esop", "search", "exact"])
def test_every_method_gives_small_gates_on_the_fewest_lines(method):
    rows = [f"{x.bit_count() % 4:02b}" for x in range(31)] + ["11"]
    done = build(support.table_function(rows), library="nct", method=method)
    assert len(done.circuit.lines) == done.limit.minimum
    assert all(gate.size <= 3 and not gate.negative for gate in done.circuit.gates)
    assert support.fits(support.behaviour(done.circuit), rows)


@pytest.mark.parametrize("seed", range(3))
def test_the_toffoli_objective_does_not_lose_to_the_default(seed):
    function = support.permutation_function(random.Random(seed).sample(range(64), 64))
    few, plain = (build(function, **goal).result for goal in (FEW_TOFFOLIS, {"library": "nct"}))
    assert counts_of(few).toffolis <= counts_of(plain).toffolis


@pytest.mark.parametrize("box", [PRESENT, GIFT])
def test_an_s_box_takes_four_toffolis(box):
    done = build(support.permutation_function(box), lines=4, **FEW_TOFFOLIS)
    assert (counts_of(done.result).toffolis, done.optimal_on) == (4, 4)
    assert support.permutation_of(done.circuit) == box


def test_the_four_affine_classes_of_three_lines():
    # Each class is as large among the permutations that fix 0, 1 and 2 as among all: 1, 7, 14, 8.
    found = (fewest_toffolis([0, 1, 2, *rest]) for rest in permutations(range(3, 8)))
    counts = Counter(sum(gate.size == 3 for gate in gates) for gates in found)
    assert counts == {0: 4, 1: 28, 2: 56, 3: 32}


@pytest.mark.parametrize("method", ["auto", "esop", "network"])
@pytest.mark.parametrize("lines", [7, "any"])
@pytest.mark.parametrize(
    "options", [{"oracle": True}, {"phase": True}, {"oracle": True, "controls": 1}]
)
def test_mct_has_no_negative_control(method, lines, options):
    function = revtool.expression("f = ~a & ~b & c ^ ~c & ~d")
    circuit = revtool.synthesize(
        function, library="mct", method=method, lines=lines, effort=0, **options
    )
    assert not any(gate.negative for gate in circuit.gates)

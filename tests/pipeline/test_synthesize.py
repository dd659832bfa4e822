import os
import random
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.functions import hidden_weighted_bit
from revtool.analysis.costs import measure
from revtool.formats import files, pla
from revtool.methods import bsssn
from revtool.model.errors import InputError, VerificationError
from revtool.model.function import Function
from revtool.model.gate import Library
from revtool.model.options import BsssnChoices, Direction, Select, SynthOptions
from revtool.model.table import Table
from revtool.pipeline.checking import methods
from revtool.pipeline.synthesize import synthesize
from tests import support
from tests.support import behaviour, permutation_function, permutation_of, table_function

# These refuse any other kind of function, and have tests of their own.
FOR_ONE_KIND = (
    "affine",
    "bilinear",
    "cosets",
    "cycles",
    "layered",
    "linear",
    "lookup",
    "tower",
    "walk",
    "in-place",
)
OPTIONS = st.builds(
    SynthOptions,
    method=st.sampled_from([name for name in methods() if name not in FOR_ONE_KIND]),
    library=st.sampled_from(support.LIBRARIES),
    objective=st.sampled_from(support.OBJECTIVES),
    lines=st.sampled_from([None, "max"]),
    effort=st.integers(0, 1),
    seed=st.integers(0, 9),
    optimize=st.booleans(),
)


def circuit_for(function, options=None, share=1):
    return synthesize(function, options or SynthOptions(), share).circuit


@given(support.permutations(), OPTIONS)
def test_every_method_keeps_a_permutation(values, options):
    circuit = circuit_for(permutation_function(values), options, share=0.01)
    width = len(values).bit_length() - 1
    assert [circuit.evaluate(word) for word in range(len(values))] == values
    assert [int("".join(row.values()), 2) for row in behaviour(circuit)] == values
    assert circuit.output_lines == list(range(width))
    assert options.library is Library.MPMCT or not circuit.has_negative_controls


@pytest.mark.slow
@given(support.tables(most_inputs=4), OPTIONS)
def test_every_method_keeps_an_irreversible_function(rows, options):
    circuit = circuit_for(table_function(rows), options, share=0.01)
    assert support.fits(behaviour(circuit), rows)
    assert options.library is Library.MPMCT or not circuit.has_negative_controls


@given(support.circuits(marked=True), st.data(), OPTIONS)
def test_a_spec_with_constants_and_garbage(source, data, options):
    lines = source.lines[:4]
    row = st.text("01-", min_size=len(lines), max_size=len(lines))
    rows = data.draw(st.lists(row, min_size=1 << len(lines), max_size=1 << len(lines)))
    circuit = circuit_for(Function.on_lines(lines, Table.from_rows(rows)), options, share=0.01)
    wanted = support.kept_outputs(lines, lambda word: rows[int(word, 2)])
    for ours, theirs in zip(behaviour(circuit), wanted, strict=True):
        assert all(bit in ("-", ours[name]) for name, bit in theirs.items())


@pytest.mark.parametrize("library", support.LIBRARIES)
@pytest.mark.parametrize(
    ("function", "lines", "gates"),
    [
        (table_function(list("0110")), 2, 1),
        (table_function(list("0001")), 3, 1),
        (permutation_function([0, 1, 2, 3, 4, 6, 5, 7]), 3, 3),
        (permutation_function([7, 0, 1, 2, 3, 4, 5, 6]), 3, 3),
        (files.read(str(support.ADDER)), 4, 4),
    ],
    ids=["xor", "and", "fredkin", "decrement", "adder"],
)
def test_the_papers_examples(function, lines, gates, library):
    circuit = circuit_for(function, SynthOptions(library=library))
    assert (len(circuit.lines), len(circuit.gates)) == (lines, gates)


def test_the_papers_exchange_of_3_and_4():
    assert len(circuit_for(permutation_function([0, 1, 2, 4, 3, 5, 6, 7])).gates) == 5


@pytest.mark.slow
def test_the_mean_over_a_sample_of_3_bit_functions():
    generator = random.Random(3)
    sample = [generator.sample(range(8), 8) for _ in range(200)]
    options = SynthOptions("bsssn")
    circuits = [circuit_for(permutation_function(values), options) for values in sample]
    assert [permutation_of(circuit) for circuit in circuits] == sample
    assert sum(len(circuit.gates) for circuit in circuits) / len(sample) <= 4.9


@pytest.mark.slow
def test_hwb8():
    assert hidden_weighted_bit(4)[:8] == [0, 2, 4, 12, 8, 5, 9, 11]
    values = hidden_weighted_bit(8)
    circuit = circuit_for(permutation_function(values))
    assert permutation_of(circuit) == values
    assert len(circuit.gates) <= 200


def test_the_least_effort_still_finds_the_cnots_of_a_linear_function():
    parity = table_function([str(word.bit_count() % 2) for word in range(1 << 10)])
    circuit = circuit_for(parity, SynthOptions(effort=0, optimize=False))
    assert [gate.size for gate in circuit.gates] == [2] * 9


def test_the_default_is_no_worse_than_any_one_form():
    function = permutation_function(hidden_weighted_bit(4))
    single = [
        circuit_for(function, SynthOptions(effort=0, bsssn=BsssnChoices(*form)))
        for form in product(Select, Direction, [True, False])
    ]
    assert len(circuit_for(function).gates) <= min(len(circuit.gates) for circuit in single)


def test_a_faulty_method_is_caught(monkeypatch):
    monkeypatch.setattr(bsssn, "circuits", lambda *_: [support.paper_circuit(1, "")])
    with pytest.raises(VerificationError, match="on input 0"):
        circuit_for(permutation_function([1, 0]), SynthOptions("bsssn"))


def test_more_effort_is_never_worse():
    function = permutation_function(random.Random(0).sample(range(32), 32))
    sizes = [len(circuit_for(function, SynthOptions(effort=e), 0.01).gates) for e in range(4)]
    assert sizes == sorted(sizes, reverse=True)
    assert sizes[0] > sizes[-1]


def test_every_number_of_lines_works_and_more_never_cost_gates():
    function = Function.from_callable(lambda x: (x >> 3) * (x & 7) % 23, 6, 5)
    with pytest.raises(InputError, match="at least 9 lines"):
        circuit_for(function, SynthOptions(lines=8))
    circuits = {n: circuit_for(function, SynthOptions(lines=n), 0.05) for n in range(9, 13)}
    assert all(len(circuit.lines) <= n for n, circuit in circuits.items())
    sizes = [len(circuit.gates) for circuit in circuits.values()]
    assert sizes == sorted(sizes, reverse=True)


def test_more_outputs_than_a_word_holds():
    function = Function.from_callable(lambda x: 0x5DEECE66D ** (x % 6 + 2) % 2**70, 4, 70)
    circuit = circuit_for(function, SynthOptions(lines="min", effort=0))
    assert len(circuit.lines) == 72
    assert circuit.evaluate(11) == 0x5DEECE66D**7 % 2**70


def test_search_finds_the_counter_whatever_the_order_of_the_outputs():
    def shuffled(x):
        count = x.bit_count()
        return (count & 1) << 2 | count >> 1

    assert len(circuit_for(Function.from_callable(shuffled, 7, 3)).gates) <= 20


def test_the_objective_changes_the_circuit():
    function = permutation_function(random.Random(0).sample(range(64), 64))
    short, cheap = (
        measure(circuit_for(function, SynthOptions(objective=each), 0.2))
        for each in support.OBJECTIVES
    )
    assert short.gates < cheap.gates
    assert cheap.quantum_cost <= 0.85 * short.quantum_cost


def test_the_cores_do_not_change_the_result(monkeypatch):
    function = permutation_function(hidden_weighted_bit(7))
    first = circuit_for(function, share=0.1)
    monkeypatch.setattr(os, "cpu_count", lambda: 1)
    assert circuit_for(function, share=0.1) == first


@given(support.tables(), st.sampled_from(support.LIBRARIES))
def test_an_oracle_keeps_its_inputs_and_adds_to_any_outputs(rows, library):
    circuit = circuit_for(
        table_function(rows), SynthOptions(contract="oracle", library=library), 0.02
    )
    outputs = len(rows[0])
    for start, end in enumerate(permutation_of(circuit)):
        change = f"{start ^ end:0{outputs}b}"
        pairs = zip(rows[start >> outputs], change, strict=True)
        assert all(wanted in ("-", bit) for wanted, bit in pairs)


def test_a_wide_function_needs_no_table():
    cubes = ["-" * i + "10" + "-" * (68 - i) + f" {i % 3 + 1:02b}" for i in range(0, 69, 17)]
    result = synthesize(pla.read("\n".join([".i 70", ".o 2", *cubes]), None), SynthOptions())
    assert (result.verdict.proved, result.verdict.patterns) == (True, 2**70)
    assert [result.circuit.evaluate(word << 34) for word in (0, 2, 3)] == [0, 2, 0]


def test_inverted_garbage_is_not_put_back():
    function = Function.from_callable(lambda x: (x == 0) + 2 * (x == 255), 8, 2)
    assert len(circuit_for(function, SynthOptions("esop", Library.MCT)).gates) <= 10


def test_a_table_past_the_limit_is_left_to_the_network():
    function = Function.from_table(Table.complete(21, [1]))
    with pytest.raises(InputError, match="limit of 20 inputs"):
        circuit_for(function, SynthOptions("esop"))
    assert [circuit_for(function, share=0.01).evaluate(x) for x in (0, 1 << 20)] == [1, 0]

import random
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.functions import hidden_weighted_bit
from revtool.formats import files
from revtool.model.errors import VerificationError
from revtool.model.function import Function
from revtool.model.options import Direction, Library, Method, Select, SynthOptions
from revtool.model.table import Table
from revtool.synth.portfolio import METHODS, synthesize
from tests import support
from tests.support import behaviour, permutation_function, permutation_of, table_function

OPTIONS = st.builds(
    SynthOptions,
    method=st.sampled_from(Method),
    library=st.sampled_from(Library),
    effort=st.integers(0, 1),
    seed=st.integers(0, 9),
    optimize=st.booleans(),
    select=st.none() | st.sampled_from(Select),
    direction=st.none() | st.sampled_from(Direction),
    reduce_controls=st.booleans(),
)


def circuit_for(function, options=None):
    return synthesize(function, options or SynthOptions()).reduction.circuit


@given(support.permutations(), OPTIONS)
def test_every_method_keeps_a_permutation(values, options):
    circuit = circuit_for(permutation_function(values), options)
    assert permutation_of(circuit) == values
    assert options.library is Library.MPMCT or not circuit.has_negative_controls


@given(support.tables(), OPTIONS)
def test_every_method_keeps_an_irreversible_function(rows, options):
    circuit = circuit_for(table_function(rows), options)
    assert support.fits(behaviour(circuit), rows)
    assert options.library is Library.MPMCT or not circuit.has_negative_controls


@settings(max_examples=50)
@given(support.circuits(marked=True), st.data())
def test_a_spec_with_constants_and_garbage(source, data):
    lines = source.lines[:3]
    row = st.text("01-", min_size=len(lines), max_size=len(lines))
    rows = data.draw(st.lists(row, min_size=1 << len(lines), max_size=1 << len(lines)))
    circuit = circuit_for(Function.on_lines(lines, Table.from_rows(rows)))
    wanted = support.kept_outputs(lines, lambda word: rows[int(word, 2)])
    for ours, theirs in zip(behaviour(circuit), wanted, strict=True):
        assert all(bit in ("-", ours[name]) for name, bit in theirs.items())


@pytest.mark.parametrize("library", Library)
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


def test_the_mean_over_a_sample_of_3_bit_functions():
    generator = random.Random(3)
    sample = [generator.sample(range(8), 8) for _ in range(200)]
    circuits = [circuit_for(permutation_function(values)) for values in sample]
    assert [permutation_of(circuit) for circuit in circuits] == sample
    assert sum(len(circuit.gates) for circuit in circuits) / len(sample) <= 4.9


def test_hwb8():
    assert hidden_weighted_bit(4)[:8] == [0, 2, 4, 12, 8, 5, 9, 11]
    values = hidden_weighted_bit(8)
    circuit = circuit_for(permutation_function(values))
    assert permutation_of(circuit) == values
    assert len(circuit.gates) <= 400


def test_the_least_effort_still_finds_the_cnots_of_a_linear_function():
    parity = table_function([str(word.bit_count() % 2) for word in range(1 << 10)])
    circuit = circuit_for(parity, SynthOptions(effort=0, optimize=False))
    assert [gate.size for gate in circuit.gates] == [2] * 9


def test_the_default_is_no_worse_than_any_one_form():
    function = permutation_function(hidden_weighted_bit(4))
    single = [
        circuit_for(function, SynthOptions(select=s, direction=d, reduce_controls=r))
        for s, d, r in product(Select, Direction, [True, False])
    ]
    assert len(circuit_for(function).gates) <= min(len(circuit.gates) for circuit in single)


def test_a_faulty_method_is_caught(monkeypatch):
    monkeypatch.setitem(METHODS, Method.BSSSN, lambda *_: [support.paper_circuit(1, "")])
    with pytest.raises(VerificationError, match="on input 0"):
        circuit_for(permutation_function([1, 0]))

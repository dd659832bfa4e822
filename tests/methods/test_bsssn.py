import random
from itertools import islice, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from revtool.methods.bsssn import Form, forms, sort, sorting
from revtool.model.gate import Library
from revtool.model.options import BsssnChoices, Direction, Select
from tests.support import paper_circuit, permutation_function, permutation_of, permutations

PAPER_FORMS = [Form(*values) for values in product(Select, Direction, [True, False])]


@pytest.mark.parametrize(
    ("select", "direction", "sorting_order"),
    [
        ("first", "output", "T(b',c':a) T(b,c':a) T(a,c:b) T(b,c:a) T(a',c:b)"),
        ("lowest", "output", "T(b',c':a) T(b,c':a) T(b',c:a) T(a,c:b) T(b,c:a)"),
        ("first", "input", "T(b',c':a) T(b,c':a) T(b,c:a) T(a,c:b) T(b',c:a)"),
        ("lowest", "input", "T(b',c':a) T(b,c':a) T(a',c:b) T(b,c:a) T(a,c:b)"),
    ],
)
def test_the_papers_example_gate_for_gate(select, direction, sorting_order):
    function = permutation_function([1, 0, 3, 2, 5, 7, 4, 6])
    gates = sort(function, Form(Select(select), Direction(direction), False)).gates
    expected = paper_circuit(3, sorting_order).gates
    assert gates == (expected[::-1] if direction == "output" else expected)


@given(permutations(5), st.sampled_from(PAPER_FORMS), st.integers(0), st.booleans(), st.booleans())
def test_every_form_computes_the_function(values, form, seed, prefer_positive, shuffle):
    form = form._replace(seed=seed, prefer_positive=prefer_positive, shuffle=shuffle)
    assert permutation_of(sort(permutation_function(values), form)) == values


@pytest.mark.slow
@pytest.mark.parametrize("form", PAPER_FORMS)
def test_a_sort_that_takes_several_kernel_calls(form):
    values = random.Random(8).sample(range(256), 256)
    circuit = sort(permutation_function(values), form)
    assert permutation_of(circuit) == values
    assert form.reduce_controls or {gate.size for gate in circuit.gates} == {8}


@given(st.permutations(range(16)), st.integers(0, 15), st.sampled_from([1, 2, 4, 8]))
def test_control_reduction_finds_the_least_complexity(values, value, bit):
    def complexity(dropped):
        fires = [(v ^ value) & ~(dropped | bit) == 0 for v in values]
        return sum((i ^ v ^ bit * fires[i]).bit_count() for i, v in enumerate(values))

    scratch = np.empty(16, np.int64)
    _, dropped = sorting.droppable_controls(np.argsort(values), value, bit, 0, 0, scratch)
    assert complexity(dropped) == min(complexity(each) for each in range(16) if not each & bit)


@pytest.mark.parametrize("select", [sorting.FIRST, sorting.RANDOM])
def test_a_stalled_order_hands_over_to_lowest(select):
    def gates(select, stalls):
        values = np.array(random.Random(5).sample(range(16), 16))
        state, found = np.zeros(5, np.int64), np.zeros((512, 4), np.int64)
        state[sorting.COMPLEXITY] = np.bitwise_count(values ^ np.arange(16)).sum()
        # No C(f) beats a record of 0, so a stall lasts to the end.
        state[sorting.STALLS], state[sorting.DRAW] = stalls, 1
        tables = np.stack([values, np.argsort(values)])
        sorting.sort_some(tables, state, select, sorting.OUTPUT, False, False, found)
        assert tables[0].tolist() == list(range(16))
        return found.tolist()

    assert gates(select, stalls=100) == gates(sorting.LOWEST, stalls=0) != gates(select, stalls=0)


def test_the_seed_decides_random_selection():
    function = permutation_function(random.Random(4).sample(range(16), 16))
    one, again, other = (
        sort(function, Form(Select.RANDOM, Direction.OUTPUT, True, seed)) for seed in (1, 1, 2)
    )
    assert one == again != other


def test_choices_narrow_the_forms():
    def chosen(*choices):
        return forms(BsssnChoices(*choices), Library.MPMCT, seed=0)

    assert set(islice(chosen(), 19)) > set(PAPER_FORMS)
    assert set(chosen(Select.FIRST)) == {
        Form(Select.FIRST, direction, True) for direction in Direction
    }
    one = Select.FIRST, Direction.INPUT, False
    assert list(chosen(*one)) == [Form(*one)]

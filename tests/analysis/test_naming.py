import pytest

from revtool.analysis.equivalence.checks import verify
from revtool.analysis.matching import naming
from revtool.analysis.simulation.tabulate import permutation_of
from revtool.formats import pla, tfc
from revtool.model.function import Function
from tests.support import no_warning, permutation_function, three_lines

HALF_ADDER = pla.read(".i 2\n.o 2\n.ilb a b\n.ob sum carry\n01 10\n10 10\n11 01\n", no_warning)


def half_adder(outputs, marks=".constants --0/.garbage 1--"):
    return three_lines(f".inputs a b 0/.outputs {outputs}/{marks}", "t3 a b c/t2 a b")


@pytest.mark.parametrize(
    ("names", "labels", "lines"),
    [
        ("sum carry", "Carry SUM", [1, 0]),
        ("sum carry", "carry s", [1, 0]),
        ("p q r", "x r y", [0, 2, 1]),
        ("e E", "E e", [1, 0]),
        ("g f g", "f g g", [1, 0, 2]),
        ("h f", "f f", [0, 1]),
        ("x0 x1 x2", "x1 x2 x3", [0, 1, 2]),
        ("b c d", "a b c", [0, 1, 2]),
        ("a b", "b c", [1, 0]),
        ("x1 x2", "X1 X0", [1, 0]),
    ],
)
def test_position_pairs_only_what_labels_leave(names, labels, lines):
    labels = dict(enumerate(labels.split()))
    found = naming.by_position(naming.by_label(names.split(), labels), len(lines), labels)
    assert found == dict(enumerate(lines))


@pytest.mark.parametrize(
    ("outputs", "is_right"),
    [
        ("g Sum Carry", True),
        ("g s carry", True),
        ("g s k", True),
        ("g Carry Sum", False),
        ("g carry k", False),
        ("g s sum", False),
    ],
)
def test_every_label_that_matches_is_used(outputs, is_right):
    spec = permutation_of(half_adder("g sum carry"))
    for reference in (HALF_ADDER, spec):
        assert (verify(half_adder(outputs), reference).counterexample is None) == is_right


def test_an_output_that_is_marked_as_garbage_is_wrong():
    found = verify(half_adder("k sum carry", ".constants --0/.garbage -1-"), HALF_ADDER)
    assert (found.counterexample.expected, found.counterexample.actual) == ("00", "-0")


@pytest.mark.parametrize("marks", [".constants --1/.garbage 1--", ".constants --0/.garbage 11-"])
def test_marks_must_agree_with_a_spec(marks):
    spec = permutation_of(half_adder("g sum carry"))
    assert verify(half_adder("g sum carry", marks), spec).counterexample


def test_marks_do_not_contradict_the_bare_permutation():
    circuit = half_adder("g sum carry")
    assert verify(circuit, Function.from_permutation(list(map(circuit, range(8))))).proved


def test_the_order_of_a_tfcs_inputs_counts_against_a_list():
    circuit = tfc.read(".v p,q\n.i q,p\nBEGIN\nEND\n", no_warning)
    assert verify(circuit, permutation_function([0, 2, 1, 3])).proved
    assert verify(circuit, permutation_function([0, 1, 2, 3])).counterexample

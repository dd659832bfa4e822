from importlib import import_module

import numpy as np
import pytest
from hypothesis import given

import revtool
from revtool.formats import real
from tests.support import ADDER, circuits, no_warning, permutation_of


def test_the_public_names_survive_the_subpackages_that_share_them():
    import_module("revtool.embed.embedding")
    import_module("revtool.optimize.reduce")
    assert all(callable(getattr(revtool, name)) for name in revtool.__all__)
    assert len(revtool.embed(revtool.read(ADDER)).inputs) == 4


@given(circuits())
def test_call_invert_and_compose(circuit):
    states = range(1 << len(circuit.lines))
    assert [circuit(state) for state in states] == permutation_of(circuit)
    assert permutation_of(circuit.compose(circuit.inverse())) == list(states)


def test_peres_and_v_gates_are_inverted():
    text = ".numvars 3\n.variables a b c\n.begin\np a b c\nv a b\n.end"
    assert [gate.name for gate in real.read(text, no_warning).inverse().gates] == ["v+", "pi"]


def test_an_array_is_a_permutation_and_a_verdict_is_true_only_if_proved():
    circuit = revtool.synthesize(np.array([3, 0, 1, 2]))
    assert revtool.verify(circuit, [3, 0, 1, 2])
    assert not revtool.verify(circuit, [0, 1, 2, 3])
    assert circuit._repr_svg_().startswith("<svg")


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: revtool.read("missing.pla"), "cannot read it"),
        (lambda: revtool.synthesize([0, 0]), "occurs twice"),
        (lambda: revtool.synthesize("adder.pla"), "read opens a file"),
        (lambda: revtool.synthesize([1, 0], method="magic"), "use auto, bsssn"),
        (lambda: revtool.synthesize([1, 0], effort=7), "0, 1, 2 or 3"),
        (lambda: revtool.optimize(revtool.read(ADDER)), "a circuit is needed"),
        (lambda: revtool.Function.from_callable(lambda x: x, 2, 1), "the value at 2 is 2"),
        (lambda: revtool.synthesize([1, 0])(2), "no state of 1 lines"),
    ],
)
def test_every_error_is_of_one_family(call, cause):
    with pytest.raises(revtool.RevtoolError, match=cause):
        call()

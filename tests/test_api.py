import pkgutil
from collections import UserDict

import numpy as np
import pytest
from hypothesis import given

import revtool
from revtool.formats import real
from tests.support import ADDER, circuits, no_warning, permutation_of


def test_no_subpackage_has_a_public_name():
    assert not {each.name for each in pkgutil.iter_modules(revtool.__path__)} & {*revtool.__all__}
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


def test_a_notebook_can_show_every_circuit_that_the_api_gives(tmp_path):
    made = revtool.synthesize([3, 0, 1, 2])
    revtool.write(made, tmp_path / "made.real")
    built = revtool.Circuit(made.lines, made.gates)
    others = revtool.read(tmp_path / "made.real"), revtool.optimize(made), built.compose(made)
    for circuit in (made, built, made.inverse(), *others):
        assert type(circuit) is revtool.Circuit
        assert circuit._repr_svg_().startswith("<svg")
    assert built.with_gates(made.gates * 200)._repr_svg_() is None


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: revtool.read("missing.pla"), "cannot read it"),
        (lambda: revtool.synthesize([0, -1]), "the value at 1 is negative"),
        (lambda: revtool.synthesize([3, 0, 0, 3], outputs=1), "needs 2 bits"),
        (lambda: revtool.synthesize([1, 0], bit_order="little"), "use msb, lsb"),
        (lambda: revtool.synthesize(revtool.read(ADDER), bit_order="lsb"), "give it to read"),
        (lambda: revtool.read(ADDER, inputs=0), "inputs cannot be 0"),
        (lambda: revtool.synthesize("adder.pla"), "read opens a file"),
        (lambda: revtool.synthesize([1, 0], method="magic"), "use auto, affine, benes"),
        (lambda: revtool.synthesize([1, 0], effort=7), "0, 1, 2 or 3"),
        (lambda: revtool.optimize(revtool.read(ADDER)), "a circuit is needed"),
        (lambda: revtool.Function.from_callable(lambda x: x, 2, 1), "the value at 2 is 2"),
        (lambda: revtool.synthesize([1, 0])(2), "no state of 1 lines"),
        (lambda: revtool.synthesize({1: 0, 2: 1}), "must be 0 to 1"),
        (lambda: revtool.synthesize(frozenset([0, 1])), "give a flat list"),
        (lambda: revtool.synthesize({0: 1, 1: 0}.keys()), "give a flat list"),
        (lambda: revtool.synthesize(np.eye(2, dtype=int)), "give a flat list"),
        (lambda: revtool.synthesize(None), "give a flat list"),
        (lambda: revtool.synthesize([1.0, 0.0]), "give a whole number"),
        (lambda: revtool.synthesize([1, 0], oracle="no"), "give True or False"),
        (lambda: revtool.synthesize([1, 0], seed=0.5), "give a whole number"),
        (lambda: revtool.synthesize([1, 0], library=np.zeros(2)), "use mpmct"),
        (lambda: revtool.synthesize([1, 0]).evaluate("1"), "give a whole number"),
        (lambda: revtool.synthesize([1, 0]).compose([1, 0]), "only a circuit"),
        (lambda: revtool.Function.from_callable([0, 1], 1, 1), "give a function"),
        (lambda: revtool.Function.from_callable(lambda x: x / 1, 1, 1), "the value at 0"),
        (lambda: revtool.Circuit([revtool.Line("a", "a", "a", 2)], []), "give 0, 1 or None"),
        (lambda: revtool.Circuit([revtool.Line("a", None, "a")], []), "give a string"),
        (lambda: revtool.Circuit(["a"], []), "give a Line"),
        (lambda: revtool.Circuit([], [(1, 0, 0)]), "give a Gate"),
        (lambda: revtool.write(revtool.Circuit([revtool.Line(*"a\0b")], []), "-"), "holds NUL"),
        (lambda: revtool.read(None), "give a file's name"),
        (lambda: revtool.write([1, 0], "a\0.pla"), "give a file's name"),
    ],
)
def test_every_error_is_of_one_family(call, cause):
    with pytest.raises(revtool.RevtoolError, match=cause):
        call()


@pytest.mark.parametrize("kind", [dict, UserDict])
def test_a_mapping_gives_its_values(kind):
    circuit = revtool.synthesize(kind({1: 0, 0: 3, 3: 2, 2: 1}))
    assert list(map(circuit, range(4))) == [3, 0, 1, 2]


def test_numpy_values_serve_as_pythons():
    odd = revtool.Function.from_callable(lambda x: np.int64(x) % 3 == 1, np.int8(2), np.uint8(1))
    numbers = {"effort": np.int64(0), "seed": np.uint8(3), "lines": np.int32(3)}
    circuit = revtool.synthesize(odd, oracle=np.False_, optimize=np.True_, **numbers)
    assert [circuit.evaluate(x) for x in np.arange(4, dtype=np.uint8)] == [0, 1, 0, 0]
    assert revtool.synthesize(np.array([True, False]))(np.False_) == 1


@pytest.mark.parametrize("name", ["out.real", "out.tfc"])
@pytest.mark.parametrize("true", [True, np.True_, np.int8(1)])
def test_a_circuit_of_numpy_values_and_booleans_can_be_read_again(tmp_path, true, name):
    lines = [revtool.Line(f"l{i}", 1, f"l{i}", true, true) for i in range(69)]
    gates = [revtool.Gate(np.uint8(128), np.int64(3))]
    circuit = revtool.Circuit([*lines, revtool.Line("x", "x", "y")], gates)
    revtool.write(circuit, tmp_path / name)
    assert revtool.read(tmp_path / name) == circuit
    assert circuit(np.int64(1)) == 1
    assert circuit(3 << 68) == 3 << 68 | 1 << 62


def test_a_list_need_not_be_a_permutation():
    circuit = revtool.synthesize([3, 0, 0, 3], outputs=3, effort=0)
    assert ([circuit.evaluate(x) for x in range(4)], len(circuit.output_lines)) == ([3, 0, 0, 3], 3)
    assert revtool.verify(circuit, [3, 0, 0, 3], outputs=3)
    with pytest.warns(revtool.InputWarning, match="1 occurs twice and 2 is missing"):
        assert len(revtool.embed([0, 1, 1, 3]).lines) == 3


@pytest.mark.parametrize("values", [[1, 2, 3, 4, 5, 6, 7, 0], [1, 2, 3, 0, 1, 1, 0, 2]])
def test_bit_order_wherever_integers_are_read(tmp_path, values):
    circuit = revtool.synthesize(values, bit_order="lsb", effort=0)
    assert [circuit.evaluate(x, bit_order="lsb") for x in range(8)] == values
    assert revtool.verify(circuit, values, bit_order="lsb")
    assert ("reversed bit order",) in revtool.verify(circuit, values).would_match
    (tmp_path / "f").write_text(str(values))
    outputs = max(values).bit_length()
    ruled = revtool.Function.from_callable(values.__getitem__, 3, outputs, bit_order="lsb")
    assert ruled.table == revtool.read(tmp_path / "f", bit_order="lsb").table
    assert revtool.verify(circuit, ruled)

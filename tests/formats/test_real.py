import pytest
from hypothesis import given
from hypothesis import strategies as st

from revtool.formats import real
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError, LimitError
from revtool.model.line import Line, Register
from tests.support import circuits, no_warning, paper_circuit


def framed(body, header=""):
    return f".numvars 3\n.variables c b a\n{header}.begin\n{body}\n.end\n"


def test_gates():
    circuit = real.read(framed("t1 a\nT3 c -b a # note\n\nf3 -a b c\nt b c"), no_warning)
    assert circuit == paper_circuit(3, "T(:a) T(c,b':a) F(a':b,c) T(b:c)")


def test_the_version_is_2_only_for_negative_controls():
    assert real.write(paper_circuit(2, "T(a:b)")) == (
        ".version 1.0\n.numvars 2\n.variables b a\n.inputs b a\n.outputs b a\n"
        ".constants --\n.garbage --\n.begin\nt2 a b\n.end\n"
    )
    assert real.write(paper_circuit(2, "T(a':b)")).startswith(".version 2.0\n")


@given(circuits(marked=True))
def test_write_then_read_is_the_identity(circuit):
    assert real.read(real.write(circuit), lambda *_: None) == circuit


@given(st.text(st.characters(codec="utf-8", exclude_characters='"\r\n')))
def test_any_label_survives(label):
    circuit = Circuit((Line("a", label, label), Line("b", "b", label)), ())
    assert real.read(real.write(circuit), lambda *_: None) == circuit


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (framed("t2 a"), 4, "t2 needs 2 lines but names 1"),
        (framed("t2 a z"), 4, "no line 'z'"),
        (framed("t2 a a"), 4, "'a' twice"),
        (framed("t2 a -b"), 4, "target '-b' is negated"),
        (framed("f1 a"), 4, "too few lines"),
        (framed("h a"), 4, "gate 'h' is not supported"),
        (framed("v a b c"), 4, "v needs 2 lines"),
        (framed("p a -b c"), 4, "target '-b' is negated"),
        (framed("", ".inputbus n a z\n"), 3, "'z', which is no line"),
        (framed("m a", ".define m x y\nt x y\n.enddefine\n"), 7, "takes 2 lines, not 1"),
        (framed("", ".define m x\nm x\n.enddefine\n"), 4, "gate 'm' is not supported"),
        (framed("", ".constants 0-\n"), 3, "has 2 entries"),
        (framed("", ".garbage 1-0\n"), 3, "has '0'"),
        (framed("", ".inputs a b\n"), 3, "has 2 entries"),
        (framed("", '.outputs a b "c\n'), 3, "stray quotation mark"),
        (framed("", ".state s a\n"), 3, "'.state' is not supported"),
        (framed("", ".module m\n.numvars 1\n.begin\n.end\n"), 3, ".module is not supported"),
        (framed("") + "t1 a\n", 6, "unexpected 't1 a'"),
        (".numvars 1\n.begin\nt1 x0\n", 3, "stops before .end"),
        (".numvars 1\nt1 x0\n.end\n", 2, "expected a directive or .begin"),
        (".numvars 2\n.variables a a\n.begin\n.end", 2, "'a' twice"),
        (".numvars 1\n.variables -a\n.begin\n.end", 2, "could not name"),
        (".variables a\n.begin\n.end", 2, "add .numvars"),
    ],
)
def test_errors(text, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        real.read(text, no_warning)
    assert caught.value.line == line


def test_peres_gates_are_a_toffoli_gate_and_a_cnot():
    circuit = real.read(framed("p a b c\nPI -c a b"), no_warning)
    assert circuit.without_peres() == paper_circuit(3, "T(a,b:c) T(a:b) T(c':a) T(c',a:b)")


def test_peres_and_v_gates_and_buses_are_written_back():
    text = framed("p a b c\npi c b a\nv a b\nv+ -c a", ".inputbus n a b\n.outputbus n c\n")
    circuit = real.read(text, no_warning)
    assert [gate.name for gate in circuit.gates] == ["p", "pi", "v", "v+"]
    assert circuit.registers == (Register("n", (2, 1), False), Register("n", (0,), True))
    assert real.read(real.write(circuit), no_warning) == circuit


def test_a_macro_means_what_it_says_whatever_its_name():
    macros = ".define p x y z\n.cost 1\nt -x z\nt y z\n.enddefine\n.define q x y z\np z y x\n"
    circuit = real.read(framed("p a b c\nq c b -a", macros + ".enddefine\n"), no_warning)
    assert circuit == paper_circuit(3, "T(a':c) T(b:c) T(a:c) T(b:c)")


@pytest.mark.parametrize(("levels", "calls", "limit"), [(40, 2, "4,194,304"), (900, 1, "64")])
def test_runaway_macros_are_refused(levels, calls, limit):
    macros = ".define m0 x\n.enddefine\n" + "".join(
        f".define m{i + 1} x\n" + f"m{i} x\n" * calls + ".enddefine\n" for i in range(levels)
    )
    with pytest.raises(LimitError, match=f"limit of {limit}"):
        real.read(framed(f"m{levels} a", macros), no_warning)


@pytest.mark.parametrize(
    ("header", "meant"),
    [
        (".inputs 0 b a\n.outputs f b a\n.constants 0--\n.garbage 11-\n", "-11"),
        (".outputs g f g\n.garbage -11\n", "1-1"),
        (".outputs g g f\n", "11-"),
    ],
)
def test_garbage_against_the_labels_is_a_warning(header, meant):
    seen = []
    real.read(framed("", header), lambda cause, line: seen.append(cause))
    assert seen == [f".garbage contradicts the output labels, which call for '{meant}'"]

import pytest
from hypothesis import given
from hypothesis import strategies as st

from revtool.formats import real
from revtool.model.circuit import Circuit, Line
from revtool.model.errors import InputError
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
    assert real.read(real.write(circuit), no_warning) == circuit


@given(st.text(st.characters(codec="utf-8", exclude_characters='"\r\n')))
def test_any_label_survives(label):
    circuit = Circuit((Line("a", label, label), Line("b", "b", label)), ())
    assert real.read(real.write(circuit), no_warning) == circuit


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (framed("t2 a"), 4, "t2 needs 2 lines but names 1"),
        (framed("t2 a z"), 4, "no line 'z'"),
        (framed("t2 a a"), 4, "'a' twice"),
        (framed("t2 a -b"), 4, "target '-b' is negated"),
        (framed("f1 a"), 4, "too few lines"),
        (framed("v a b"), 4, "gate 'v' is not supported"),
        (framed("", ".constants 0-\n"), 3, "has 2 entries"),
        (framed("", ".garbage 1-0\n"), 3, "has '0'"),
        (framed("", ".inputs a b\n"), 3, "has 2 entries"),
        (framed("", '.outputs a b "c\n'), 3, "stray quotation mark"),
        (framed("", ".state s a\n"), 3, "'.state' is not supported"),
        (framed("", ".define p a b\nt a b\n.enddefine\n"), 3, ".define is not supported"),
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

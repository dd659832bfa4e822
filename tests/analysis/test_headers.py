from pathlib import Path

import pytest

from revtool.analysis.equivalence.checks import verify
from revtool.formats import real, tfc
from tests.support import no_warning, real_text, three_lines

H = ".inputs a b 0/.outputs g sum carry/.constants --0/.garbage 1--"
GATES = "t3 a b c/t2 a b"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("--0", "--1"),
        ("--0", "-00"),
        ("--0", "0--"),
        ("sum carry", "carry sum"),
        ("sum carry", "Carry s"),
        ("g sum carry", "sum g carry"),
        ("1--", "-1-"),
        ("1--", "--1"),
        ("1--", "11-"),
        ("0/.outputs g sum carry/.constants --0", "1/.outputs g sum carry"),
        ("g sum carry/.constants --0/.garbage 1--", "sum g carry"),
    ],
)
@pytest.mark.parametrize("files", ["h.real other.real", "other.real h.real"])
def test_the_same_gates_can_declare_another_function(revtool, files, old, new):
    Path("h.real").write_text(real_text(H, GATES))
    Path("other.real").write_text(real_text(H.replace(old, new), GATES))
    status, out, _ = revtool(f"verify {files}")
    assert status == 1
    assert out.startswith("not equivalent (the gates agree and the headers do not)\n  input")


def test_the_counterexample_has_each_side_under_its_own_constants():
    found = verify(three_lines(H.replace("--0", "--1"), GATES), three_lines(H, GATES))
    found = found.counterexample
    assert (found.input_names, found.output_names) == (("a", "b"), ("sum", "carry"))
    assert (found.input, found.expected, found.actual) == ("00", "00", "01")


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (H, ""),
        (H, ".inputs a b c/.outputs a b c/.constants ---/.garbage ---"),
        (H, ".constants --0"),
        (H, ".garbage 1--"),
        (H, H.replace("sum carry", "s k")),
        (H, H.replace("a b 0", "b a 0")),  # the half adder is symmetric
        (".outputs b a c", ""),
        (
            ".inputs a b 0/.outputs a b f/.constants --0/.garbage -11",
            ".inputs a b 0/.outputs g g f/.constants --0/.garbage 11-",
        ),
    ],
)
def test_headers_that_do_not_contradict_each_other(one, other):
    one, other = three_lines(one, GATES), three_lines(other, GATES)
    for verdict in (verify(one, other), verify(other, one)):
        assert (verdict.proved, verdict.only_kept_outputs) == (True, False)


def test_labels_alone_can_exchange_the_outputs_of_a_permutation():
    plain, exchanged = (three_lines(f".outputs {x}", GATES) for x in ("a b c", "b a c"))
    assert verify(exchanged, plain).counterexample
    assert verify(exchanged, plain, any_order=True).proved


def test_lines_may_be_listed_in_another_order():
    header = ".inputs 0 b a/.outputs k s g/.constants 0--/.garbage --1"
    other = real.read(real_text(header, GATES).replace("es a b c", "es c b a"), no_warning)
    assert verify(other, three_lines(H, GATES)).proved


def test_a_tfc_declares_the_order_of_its_outputs():
    text = ".v a,b,c\n.i a,b\n.o b,c\n.c 0\nBEGIN\nt3 a,b,c\nt2 a,b\nEND\n"
    one, other = (tfc.read(text.replace(".o b,c", o), no_warning) for o in (".o b,c", ".o c,b"))
    assert verify(one, three_lines(H, GATES)).proved
    assert verify(other, one).counterexample

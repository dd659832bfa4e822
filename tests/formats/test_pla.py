import pytest

from revtool.formats import pla
from revtool.model.errors import InputError
from tests.support import no_warning


def rows(text):
    return pla.read(text, no_warning).table.rows()


@pytest.mark.parametrize(
    ("kind", "column"),
    [
        ("f", "1000"),
        ("fd", "10-0"),
        ("fr", "10--"),
        ("fdr", "10--"),
        ("r", "1011"),
        ("dr", "10-1"),
        ("esop", "1000"),
    ],
)
def test_each_type_gives_the_characters_its_meaning(kind, column):
    assert rows(f".i 2\n.o 1\n.type {kind}\n00 1\n01 0\n10 -\n") == list(column)


@pytest.mark.parametrize(
    ("body", "column"),
    [
        ("1- 1\n-1 1", "0111"),
        (".type esop\n1- 1\n-1 1", "0110"),
        ("1- 1\n11 0", "0011"),  # a 0 never cancels a 1
        ("1- 1\n-1 -", "0-1-"),  # a don't-care does
        ("11 1\n11 0", "0001"),
        (".type fr\n1- 1\n11 ~\n00 0", "0-11"),
        ("12 4\n00 2", "-011"),
    ],
)
def test_overlapping_cubes(body, column):
    assert rows(f".i 2\n.o 1\n{body}") == list(column)


@pytest.mark.parametrize(
    "text",
    [
        ".i 2\n.o 2\n10|01\n",
        ".i 2\n.o 2\n1 0\t0 1# note\n.e\nanything at all",
        ".i 2\n.o 2\n10\n01\n.end",
        "a title\n.I 2\n.O 2\n.P 1\n1001",
        ".ilb a b\n.i 2\n.o 2\n.ob f\ng\n10 01",
    ],
)
def test_layout_does_not_matter(text):
    assert rows(text) == ["00", "00", "01", "00"]


def test_a_table_of_several_blocks():
    table = rows(".i 14\n.o 1\n1------------1 1\n01-----------0 1")
    assert table == [
        str(int((x >> 13 and x & 1) or (x >> 12 == 1 and not x & 1))) for x in range(1 << 14)
    ]


def test_names_default_from_the_left():
    function = pla.read(".i 2\n.o 2\n.ob sum carry\n", no_warning)
    assert (function.inputs, function.outputs) == (("x0", "x1"), ("sum", "carry"))


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (".i 2\n.o 1\n.p 2\n11 1\n", 3, ".p says 2 cubes but there are 1"),
        (".i 2\n.o 1\n.ilb a\n11 1\n", 3, "the rest are named from x1"),
        (".i 2\n.o 2\n111\n101\n011\n001\n", 3, "do not line up"),
    ],
)
def test_warnings(text, line, cause):
    seen = []
    pla.read(text, lambda *warning: seen.append(warning))
    [(message, where)] = seen
    assert cause in message
    assert where == line


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (".o 1\n11 1", 2, ".i is missing"),
        (".i two\n.o 1", 1, "one whole number"),
        (".i 0\n.o 1", 1, "at least 1"),
        (".i 999999999\n.o 1", 1, "over the limit"),
        (".i 2\n.i 2\n.o 1", 2, "already given on line 1"),
        (".i 2\n.o 1\n1x 1", 3, "cannot hold 'x'"),
        (".i 2\n.o 1\n1~ 1", 3, "an input cannot be '~'"),
        (".i 2\n.o 1\n11 1\n10", 4, "does not have the 3 characters"),
        (".i 2\n.o 1\n.type fr\n1- 1\n-1 0", 5, "line 4 set an output to both"),
        (".i 2\n.o 1\n.type fr\n11 1\n11 0", 5, "line 4 set an output to both"),
        (".i 2\n.o 1\n.type fr\n11 3", 4, "ambiguous"),
        (".i 2\n.o 1\n.type xyz", 3, "'xyz' is not supported"),
        (".i 2\n.o 1\n.mv 3 2 4", 3, "'.mv' is not supported"),
        ('.i 2\n.o 1\n.ilb "a b', 3, "stray quotation mark"),
        ('.i 2\n.o 1\n.ilb a\n"b"c', 4, "stray quotation mark"),
        (".i 2\n.o 1\n.ilb a a", 3, "'a' twice"),
        (".i 2\n.o 1\n.ilb a b c", 3, "has 3 names"),
    ],
)
def test_errors(text, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        pla.read(text, no_warning)
    assert caught.value.line == line


def test_phase_does_not_change_the_function():
    text = ".i 2\n.o 2\n.phase 01\n11 10\n"
    assert pla.read(text, no_warning).table.rows() == ["00", "00", "00", "10"]

import numpy as np
import pytest

import revtool
from revtool import Function, InputError

ROWS = ["110", "011"]
VALUES = [0, 1, 3, 2, 2, 3, 1, 0]


def read(tmp_path, text, name="m.matrix", **hints):
    (path := tmp_path / name).write_text(text)
    return revtool.read(path, **hints)


@pytest.mark.parametrize(
    "text",
    [
        "110\n011\n",
        "# a comment\n1 1 0  # another\n\n0\t1\t1",
        "1,1,0,\n0,1,1,\n",
        "[[1, 1, 0], [0, 1, 1]]",
        "[[1 1\n  0]\n [0 1\n  1]]",
        "[1 1 0]\n[0 1 1]",
        "[1 1 0; 0 1 1]",
        "{{1,1,0},{0,1,1}}",
        "1;1;0\n0;1;1",
        '"1","1","0"\n"0","1","1"',
        "[[1. 1. 0.]\n [0. 1. 1.]]",
        "1.00e+00 1.00e+00 0.00e+00\n0.0 1.0 1.0",
        "2 3\n110\n011",
        "1\n2 3\n1 1 0\n0 1 1",
    ],
)
def test_each_spelling_is_the_same_matrix(tmp_path, text):
    assert list(map(read(tmp_path, text), range(8))) == VALUES


def test_rows_of_two_bits_are_not_taken_for_a_size(tmp_path):
    assert list(map(read(tmp_path, "1 1\n0 1"), range(4))) == [0, 3, 2, 1]


def test_another_name_needs_the_option(tmp_path):
    assert list(map(read(tmp_path, "110\n011", "m.txt", matrix=True), range(8))) == VALUES


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("110\n01\n", 2, "this row has 2 bits, and the first has 3"),
        ("1 1 0\n0 2 1", 2, "'2' is no entry"),
        ("3 3\n110\n011", 1, "the size is stated as '3 3', but it is 2 3"),
        ("110\n0-1", 2, "only rows of 0 and 1"),
        ("#REF!,1\n0,1", 1, "only rows of 0 and 1"),
        ("1,,0\n0,,1", 1, "an empty entry"),
        ("1 0\n0.5 1", 2, "'0.5' is no entry"),
        ("[]", 1, "no rows"),
    ],
)
def test_a_fault_is_named_with_its_line(tmp_path, text, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read(tmp_path, text)
    assert caught.value.line == line


@pytest.mark.parametrize(
    "rows",
    [ROWS, [[1, 1, 0], (0, 1, 1)], np.array([[1, 1, 0], [0, 1, 1]], bool), ["1 1 0", "0,1,1"]],
)
def test_a_caller_gives_rows_in_any_usual_form(rows):
    assert list(map(Function.from_matrix(rows), range(8))) == VALUES


@pytest.mark.parametrize(
    "rows", ["110", [], [[]], [1, 0], ["12"], [[0.5]], ["1", "01"], [[[1]]], 3]
)
def test_other_values_are_refused(rows):
    with pytest.raises(InputError):
        Function.from_matrix(rows)


def test_only_a_linear_function_is_written():
    assert revtool.dumps(VALUES, "matrix") == "110\n011\n"
    for values in ([0, 0, 0, 1], [1, 0]):
        with pytest.raises(InputError, match="only XORs"):
            revtool.dumps(values, "matrix")

from itertools import product

import pytest

from revtool.formats.files import read_expression
from revtool.model import limits
from revtool.model.errors import InputError, LimitError


@pytest.mark.parametrize(
    ("spellings", "meaning"),
    [
        (
            ["~a & b | c", "!a && b || c", "not a and b or c", "a' * b + c", "¬a ∧ b ∨ c"],  # noqa: RUF001
            lambda a, b, c: (not a and b) or c,
        ),
        (["a | b ^ c", "a OR b XOR c", "a + b ⊕ c"], lambda a, b, c: a | (b ^ c)),
        (["a ^ b & c", "a xor b and c", "a != (b · c)"], lambda a, b, c: a ^ (b & c)),
        (["a && b | c", "a and b | c", "a &\n(b\n| c\n)"], lambda a, b, c: a & (b | c)),
        (["not a & b & c", "(a & b & c)'", "a nand b & c"], lambda a, b, c: not (a & b & c)),
        (["a -> b -> c", "a & b => c"], lambda a, b, c: c or not (a and b)),
        (["(a == b) & c", "(a <-> b) & c", "(a xnor b) & c"], lambda a, b, c: a == b and c),
        (["a ? b : c", "a & b & 1 | ~a & c | false"], lambda a, b, c: b if a else c),
    ],
)
def test_operators(read, spellings, meaning):
    wanted = [str(int(meaning(*row))) for row in product((0, 1), repeat=3)]
    for text in spellings:
        assert read(f"f = {text}").table.rows() == wanted, text


def test_inputs_come_as_they_appear_and_assigned_names_are_outputs(read):
    function = read("# an adder/k = b & x[0] | c & _p; s = _p ^ c/_p = b ^ x[0]/")
    assert (function.inputs, function.outputs) == (("b", "x[0]", "c"), ("k", "s"))
    assert function.table.rows() == ["00", "01", "01", "10", "01", "10", "10", "11"]


def test_a_bare_expression_gets_a_name_that_is_free(read):
    assert read("f0 & b").outputs == ("f0_",)


def test_depth_does_not_overflow_the_stack():
    function = read_expression("a ^ (b & (" * 25_000 + "c" + "))" * 25_000)
    assert "".join(function.table.rows()) == "00011101"


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("f = a & (b", 1, "stops short"),
        ("f = a\ng = a b", 2, "unexpected .*b"),
        ("f = a & b == c", 1, "brackets around a == b"),
        ("f = a & 2", 1, "unexpected .*2"),
        ("f = a\nf = b", 2, "f.* is defined twice"),
        ("q = r & a\nr = ~q", 1, "a loop runs through .*q.*r"),
        ("_t = a & b", 1, "no output"),
    ],
)
def test_errors(text, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read_expression(text)
    assert caught.value.line == line


def test_limits():
    with pytest.raises(LimitError, match="200,000"):
        read_expression("(" * (limits.NESTING + 1) + "a" + ")" * (limits.NESTING + 1))
    with pytest.raises(LimitError, match="1,048,576"):
        read_expression("a" + "^a" * (limits.NODES + 1))

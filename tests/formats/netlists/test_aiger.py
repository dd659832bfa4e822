import pytest

from revtool.model.errors import InputError, LimitError

HALF_ADDER = "aag 7 2 0 2 3/2/4/6/12/6 13 15/12 2 4/14 3 5/i0 a/i1 the b/o0 s/c/i1 a note/"
BINARY = b"aig 5 2 0 2 3\n10\n6\n\x02\x02\x03\x02\x01\x02i0 a\ni1 the b\no0 s\nc\n\xff\x00"


@pytest.mark.parametrize("text", [HALF_ADDER, HALF_ADDER.replace("/", "\r\n"), BINARY])
def test_a_half_adder_with_some_names(read, text):
    function = read(text)
    assert (function.inputs, function.outputs) == (("a", "the b"), ("s", "f1"))
    assert function.table.rows() == ["00", "10", "10", "01"]


def test_outputs_may_be_constants_or_inputs(read):
    assert read("aag 2 2 0 4 0/4/2/0/1/4/3").table.rows() == ["0101", "0100", "0111", "0110"]


def test_a_chain_that_is_listed_backwards(read):
    gates = (f"{2 * node} {2 * node - 1} {2 + 2 * (node % 2)}" for node in range(100_002, 2, -1))
    function = read(f"aag 100002 2 0 1 100000/2/4/200004/{'/'.join(gates)}")
    assert function.table.rows() == ["0", "0", "1", "1"]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("aag 1 0 1 1 0/2 3/2/l0 toggle", 1, "toggle.* is a latch"),
        (b"aig 1 0 1 1 0\n3\n2\n", 1, "l0.* is a latch"),
        ("aag 3 1 0 1 2/2/4/4 6 2/6 4 2", 4, "a loop runs through .*4.*6"),
        ("aag 3 1 0 1 1/2/4/4 6 2", 4, "nothing drives .*6"),
        ("aag 2 1 0 1 1/2/2/2 2 2", 4, "defined twice"),
        ("aag 2 1 0 1 1/2/4/5 2 2", 4, "5 cannot be defined"),
        ("aag 2 1 0 1 1/2/4", 3, "calls for 3 rows, but there are 2"),
        ("aag 2 1 0 1 1/2/4/4 2", 4, "this row has 3 numbers"),
        ("aag 1 1 0 1 0/2/2/o1 f", 4, "no o1 to name"),
        ("aag 1 1 0 0 0/2", 1, "no output"),
        ("aag 1 1 0 1 0 1/2/2/3", 1, "properties"),
        (BINARY[:22], None, "stops among its gates"),
        (b"aig 2 1 0 1 1\n4\n\x00\x00", 3, "gate 0 is damaged"),
        (b"aig 1 1 0 1 0\n4\n", 2, "do not fit the header"),
    ],
)
def test_errors(read, text, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read(text)
    assert caught.value.line == line


@pytest.mark.parametrize("header", ["aag 9999999999 2 0 1 9999999997", "aig 2 2 0 9999999999 0"])
def test_a_header_past_the_limit_is_refused(read, header):
    with pytest.raises(LimitError, match="1,048,576"):
        read(header + "/")

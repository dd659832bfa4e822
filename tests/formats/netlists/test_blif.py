import pytest

from revtool.model.errors import InputError, InputWarning

HEAD = ".model m/.inputs a b/.outputs f/"


def test_covers_come_in_any_order_and_list_ones_or_zeros(read):
    function = read(
        "# a comment/.model m/.inputs b[1] \\/ a/.inputs c/.outputs f zero one a/"
        ".names t c f/1- 1/-1 1 # either/.names b[1] a t/0- 0/-0 0/.names zero/.names one/1/.end"
    )
    assert (function.inputs, function.outputs) == (("b[1]", "a", "c"), ("f", "zero", "one", "a"))
    assert function.table.rows() == ["0010", "1010", "0011", "1011", "0010", "1010", "1011", "1011"]


def test_dont_cares(read):
    function = read(f"{HEAD}.names a b f/11 1/.exdc/.names a b f/00 1/.end")
    assert function.table.rows() == ["-", "0", "0", "1"]


@pytest.mark.parametrize(
    ("tail", "cause"), [("", "no .end"), (".end/.model other/.end", "only the first model")]
)
def test_warnings(read, tail, cause):
    with pytest.warns(InputWarning, match=cause):
        assert read(f"{HEAD}.names a f/0 1/{tail}").table.rows() == ["1", "1", "0", "0"]


@pytest.mark.parametrize(
    ("body", "line", "cause"),
    [
        (".latch a f 0", 4, "f.* is a latch"),
        (".names a t f/11 1/.names f t/1 1", 4, "a loop runs through .*f.*t"),
        (".names a f/1 1/.names u u/1 1", 6, "a loop runs through .*u"),
        (".names a t f/11 1", 4, "nothing drives .*t"),
        (".names a g/1 1", 3, "nothing drives .*f"),
        (".names a f/1 1/.names b f/1 1", 6, "f.* is defined twice"),
        (".names b a/1 1", 4, "a.* is defined twice"),
        (".names a b f/1 1", 5, "needs 2 of 0, 1 and -"),
        (".names a b f/12 1", 5, "needs 2 of 0, 1 and -"),
        (".names a b f/11 1/00 0", 6, "either its ones or its zeros"),
        ("11 1", 4, "follows no .names"),
        (".subckt and2 A=a B=b Y=f", 4, "and2.* is not read; flatten"),
        (".start_kiss", 4, "not supported"),
    ],
)
def test_errors(read, body, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read(f"{HEAD}{body}/.end")
    assert caught.value.line == line


@pytest.mark.parametrize("extra", [".names u v/1 1/.names v a w/11 1", ".clock c/.cycle 2"])
def test_what_no_output_depends_on_is_harmless(read, extra):
    assert read(f"{HEAD}{extra}/.names a b f/11 1/.end").table.rows() == ["0", "0", "0", "1"]


@pytest.mark.parametrize("ports", ["", ".inputs a b/.outputs f g a/"])
def test_dont_cares_for_only_some_outputs(read, ports):
    body = f".outputs g a/.names a b f/11 1/.names b g/1 1/.exdc/{ports}.names a b g/00 1/.end"
    assert read(HEAD + body).table.rows() == ["0-0", "010", "001", "111"]

"""Lists and tables have no extension of their own, so the content decides."""

import pytest

from revtool.formats import files
from revtool.formats.detect import format_of
from revtool.model.errors import InputError


@pytest.fixture(params=["sbox", "sbox.txt", "sbox.spec", "sbox.pla"])
def read(tmp_path, request):
    def run(text):
        (tmp_path / request.param).write_text(text)
        return files.read(str(tmp_path / request.param))

    return run


@pytest.mark.parametrize(
    "text",
    [
        "[3, 2, 0, 1]",
        "{3,2,0,1}\n",
        "3\n2\n0\n1\n",
        "3 2\n0 1",
        "2 3\n2 0\n1",
        "11, 10,\n00, 01,\n",
        "s = (3, 2, 0, 1)\n;",
        "# Maslov's form\n2\n3\n2\n0\n1",
        "// S-box\nconst uint8_t s[4] = {\n  0x3, 0X02, /* half */\n  0x0, 0b1,\n};\n",
        "11\n10\n00\n01\n",
        "2 2\n00 11\n10 00\n01 10\n11 01\n",
        "00\t11\n01\t10\n\n10\t00\n11\t01\n.e\n",
        "00,11\n01,10\n10,00\n11,01",
        ".NUMVARS 2\n.BEGIN\n00 11\n01 10\n11 01\n10 00\n.END",
    ],
)
def test_one_permutation_in_many_forms(read, text):
    assert read(text).table.rows() == ["11", "10", "00", "01"]


def test_two_columns_may_differ_in_width(read):
    assert read("2 2\n00 0\n01 -\n10 1\n11 1\n").table.rows() == ["0", "-", "1", "1"]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("[0, 1, 2]", 1, "has 3 values"),
        ("[0, 1,\n2, 3c]", 2, "write it as 99 or 0x63"),
        ("[0, 1,\n2, 3", 2, "stops before its last bracket"),
        (".numvars 2\n.begin\n00 11\n01 10\n11 01\n.end", 5, "10 has no row"),
        ("00 1\n01 1\n01 0", 3, "occurs twice"),
        ("60 2\n00 1\n01 1", 2, "needs the 60 input bits"),
        ("OPENQASM 3.0;", 1, "there is no qubit"),
    ],
)
def test_errors(read, text, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read(text)
    assert caught.value.line == line


@pytest.mark.parametrize(
    "text",
    [
        "2024 was a good year\nreally (see page 3)",
        "name,age\nbob,3\nann,4",
        "1.5,2.5\n3.5,4",
        '{"a": 1}',
        "[section]\nkey = 1",
        "def f(x):\n    y = g(1, 2)\n    if y:\n        return x\n    print(y)",
        "def width(header):\n    return header.numvars",
        "Salt and pepper to taste",
        "total = price * 3 + 12",
        "p wcnf 3 2\n1 1 -2 0\n1 2 3 0",
    ],
)
def test_any_other_file_gets_the_list_of_formats(text):
    with pytest.raises(InputError, match=r"not recognised; revtool reads .*\.qc.*cycles.*CSV"):
        files.parse(text.encode(), "notes.txt")


AAG = "aag 1 1 0 1 0\n2\n3\n"
QASM = "OPENQASM 3;\nqubit[1] q;\nx q[0];\n"


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (f"{AAG}c\n.i 1\n.v a\nOPENQASM 2.0;\n", "aag"),
        *[(f"module m(a);\npart p(\n  .{x} (a),\n .z(z));\nendmodule", "v") for x in "iOv"],
        ("/* c */ module m(a);\nendmodule", "v"),
        ("/*\n.i 1\nOPENQASM 2.0;\n*/\n(* top,\n keep *)\nmodule m(a);\nendmodule", "v"),
        ("`timescale 1ns/1ps\nmodule m(a);\npart p(\n.i (a));\nendmodule", "v"),
        ("/* module m(a); */ OPENQASM 3;", "qasm"),
        ("/*\n.i 1\n*/ [1, 0]", "code"),
    ],
)
def test_what_is_in_a_comment_or_a_body_does_not_decide_the_format(text, name):
    assert format_of(text, "in") == name


@pytest.mark.parametrize(
    "text",
    [
        f"{AAG}c\nby Andr\xe9\n",
        "c Andr\xe9\np cnf 1 1\n1 0\n",
        f"// Andr\xe9\n{QASM}/* and\nZo\xeb */",
        "f = a & b // Andr\xe9",
        "/* Andr\xe9 */ [1, 0] // Zo\xeb",
    ],
)
def test_a_comment_may_be_in_any_code_page(text):
    assert files.parse(text.encode("latin-1"), "in") == files.parse(text.encode(), "in")


@pytest.mark.parametrize(
    ("text", "line"),
    [(f"{AAG}i0 \xe9\nc\n", 4), (f"{QASM}qubit \xe9; // c", 4), ("\nf = a & \xe9", 2)],
)
def test_a_name_must_be_valid_unicode(text, line):
    with pytest.raises(InputError, match="not valid Unicode") as caught:
        files.parse(text.encode("latin-1"), "in")
    assert caught.value.line == line

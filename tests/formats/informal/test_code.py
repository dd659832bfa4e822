"""Lists in code, and cycles."""

import pytest


@pytest.mark.parametrize(
    "text",
    [
        "SBox([3, 0, 1, 2])",
        "from sage.crypto.sbox import SBox/S = SBox(3, 0, 1, 2)",
        "import numpy as np/np.array([[3, 0], [1, 2]], dtype=np.uint8).reshape(4)",
        "Out[3]: array([3., 0., 1., 2.])",
        "[np.int64(3), np.int64(0), np.int64(1), np.int64(2)]",
        "SBOX: list[int] = [  # 4 values/ 3, 0,  # [5]/ 1, 2,/]",
        "#include <stdint.h>\nstatic const uint8_t\nS[2][2] =\n{ {3, 0}, /* a\nb */ {1, 2}, };",
        "std::array<int, 4> s{{3, 0, 1, 2}};",
        "int[] s = new int[] {(byte)0x03, (byte)0x00, 1, 2};",
        "const S: [u8; 4] = [3u8, 0, 1, 2];",
        "var s = [4]byte{3, 0, 1, 2}",
        "logic [1:0] s [4] = '{2'h3, 2'd0, 2'b01, 2'h2};",
        "s <- c(3, 0, 1, 2)",
        "['0x3', '0x0', '0x1', '0x2']",
        'bytes.fromhex("03000102")',
        "```python/(3, 0, 1, 2)/```",
        "{0: 3, 2: 1,/1: 0, 3: 2}",
    ],
)
def test_the_values_in_order(read, text):
    found = read(text)
    assert (found.rows, found.warnings) == ("11 00 01 10", "")


@pytest.mark.parametrize(
    ("text", "hints", "values"),
    [
        ("(0 3)(1 2)", {}, [3, 2, 1, 0]),
        ("p = (0, 3),/(1, 2)", {}, [3, 2, 1, 0]),
        ("Permutation(0, 1, 2)(3)", {}, [1, 2, 0, 3]),
        ("(0 1 2)", {}, [1, 2, 0, 3]),
        ("(0 1 2 3)", {"cycles": True}, [1, 2, 3, 0]),
        ("[[0, 3], [1, 2]]", {"cycles": True}, [3, 2, 1, 0]),
        ("(2 3)", {"inputs": 3}, [0, 1, 3, 2, 4, 5, 6, 7]),
        ("(000 001)(010 011)", {}, [1, 0, 3, 2, 4, 5, 6, 7]),
        ("(0 1 2 3)", {"cycles": True, "bit_order": "lsb"}, [2, 3, 1, 0]),
        ("(3, 0, 0, 3)", {}, [3, 0, 0, 3]),
        ("[10, 11, 10, 11]", {}, [10, 11, 10, 11]),
        ("[True, False]", {}, [1, 0]),
    ],
)
def test_cycles_and_what_only_looks_like_them(read, text, hints, values):
    found = read(text, **hints)
    assert (found.values, found.warnings) == (values, "")


@pytest.mark.parametrize(
    ("text", "values", "warning"),
    [
        ("(0 1 2 3)", [0, 1, 2, 3], "--cycles"),
        ("(0, 1, 2, 3)", [0, 1, 2, 3], "--cycles"),
        ("(3 0 1 2)", [3, 0, 1, 2], "--cycles"),
        ("(6, 7)", [6, 7], "--cycles"),
        ("[(0, 3), (2, 1)]", [0, 3, 2, 1], "--cycles"),
        ("(1 2)(3 4)", [0, 2, 1, 4, 3, 5, 6, 7], "if these cycles count from 1"),
        ("[[0, 1], [1, 0]]", [0, 1, 1, 0], "write two columns"),
        ("list(range(0, 16))", [0, 16], "'range' is not run"),
        ("SBox([1, 0], big_endian=False)", [1, 0], "'big_endian=False' is not run"),
    ],
)
def test_doubt_is_a_warning(read, text, values, warning):
    found = read(text)
    assert found.values == values
    assert warning in found.warnings


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(0 1)/(1 2)", "2: '1' occurs twice; write cycles that share no value"),
        ("(03)(12)", "1: no cycle has two values"),
        ("(0 1)(2 99999999)", "over the limit"),
        ("a = [1, 0]/b = [0, 1]", "2: unexpected 'b = [0, 1]'"),
        ("[1, 0][::-1]", "1: a second list begins here"),
        ("[1, 0] * 8", "1: unexpected '* 8'"),
        ("[1, -1]", "1: '-1' is not a whole number"),
        ("[1, 0] /* 3, 2]\n", "1: unexpected '/* 3, 2]'"),
        ("[]", "1: the list is empty"),
    ],
)
def test_errors(refusal, text, message):
    assert message in refusal(text)

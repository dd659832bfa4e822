"""Lists with no brackets, and strings."""

import random

import pytest

PRESENT = [12, 5, 6, 11, 9, 0, 10, 13, 3, 14, 15, 8, 4, 7, 1, 2]
BYTES = random.Random(0).sample(range(256), 256)
SQUARE = [" ".join(f"{value:02x}" for value in BYTES[i : i + 16]) for i in range(0, 256, 16)]
SIX_TO_FOUR = [x * x % 61 % 16 for x in range(64)]


@pytest.mark.parametrize(
    "text",
    [
        "C56B90AD3EF84712",
        "0xC56B90AD3EF84712",
        "C56B 90AD 3EF8 4712",
        'S = "c56b90ad3ef84712"',
        "0C05060B09000A0D030E0F0804070102",
        "c 5 6 b 9 0 a d 3 e f 8 4 7 1 2",
        "S-box/C,5,6,B/9,0,A,D/3,E,F,8/4,7,1,2",
        "S = 12, 5, 6, 11, 9, 0, 10, 13, 3, 14, 15, 8, 4, 7, 1, 2",
        "x 0 1 2 3 4 5 6 7 8 9 A B C D E F/S[x] C 5 6 B 9 0 A D 3 E F 8 4 7 1 2",
        "x 0 1 2 3 4 5 6 7/S(x) c 5 6 b 9 0 a d/x 8 9 a b c d e f/S(x) 3 e f 8 4 7 1 2",
        "/".join(f"{value:.18e}" for value in PRESENT),
    ],
)
def test_one_box_in_many_forms(read, text):
    found = read(text)
    assert (found.values, found.warnings, len(found.function.lines)) == (PRESENT, "", 4)


@pytest.mark.parametrize(
    "rows",
    [
        SQUARE,
        [row.replace(" ", "") for row in SQUARE],
        ["".join(SQUARE).replace(" ", "")],
        [f"{16 * i:02x}: {row}" for i, row in enumerate(SQUARE)],
        [" ".join("0123456789abcdef"), *(f"{i:x} {row}" for i, row in enumerate(SQUARE))],
        [" ".join(f"x{i:x}" for i in range(16)), *(f"{i:x}x {r}" for i, r in enumerate(SQUARE))],
    ],
)
def test_a_square_of_bytes(read, rows):
    found = read("/".join(rows))
    assert (found.values, found.warnings) == (BYTES, "")


@pytest.mark.parametrize(
    ("text", "hints", "rows"),
    [
        ("3 0 0 3", {}, "11 00 00 11"),
        ("3 0 0 3", {"outputs": 3}, "011 000 000 011"),
        ("3 - x 3", {}, "11 -- -- 11"),
        ("000 001 001 010", {}, "000 001 001 010"),
        ("2/3/0/0/3", {}, "11 00 00 11"),
        ("00010111", {}, "0 0 0 1 0 1 1 1"),
        ("f: 0001-x11", {}, "0 0 0 1 - - 1 1"),
        ("F/0/1/1/0", {}, "0 1 1 0"),
        ("00011011", {"outputs": 2}, "00 01 10 11"),
        ("0001 0111", {"inputs": 3}, "0 0 0 1 0 1 1 1"),
        ("0 1 10 11", {"outputs": 2}, "00 01 10 11"),
        ("0 1 2 3/3 0 0 0", {"inputs": 3}, "00 01 10 11 11 00 00 00"),
        ("1 2 3 0", {"bit_order": "lsb"}, "10 11 01 00"),
        ("0100", {"bit_order": "lsb"}, "0 0 1 0"),
    ],
)
def test_a_list_is_a_table(read, text, hints, rows):
    found = read(text, **hints)
    assert (found.rows, found.warnings) == (rows, "")


def test_a_table_is_as_wide_as_its_largest_value(read):
    found = read("/".join(" ".join(map(str, SIX_TO_FOUR[i : i + 16])) for i in range(0, 64, 16)))
    assert (found.values, found.warnings) == (SIX_TO_FOUR, "")
    assert found.function.read_as == (
        "a list of 64 values in decimal: 6 inputs, 4 outputs; the most significant bit comes first"
    )


@pytest.mark.parametrize(
    ("text", "values", "warning"),
    [
        ("0 1 1 3", [0, 1, 1, 3], "the value 1 occurs twice and 2 is missing"),
        ("C56B90AD3EF8471C", [*PRESENT[:-1], 12], "12 (0xc) occurs twice and 2 is missing"),
        ("1 2 3 4", [1, 2, 3, 4], "4 is out of range and 0 is missing (revtool counts from 0)"),
        ("0001 0111", [1, 7], "for one string, give --inputs 3"),
        ("0 1 10 11", [0, 1, 10, 11], "for binary, give --outputs 2"),
        ("0 1 2 3/3 0 1 2", [3, 0, 1, 2], "for one list, give --inputs 3"),
        ("".join(f"{value:x}" for value in SIX_TO_FOUR), SIX_TO_FOUR, "give --inputs 5"),
    ],
)
def test_doubt_is_a_warning(read, text, values, warning):
    found = read(text)
    assert found.values == values
    assert warning in found.warnings


@pytest.mark.parametrize(
    ("text", "hints", "message"),
    [
        ("0001011", {}, "1: the string has 7 bits"),
        ("C56B90AD3EF8471", {}, "1: the string has 15 hex digits"),
        ("0xE8", {}, "1: one number is no function"),
        ("0 1 2/3c", {}, "2: '3c' is not a whole number"),
        ("000/001/01/011", {}, "3: '01' is not of 3 bits"),
        ("0/1/9/1", {"outputs": 3}, "3: entry 2 needs 4 bits, but --outputs is 3"),
        ("3 0 0 3", {"inputs": 3}, "1: the list has 4 values, but 3 inputs need"),
        ("1.23E+04 1 2 3", {}, "1: '1.23e+04' is not a whole number"),
        (f"0x{'f' * 4000}" + " 0" * (2**16 - 1), {}, "over the limit"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_errors(refusal, text, hints, message):
    assert message in refusal(text, **hints)

"""Truth tables with a header, and two columns."""

import pytest

ADDER = [f"{x:03b}{x.bit_count() % 2}{x.bit_count() // 2}" for x in range(8)]
NAMES = ("A", "B", "Cin", "Sum", "Cout")
XOR = "0,0,0/0,1,1/1,0,1/1,1,0"


def table(row, spellings="01", above="", rule=""):
    rows = [row.format(*(spellings[int(bit)] for bit in bits)) for bits in ADDER]
    return "\n".join([above + row.format(*NAMES) + rule, *rows])


@pytest.mark.parametrize(
    "text",
    [
        table("{},{},{},{},{}"),
        table("{}\t{}\t{}\t{}\t{}", ("FALSE", "TRUE")),
        table("{} {} {} {} {}", "FT"),
        table('"{}";"{}";"{}";;"{}";"{}";', ("0.0", "1.0"), "sep=;\nFull adder;;;;;\n;;;;;\n"),
        table("| {} | {} | {} | {} | {} |", rule="\n|:-:|---|---|---|--:|"),
        table("| {} | {} | {} | | **{}** | `{}` |", rule="\n|-|-|-|-|-|-|"),
        table("{} {} {} | {} {}", above="# Truth table\n\n", rule="\n~~~~~~~~~~~~"),
        table('{},{},{},"|",{},{}', above="Inputs,,,,Outputs,\n"),
        table(r"{} & {} & {} & {} & {} \\", rule="\n\\hline"),
        "A B Cin | Sum Cout/" + "/".join(f"{bits[:3]} | {bits[3:]}" for bits in ADDER),
        "A,B,Cin,Sum,Cout/" + "/".join(map(",".join, reversed(ADDER))),
        ",A,B,Cin,Sum,Cout/" + "/".join(f"{x},{','.join(bits)}" for x, bits in enumerate(ADDER)),
        "n,A,B,Cin,Sum,Cout/" + "/".join(f"{x},{','.join(bits)}" for x, bits in enumerate(ADDER)),
    ],
)
def test_one_adder_in_many_forms(read, text):
    found = read(text)
    assert (found.rows, found.warnings) == (" ".join(bits[3:] for bits in ADDER), "")
    assert (found.function.inputs, found.function.outputs) == (NAMES[:3], NAMES[3:])


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (f"A,B,F/{XOR}", "A|B|F"),
        (f"x0,x1,x/{XOR}", "x0|x1|x"),
        (f"Input 1,CS#,F(A, B)/{XOR}", "Input 1|CS#|F(A, B)"),
        (f'"a, ""b""",größe,=1+1/{XOR}', 'a, "b"|größe|=1+1'),
        ("A[1..0] | Y/00 | 0/01 | 1/10 | 1/11 | 0", "A_1|A_0|Y"),
        (f'"A[0..1]",,"Y"/{XOR}', "A_0|A_1|Y"),
        ("x,f/0,0/1,1/2,1/3,0", "x_1|x_0|f"),
        (XOR, "x0|x1|f0"),
    ],
)
def test_names(read, text, names):
    found = read(text)
    assert (found.rows, found.warnings) == ("0 1 1 0", "")
    assert "|".join(found.function.inputs + found.function.outputs) == names


@pytest.mark.parametrize(
    ("text", "hints", "rows", "warning"),
    [
        ("a,b,c,f/0,x,X,0/1,0,-,1/1,1,-,x", {}, "0 0 0 0 1 1 - -", ""),
        (
            "a,b,sum/0,0,0/0,1,1/1,0,1/1,1,2/2,0,2/2,1,3/3,0,3/3,1,3",
            {},
            "00 01 01 10 10 11 11 11",
            "",
        ),
        ("0 3/1 0/2 1/3 2", {}, "11 00 01 10", ""),
        ("0 c/1 5/2 -/3 b", {}, "1100 0101 ---- 1011", ""),
        ("0,11/1,10/10,0/11,1", {}, "11 10 00 01", ""),
        ("0 -> 3/1 -> 2", {}, "11 10", ""),
        ("0,3/1,2", {"inputs": 1}, "11 10", ""),
        ("0,1/1,2/2,3/3,0", {"bit_order": "lsb"}, "10 11 01 00", ""),
        ("0,3/1,0/3,1", {}, "11 00 -- 01", "1 of the 4 rows is missing"),
        ("0,3/1,0/3,1", {"inputs": 3, "outputs": 3}, "011 000 --- 001" + " ---" * 4, "5 of the 8"),
        ("00 11/01 10", {}, "11 10 -- --", "2 of the 4 rows are missing"),
        ("a,b,,f,g/0,0,,1,0/1,1,,0,0", {}, "10 -- -- 00", "2 of the 4"),
        ("a,b,c,f/0,0,0,1/0,1,1,0/1,0,1,1", {"inputs": 3}, "1 - - 0 - 1 - -", "5 of the 8"),
        ("a,b,c,f/0,0,0,1/0,1,1,0/1,0,1,1", {"outputs": 2}, "01 10 11 --", "1 of the 4"),
        ("0,3/1,2", {}, "00 11 01 10", "for two columns, write each row as 0 -> 3"),
        ("0,10/1,11/2,1/3,0", {}, "1010 1011 0001 0000", "for binary, give --outputs 2"),
        ("0 0 0 0/0 1 1 0/1 0 1 0/1 1 0 1", {}, "00 10 10 01", "for one list, give --inputs 4"),
        (f"A,B,F/{XOR}", {"bit_order": "lsb"}, "0 1 1 0", "--bit-order has no effect"),
        (f"A,B,F,G/{XOR}", {}, "0 1 1 0", "4 names for 3 columns"),
    ],
)
def test_readings(read, text, hints, rows, warning):
    found = read(text, **hints)
    assert found.rows == rows
    assert warning in found.warnings if warning else not found.warnings


def test_rows_that_count_up_and_stop_show_their_inputs(read):
    found = read("d,c,b,a,p,q/" + "/".join(",".join(f"{x:04b}{x % 3:02b}") for x in range(10)))
    assert found.rows == "00 01 10 " * 3 + "00" + " --" * 6
    assert "if not, give --inputs" in found.warnings
    assert "6 of the 16 rows are missing" in found.warnings


@pytest.mark.parametrize(
    ("text", "hints", "message"),
    [
        ("a,b,c,f/0,0,0,1/0,1,1,0/1,0,1,1", {}, "2: the rows do not show where the inputs end"),
        (table("{},{},{},{},{}").replace("0,1,1,0,1", "0,1,0,0,1"), {}, "give --inputs N"),
        (table("{},{},{},{},{}") + "\n1,1,1,0,1", {}, "give --inputs N"),
        (table("{4},{3},{2},{1},{0}"), {}, "put them first"),
        (f"A,B,F/{XOR}", {"inputs": 3}, "2: the columns, of 3 bits in all, do not divide"),
        (f"A,A,F/{XOR}", {}, "1: the header has 'A' twice"),
        ("A,B,F/0,0,0/0,1,2/1,0,1/1,1,0", {}, "3: '2' is not a bit"),
        ("A,B,F/,0,0/0,1,1/1,0,1/1,1,0", {}, "2: the row has 2 cells where others have 3"),
        ("NaN,3/1,0/3,1", {}, "1: 'nan' is not a whole number"),
        ("x,y\n#N/A,3\n1,0\n3,1", {}, "2: '#n/a' is not a whole number"),
        ("0,3/1,0/1,1", {}, "3: an input occurs twice, here and on line 2"),
        ("00 11/01 1/10 10/11 11", {}, "2: '1' is not of 2 bits"),
        ("1-0 1/011 1", {}, "1: these look like cubes, but .i is missing"),
        ("0,1/99999999,2/5,5", {}, "1: the table is over the limit of 24 inputs"),
    ],
)
def test_errors(refusal, text, hints, message):
    assert message in refusal(text, **hints)

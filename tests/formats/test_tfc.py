import pytest
from hypothesis import given
from hypothesis import strategies as st

from revtool.analysis.simulation.tabulate import function_of
from revtool.formats import real, tfc
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError
from revtool.model.gate import Gate
from revtool.model.line import Line, Register
from tests.support import circuits, no_warning

TEXT = ".v a,b,e,E\n.i b, a\n.o E,e\n.c 1,0\nBEGIN\nT3 a',b,E\nf2 a,b\nEND\n"


def test_i_and_o_select_lines_in_the_functions_order():
    circuit = tfc.read(TEXT, no_warning)
    assert circuit.gates == (Gate(8, 2, 1), Gate(3))
    assert [line.constant for line in circuit.lines] == [None, None, 1, 0]
    assert function_of(circuit).table.rows() == ["01", "01", "11", "01"]
    again = tfc.read(tfc.write(circuit), no_warning)
    assert (again.input_lines, again.output_lines) == ([1, 0], [3, 2])
    assert real.read(real.write(circuit), no_warning).output_lines == [3, 2]


def test_labels_may_hold_blanks():
    circuit = tfc.read(TEXT.replace(".c", ".ol Out 1,Out 2\n.c"), no_warning)
    assert [line.output for line in circuit.lines] == ["g", "g", "Out 2", "Out 1"]


def test_a_zero_with_an_index_is_a_zero():
    seen = []
    circuit = tfc.read(TEXT.replace("1,0", "0,02"), lambda *warning: seen.append(warning))
    assert [line.constant for line in circuit.lines] == [None, None, 0, 0]
    assert seen == [(".c has '02', which is read as 0", 4)]


def half_adder(header):
    seen = []
    text = f".v a,b,c/{header}/BEGIN/t3 a,b,c/t2 a,b/END".replace("/", "\n")
    return function_of(tfc.read(text, lambda cause, line: seen.append(cause))), " ".join(seen)


@pytest.mark.parametrize(
    ("header", "inputs", "outputs", "warning"),
    [
        (".i a,b/.o b,c", "a b", "b c", "start at 0"),
        (".i x,y/.o sum,carry/.c 0", "x y", "sum carry", "taken as the name of 'b'"),
        (".i a,b/.o b,carry/.c 0", "a b", "b carry", "taken as the name of 'c'"),
    ],
)
def test_a_loose_header_is_read_with_a_warning(header, inputs, outputs, warning):
    function, warnings = half_adder(header)
    assert function.table.rows() == ["00", "10", "10", "01"]
    assert (" ".join(function.inputs), " ".join(function.outputs)) == (inputs, outputs)
    assert warning in warnings


def test_a_label_for_each_line_goes_by_position():
    function, warnings = half_adder(".i x,y,z/.o f,g,h")
    assert (function.inputs, function.outputs, warnings) == (("x", "y", "z"), ("f", "g", "h"), "")
    function, warnings = half_adder(".i x,y,1/.o g,g,nand")
    assert (function.table.rows(), function.outputs, warnings) == ([*"1110"], ("nand",), "")
    assert "in the order of .v" in half_adder(".o b,sum,c")[1]


@given(circuits(marked=True))
def test_write_then_read_is_the_identity(circuit):
    assert tfc.read(tfc.write(circuit), no_warning) == circuit


@given(st.text(st.characters(codec="utf-8", exclude_characters='"\r\n')))
def test_no_name_breaks_the_file(text):
    lines = (Line(text, text, text), Line("_", "0", text, 0, True))
    circuit = Circuit(lines, (Gate(2, 0, 1),), (Register(text, (1, 0), True),))
    for module in (tfc, real):
        again = module.read(module.write(circuit), lambda *_: None)
        assert (again.gates, again.registers) == (circuit.gates, circuit.registers)
        assert [line[1:] for line in again.lines] == [line[1:] for line in lines]


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        (".c 1,0", ".c 1", 4, "leaves 2 lines constant"),
        (".i b, a", ".i a,b,0,0", 4, ".c contradicts"),
        (".c 1,0", ".c 1,2", 4, "use 0 or 1"),
        (".o E,e", ".o E,sum", 3, "'sum', which is no line"),
        ("b,E\n", "b,E'\n", 6, "is negated"),
        ("END\n", "", 7, "stops before END"),
    ],
)
def test_errors(old, new, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        tfc.read(TEXT.replace(old, new), no_warning)
    assert caught.value.line == line


def test_both_orders_survive_a_real_file():
    circuit = tfc.read(TEXT.replace(".c", ".ol sum,carry\n.c"), no_warning)
    again = real.read(real.write(circuit), no_warning)
    assert again.lines == circuit.lines
    assert function_of(again) == function_of(circuit)
    assert (function_of(again).inputs, function_of(again).outputs) == (("b", "a"), ("sum", "carry"))
    assert tfc.write(again) == tfc.write(circuit)


def test_an_order_that_no_longer_fits_is_a_warning():
    text, seen = real.write(tfc.read(TEXT, no_warning)).replace("--10", "---0"), []
    assert real.read(text, lambda *warning: seen.append(warning)).input_lines == [0, 1, 2]
    assert seen == [("this order is ignored, since it does not list each input line once", 8)]

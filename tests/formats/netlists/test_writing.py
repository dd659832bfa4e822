import pytest
from hypothesis import given

import revtool
from revtool.formats import files
from revtool.model.errors import InputWarning
from revtool.model.function import Function
from tests import support

FORMATS = pytest.mark.parametrize("name", ["out.blif", "out.aig", "out.aag"])


@FORMATS
@given(circuit=support.circuits(marked=True).filter(lambda each: each.output_lines))
def test_a_circuit_is_written_as_its_kept_outputs(tmp_path_factory, name, circuit):
    path = tmp_path_factory.getbasetemp() / name
    revtool.write(circuit, path)
    wanted = ["".join(ends.values()) for ends in support.behaviour(circuit)]
    assert revtool.read(path).table.rows() == wanted


@FORMATS
def test_names_and_their_order_are_kept(tmp_path, name):
    function = revtool.expression("n1 = é[0] & n0 ^ b; one = 1; same = b")
    revtool.write(function, tmp_path / name)
    again = revtool.read(tmp_path / name)
    assert (again.inputs, again.outputs) == (function.inputs, function.outputs)
    assert again.table == function.table


@FORMATS
def test_a_name_cannot_break_the_file(tmp_path, name):
    table = revtool.expression("f = a & ~b").table
    revtool.write(Function(("a\n.end", "b #\\"), ("a\n.end",), table), tmp_path / name)
    assert revtool.read(tmp_path / name).table == table


@FORMATS
def test_lost_dont_cares_are_pointed_out(tmp_path, name):
    with pytest.warns(InputWarning, match="without don't-cares"):
        revtool.write(files.parse(b".i 1\n.o 1\n1 1\n0 -\n.e", "in"), tmp_path / name)
    assert revtool.read(tmp_path / name).table.rows()[1] == "1"

"""The parts of the Python interface with which a notebook studies circuits."""

import json
from pathlib import Path

import pytest

import revtool as api
from revtool import Circuit, Gate
from tests.support import plain_lines

PAPER = [1, 0, 3, 2, 5, 7, 4, 6]


def test_stats_has_the_figures_of_the_command(revtool):
    revtool("synth adder.pla -o adder.real")
    for path in ("adder.real", "adder.pla"):
        figures = json.loads(revtool(f"stats {path} --json").out)
        assert {"file": path, **api.stats(api.read(path))} == figures


def test_stats_counts_clifford_t_gates_as_written():
    circuit = api.synthesize([0, 0, 0, 1], oracle=True, library="clifford+t")
    rows = api.dumps(circuit, "qasm").splitlines()
    assert api.stats(circuit)["t_count"] == sum(x.startswith(("t ", "tdg ")) for x in rows) == 7


def test_the_dependency_graph_joins_the_gates_that_do_not_commute():
    gates = [Gate.toffoli([0], 1), Gate.toffoli([0], 2), Gate.toffoli([1, 2], 0)]
    graph = api.dependency_graph(Circuit(plain_lines(3), gates))
    assert sorted(graph.edges) == [(0, 2), (1, 2)]
    assert [gate for _, gate in graph.nodes(data="gate")] == gates


def test_a_gate_by_the_numbers_of_its_lines():
    gate = Gate.toffoli([0, 3], 2, negative=[1])
    assert gate == Gate(0b100, 0b1001, 0b10) == Gate.toffoli({0, 1, 3}, 2, negative=(1,))
    assert (repr(gate), gate.lines) == ("Gate.toffoli([0, 3], 2, negative=[1])", (0, 1, 3, 2))
    assert str(Gate(0b110, 1)) == "<Fredkin gate: controls=[0], targets=[1, 2]>"


@pytest.mark.parametrize("arguments", [([0], 0), ([-1], 0), ([0], 1, [1]), (1, 0), ([0.5], 1)])
def test_what_is_no_gate_is_refused(arguments):
    with pytest.raises(api.InputError):
        Gate.toffoli(*arguments)


def test_a_circuit_is_a_sequence_of_gates_and_always_true():
    circuit, empty = api.synthesize(PAPER), Circuit(plain_lines(2), [])
    assert (len(circuit), tuple(circuit)) == (len(circuit.gates), circuit.gates)
    assert (len(empty), bool(empty)) == (0, True)


@pytest.mark.parametrize("order", ["msb", "lsb"])
def test_a_function_has_the_values_of_its_circuit(order, revtool):
    adder = api.read("adder.pla")
    tabled = api.Function.from_callable(lambda x: x * x % 7, 3, 3)
    for function in (adder, tabled, api.expression("p = a & ~b; q = b ^ c")):
        circuit = api.synthesize(function, effort=0)
        wanted = [circuit.evaluate(x, bit_order=order) for x in range(8)]
        assert [function(x, bit_order=order) for x in range(8)] == wanted


def test_a_function_has_no_value_where_it_is_free():
    function = api.Function.from_callable(lambda x: x or None, 2, 2)
    assert [function(x) for x in range(4)] == [None, 1, 2, 3]
    with pytest.raises(api.InputError, match="no input of 2 bits"):
        function(4)


@pytest.mark.parametrize("form", ["real", "tfc", "qc", "qasm", "pla", "blif"])
def test_dumps_gives_the_text_of_the_file(form, tmp_path):
    circuit = api.synthesize(PAPER, library="mct")
    api.write(circuit, tmp_path / f"c.{form}")
    assert api.dumps(circuit, form) == (tmp_path / f"c.{form}").read_text("utf-8")


@pytest.mark.parametrize("form", ["txt", "svg", "tex", "dot", "gv"])
def test_write_draws_as_the_command_does(form, revtool):
    revtool("synth adder.pla -o adder.real")
    revtool(f"draw adder.real -o theirs.{form}")
    api.write(circuit := api.read("adder.real"), f"ours.{form}")
    texts = [Path(f"{name}.{form}").read_text("utf-8") for name in ("ours", "theirs")]
    assert texts == [api.dumps(circuit, form)] * 2


def test_bsssn_takes_its_choices(revtool):
    choices = {"select": "first", "direction": "output", "reduce_controls": False}
    circuit = api.synthesize(PAPER, optimize=False, **choices)
    flags = "--select first --direction output --no-reduce-controls --no-optimize"
    assert api.dumps(circuit, "real") == revtool(f"synth - {flags}", str(PAPER)).out
    assert circuit.report.method == "bsssn"

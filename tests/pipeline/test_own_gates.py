import json
import random
from pathlib import Path

import pytest
from qiskit import qasm2, qasm3
from qiskit.quantum_info import Operator

import revtool as api
from revtool.model.circuit import Circuit
from revtool.model.gate import Gate
from revtool.model.line import unnamed_lines
from tests.support import ADDER, behaviour, fits, permutation_of, real_text, table_function

TOFFOLI_IN_NCV = "v b c/t2 a b/v+ b c/t2 a b/v a c"


def figures(revtool, command, stdin=""):
    return json.loads(revtool(f"{command} -o out.real --json", stdin).out)


@pytest.mark.parametrize(
    ("library", "gates", "cost", "with_peres"),
    [("ncv", 6, 6, None), ("mct+p", 2, 8, None), ("mct", 4, 12, 8)],
)
def test_the_adder_in_each_library(revtool, library, gates, cost, with_peres):
    found = figures(revtool, f"synth adder.pla --library {library}")
    assert (found["library"], found["gates"], found["quantum_cost"]) == (library, gates, cost)
    assert found["quantum_cost_with_peres"] == with_peres
    assert len(written := api.read("out.real")) == gates
    assert api.verify(written, api.read(ADDER)).proved


@pytest.mark.parametrize(("library", "cost"), [("ncv", 10), ("mct+p", 12)])
def test_three_lines_are_optimal(library, cost):
    values = [7, 1, 4, 3, 0, 2, 6, 5]
    circuit = api.synthesize(values, library=library, objective="quantum-cost")
    assert permutation_of(circuit) == values
    assert circuit.report.is_optimal
    assert api.stats(circuit)["quantum_cost"] <= cost


@pytest.mark.parametrize("library", ["ncv", "mct+p"])
@pytest.mark.parametrize("seed", range(4))
def test_a_table_with_dont_cares(library, seed):
    draw = random.Random(seed)
    rows = ["".join(draw.choices("0011-", k=2)) for _ in range(4 << seed)]
    circuit = api.synthesize(table_function(rows), library=library, effort=0)
    assert fits(behaviour(circuit), rows)
    assert circuit.is_ncv if library == "ncv" else not circuit.has_negative_controls


@pytest.mark.parametrize("library", ["ncv", "mct+p"])
def test_a_wide_oracle_is_proved(library):
    function = api.expression("f = " + " | ".join(f"a{i} & ~b{i}" for i in range(14)))
    circuit = api.synthesize(function, library=library, oracle=True, effort=0)
    assert circuit.report.verdict.proved
    assert api.verify(circuit, function, oracle=True).proved
    assert circuit.library == library


def test_the_api_writes_the_peres_gates_that_were_asked_for():
    made = api.synthesize(api.read(ADDER), library="mct+p")
    assert "\np " in api.dumps(made, "real")
    assert "\np " in api.dumps(made.without_peres(), "real", library="mct+p")
    assert "\np " not in api.dumps(made.with_gates(made.gates), "real")


@pytest.mark.parametrize(("version", "load"), [(2, qasm2.loads), (3, qasm3.loads)])
def test_openqasm_is_the_same_unitary(revtool, version, load):
    source = real_text("", "t3 a -b c/t2 c a")
    ours = revtool(f"convert - --library ncv --qasm {version}", source).out
    theirs = revtool(f"convert - --library nct --qasm {version}", source).out
    assert "ccx" not in ours
    assert Operator(load(ours)) == Operator(load(theirs))


@pytest.mark.parametrize(("controls", "idle", "gates"), [(3, 1, 14), (4, 1, 20), (40, 38, 458)])
def test_convert_maps_a_gate_for_its_idle_lines(revtool, controls, idle, gates):
    lines = unnamed_lines(controls + 1 + idle)
    api.write(Circuit(lines, [Gate.toffoli(range(controls), controls)]), "in.real")
    assert figures(revtool, "convert in.real --library ncv")["gates"] == gates
    assert revtool("verify out.real in.real --require-proof").status == 0


def test_an_odd_permutation_gets_a_line(revtool):
    Path("in.real").write_text(".numvars 4\n.begin\nt4 x0 x1 x2 x3\n.end\n")
    assert figures(revtool, "convert in.real --library ncv")["lines"] == 5
    assert figures(revtool, "optimize in.real --library ncv")["gates"] <= 14
    assert revtool("convert in.real --library ncv --lines 4").status == 2


@pytest.mark.parametrize(
    ("gates", "library", "count"),
    [
        ("p a b c", "mct+p", 1),
        ("t1 c/p a b c/t1 c", "mct+p", 1),
        ("f3 a b c", "mct+mcf", 1),
        (TOFFOLI_IN_NCV, "ncv", 5),
        (f"{TOFFOLI_IN_NCV}/t2 a b", "ncv", 4),
        ("v a b/v a b/t3 a c b", "mct", 2),
    ],
)
def test_optimize_is_never_worse_in_the_terms_of_the_file(revtool, gates, library, count):
    found = figures(revtool, "optimize -", real_text("", gates))
    assert found["gates"] <= found["gates_before"] == gates.count("/") + 1
    assert found["quantum_cost"] <= found["quantum_cost_before"]
    assert (found["library"], found["gates"]) == (library, count)
    assert revtool("verify - out.real", real_text("", gates)).out.startswith("equivalent: ")


def test_a_wide_v_circuit_is_optimized_and_proved(revtool):
    toffolis = [Gate.toffoli([i, i + 1], i + 2) for i in range(28)]
    wasteful = Circuit(unnamed_lines(30), [*toffolis, *toffolis[:19:-1]])
    api.write(wasteful, "in.real", library="ncv")
    found = figures(revtool, "optimize in.real --effort 0")
    assert (found["library"], found["verified"]) == ("ncv", True)
    assert found["gates"] <= 5 * 20


def test_controls_that_only_the_constants_keep_boolean(revtool):
    text = real_text(".constants --0", "t1 a/t1 a/t2 a c/v a b/v c b/t2 b a")
    assert figures(revtool, "optimize -", text)["gates"] <= 4
    assert revtool("verify - out.real", text).status == 0


@pytest.mark.parametrize("flags", ["ncv --phase", "mct+p --phase", "ncv --objective t-count"])
def test_options_that_make_no_sense_are_refused(revtool, flags):
    done = revtool(f"synth adder.pla -o out.qasm --library {flags}")
    assert (done.status, "has no" in done.err) == (2, True)

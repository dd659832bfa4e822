import csv
import json
from pathlib import Path

import pytest
from qiskit import qasm2, qasm3

ODD = str([*range(14), 15, 14])
LARGE = (
    ".numvars 5\n.variables a b c d e\n.constants ----0\n.begin\nt4 a -b c e\nt4 a -b d e\n.end\n"
)
ORACLE = "synth f.expr --oracle --objective toffoli --library nct"


@pytest.fixture
def oracle(revtool):
    Path("f.expr").write_text("f = a & b & c ^ d; g = a & b | d")
    assert revtool(f"{ORACLE} -o f.real").status == 0
    return Path("f.real").read_text()


def test_work_lines_are_constant_and_not_garbage(revtool, oracle):
    assert ".outputs a b c d f g 0\n.constants ----000\n.garbage -------\n" in oracle
    for kind in ("tfc", "qc", "qasm"):
        assert revtool(f"convert f.real -o f.{kind}").status == 0
        assert "with clean work lines" in revtool(f"verify f.{kind} f.expr").out
    assert "qubit[6] q;\nqubit[1] anc;" in Path("f.qasm").read_text()


@pytest.mark.parametrize(
    "gate", ["t3 a b anc0", "t2 a b", "t3 c0 a anc0\nt2 anc0 c1\nt3 c0 a anc0"]
)
def test_verify_finds_what_spoils_an_oracle(revtool, oracle, gate):
    place = ".begin" if "c0 a" in gate else ".end"
    spoiled = oracle.replace(place, f".begin\n{gate}" if place == ".begin" else f"{gate}\n.end")
    status, out, _ = revtool("verify - f.expr", spoiled)
    assert (status, "as an oracle" in out) == (1, True)
    assert revtool("verify - f.real", spoiled).status == 1


def test_verify_takes_the_form_from_a_flag_where_a_file_has_no_marks(revtool, oracle):
    revtool("convert f.real -o f.qasm")
    bare = "\n".join(x for x in Path("f.qasm").read_text().split("\n") if not x.startswith("//"))
    assert revtool("verify - f.expr --oracle", bare).status == 0
    assert revtool("verify - f.expr --oracle", bare + "cx q[0], anc[0];").status == 1
    Path("swap.txt").write_text("[0, 2, 1, 3]")
    through = "OPENQASM 3; qubit[3] r; swap r[2], r[0]; swap r[1], r[2]; "
    assert revtool("verify - swap.txt --clean", through + "swap r[0], r[1];").status == 0
    assert revtool("verify - swap.txt --clean", through + "cx r[0], r[1];").status == 1


@pytest.mark.parametrize("name", ["anc0", "w"])
def test_verify_finds_a_dirty_work_line(revtool, name):
    Path("odd.txt").write_text(ODD)
    text = revtool("synth odd.txt --clean --library nct --effort 0").out.replace("anc0", name)
    assert revtool("verify - odd.txt", text).status == 0
    status, out, _ = revtool("verify - odd.txt", text.replace(".end", f"t2 x0 {name}\n.end"))
    assert (status, "work lines back at 0" in out) == (1, True)


def test_optimize_keeps_an_oracle_one(revtool, oracle):
    assert (
        revtool("optimize f.real --use-dont-cares --objective t-count --effort 0 -o g.qasm").status
        == 0
    )
    assert "as an oracle" in revtool("verify g.qasm f.expr").out
    assert revtool("draw g.qasm").status == 0


def test_optimize_writes_small_gates_in_version_2(revtool):
    Path("in.real").write_text(LARGE)
    done = revtool("optimize in.real --qasm 2 --objective toffoli --effort 0 -o out.qasm --json")
    assert qasm2.load("out.qasm").count_ops()["ccx"] == json.loads(done.out)["toffolis"] <= 6
    assert revtool("verify out.qasm in.real").out.startswith("equivalent: verified on all 32")


def test_a_line_is_added_only_if_it_must_be_and_may_be(revtool):
    assert "one work line was added" in revtool("synth - --library nct --effort 0", ODD).err
    status, _, err = revtool("synth - --library nct --effort 0 --lines 4", ODD)
    assert (status, "give --lines 5" in err) == (2, True)
    full = ".numvars 4\n.begin\nt4 x0 x1 x2 x3\n{}.end"
    assert "one work line was added" in revtool("convert - --library nct", full.format("")).err
    assert "no line was added" in revtool("convert - --qasm 2", full.format("t4 x3 x1 x2 x0\n")).err


@pytest.mark.parametrize("lines", ["min", "6", "any"])
def test_convert_keeps_the_whole_permutation(revtool, lines):
    Path("in.real").write_text(LARGE)
    assert revtool(f"convert in.real --library nct --lines {lines} -o out.real").status == 0
    for pair in ("out.real in.real", "in.real out.real"):
        assert revtool(f"verify {pair}").out.startswith("equivalent: verified on all 32 inputs")


@pytest.mark.parametrize("options", ["nct", "clifford+t", "clifford+t --measure"])
@pytest.mark.parametrize("command", ["convert -", "synth adder.pla --oracle --effort 0"])
def test_the_figures_are_those_of_the_file(revtool, command, options):
    done = revtool(f"{command} --lines any --library {options} -o out.qasm --json", LARGE)
    got, loaded = json.loads(done.out), qasm3.load("out.qasm")
    counts = {"t": 0, "tdg": 0, "ccx": 0, **loaded.count_ops()}
    assert (got["toffolis"], got["t_gates"]) == (counts["ccx"], counts["t"] + counts["tdg"])
    assert (got["cnots"], got["gates"]) == (counts.get("cx", 0), len(loaded.data))
    assert (got["depth"], got["qubits"]) == (loaded.depth(), loaded.num_qubits)
    for key, names in (("toffoli_depth", ["ccx"]), ("t_depth", ["t", "tdg"])):
        assert got[key] == loaded.depth(lambda x, names=names: x.operation.name in names)
    assert json.loads(revtool("stats out.qasm --json").out)["t_depth"] == got["t_depth"]


def test_bench_records_them_and_diff_goes_by_them(revtool):
    command = "bench adder.pla --oracle --lines any --library clifford+t --effort 0 --draw"
    assert (
        revtool(f"{command} --out plain").status
        == revtool(f"{command} --measure --out new").status
        == 0
    )
    [row] = csv.DictReader(Path("new/results.csv").read_text().splitlines())
    assert list(row)[21:26] == ["toffolis", "t_gates", "cnots", "depth", "qubits"]
    assert (row["circuit"], row["t_gates"]) == ("adder.qasm", "4")
    assert revtool("diff new plain --fail-on-regression").status == 0
    assert revtool("diff plain new --fail-on-regression").status == 1


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("synth adder.pla --library clifford+t -o a.real", "ends in .qasm"),
        ("synth adder.pla --measure", "give --library clifford+t"),
        ("synth adder.pla --qasm 4", "give 2 or 3"),
        ("synth adder.pla --clean", "--clean is for a permutation"),
        ("synth adder.pla --oracle --method benes", "makes no oracle"),
        ("convert adder.pla --library nct", "a function has no gates"),
        ("convert - --lines 9", "give --library nct"),
        ("convert - --library nct --lines 4", "give --lines 5 or more"),
        ("optimize - --library clifford+t -o c.real", "ends in .qasm"),
    ],
)
def test_mistakes(revtool, command, cause):
    status, out, err = revtool(command, LARGE)
    assert (status, out, cause in err) == (2, "", True)

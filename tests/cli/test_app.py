import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks.functions import hidden_weighted_bit
from revtool.methods import bsssn
from tests.support import ADDER, paper_circuit

EXAMPLE = ".numvars 3\n.variables c b a\n.begin\n001\n000\n011\n010\n101\n111\n100\n110\n.end\n"
WASTEFUL = ".numvars 3\n.variables a b c\n.garbage 111\n.begin\nt3 a b c\nt2 a c\nt3 a b c\n.end\n"


def body(text):
    return text.partition(".begin\n")[2].splitlines()[:-1]


def test_the_main_job(revtool):
    status, out, err = revtool("synth adder.pla -o adder.real")
    assert (status, out) == (0, "")
    assert err == (
        "adder.real: 4 gates (mct, by exact), quantum cost 12; verified on all 8 inputs\n"
        "  4 lines (1 constant, 2 garbage); the minimum is 4 (--lines min)\n"
        "  with Peres gates, the quantum cost would be 8\n"
        "  optimal in gates for mpmct on 4 lines\n"
    )
    assert ".inputs a b cin 0\n" in Path("adder.real").read_text()
    assert revtool("verify adder.real adder.pla").out.startswith("equivalent: verified on all 8")


def test_stdin_to_stdout(revtool):
    revtool("synth adder.pla -o adder.real")
    assert revtool("synth -", ADDER.read_text()).out == Path("adder.real").read_text()


def test_one_form_unreduced(revtool):
    options = "--method bsssn --select lowest --direction input --no-reduce-controls --no-optimize"
    gates = body(revtool(f"synth - {options}", EXAMPLE).out)
    assert gates == ["t3 -c -b a", "t3 -c b a", "t3 c -a b", "t3 c b a", "t3 c a b"]


@pytest.mark.parametrize("options", ["", "--no-optimize"])
def test_positive_controls_only(revtool, options):
    out = revtool(f"synth - --library mct {options}", EXAMPLE).out
    assert out.startswith(".version 1.0")
    assert "-" not in "".join(body(out))


def test_exact_says_when_it_has_no_proof(revtool):
    err = revtool("synth - --method exact --effort 0", str(hidden_weighted_bit(5))).err
    assert "ran out of budget" in err
    assert "optimal" not in err


def test_json_never_shares_stdout_with_a_circuit(revtool):
    assert json.loads(revtool("synth adder.pla -o adder.real --json").out)["gates"] == 4
    assert json.loads(revtool("synth adder.pla --json").err)["verified"] is True


def test_optimize_does_not_trust_garbage_and_shows_each_pass(revtool):
    _, out, err = revtool("optimize - -v", WASTEFUL)
    assert body(out) == ["t2 a c"]
    assert "useless gates      saved 2\n" in err
    assert "templates          saved 0\n" in err


def test_verify_shows_an_input_that_differs(revtool):
    Path("empty.real").write_text(".numvars 3\n.variables a b c\n.begin\n.end\n")
    status, out, _ = revtool("verify - empty.real", WASTEFUL)
    assert status == 1
    assert "input     100  (a=1 b=0 c=0)\n" in out
    figures = json.loads(revtool("verify - empty.real --json", WASTEFUL).out)
    assert (figures["equivalent"], figures["counterexample"]["actual"]) == (False, "101")


def test_verify_does_not_call_a_sample_a_proof(revtool):
    # With so many negative controls, the polynomial of the turned line is too long to follow.
    flip = "t20 " + " ".join(f"-x{i}" for i in range(2, 21)) + " x0\n"
    gates = f"v x0 x1\n{flip}{flip}v x0 x1\n"
    Path("wide.real").write_text(f".numvars 30\n.begin\n{gates}.end\n")
    assert "not a proof" in revtool("verify wide.real wide.real").out
    assert json.loads(revtool("verify wide.real wide.real --json").out)["equivalent"] is None
    assert revtool("verify wide.real wide.real").status == 0
    assert revtool("verify wide.real wide.real --require-proof").status == 1
    Path("wide.real").write_text(".numvars 30\n.begin\nv x0 x1\nv x0 x1\n.end\n")
    assert revtool("verify wide.real wide.real --require-proof").status == 0


def test_stats_goes_on_past_a_bad_file(revtool):
    status, out, err = revtool("stats missing.real - adder.pla --json", WASTEFUL)
    assert status == 2
    assert err.startswith("error: missing.real: cannot read it")
    assert [json.loads(line) for line in out.splitlines()] == [
        {
            "file": "<stdin>",
            "lines": 3,
            "constants": 0,
            "garbage": 3,
            "library": "mct",
            "gates": 3,
            "gates_by_size": {"t2": 1, "t3": 2},
            "depth": 3,
            "quantum_cost": 11,
            "t_count": 14,
            "toffoli_depth": 2,
            "t_depth": 0,
        },
        {"file": "adder.pla", "inputs": 3, "outputs": 2},
    ]


def test_a_circuit_for_the_embedding_computes_the_function(revtool):
    assert revtool("embed adder.pla -o adder.spec").err == (
        "adder.spec: 4 lines (1 constant, 2 garbage)\n"
    )
    revtool("synth adder.spec -o adder.real")
    assert revtool("verify adder.real adder.pla").status == 0


@pytest.mark.parametrize(
    ("command", "stdin", "message"),
    [
        ("synth -", ".i 2\n.o 1\n1x 1\n", "error: <stdin>:3: a cube cannot hold 'x'"),
        ("synth adder.pla --lines 3", "", "adder.pla: the function needs at least 4 lines"),
        ("synth adder.pla --lines few", "", "give min, max, any or a number"),
        ("synth adder.pla --oracle --lines 4", "", "needs at least 5 lines"),
        ("synth adder.pla --method esop --select first", "", "takes bsssn's options"),
        ("synth - --method bsssn", ".i 17\n.o 1\n", "the limit is 16"),
        ("optimize - --use-dont-cares", WASTEFUL, "every line is garbage"),
        ("draw - --gates 5:", WASTEFUL, "holds no gate"),
        ("synth -", WASTEFUL, "this is a circuit, but a function is needed"),
        ("synth adder.pla -o adder.pla", "", "error: adder.pla: this is the input"),
        ("synth adder.pla -o adder.pdf", "", "cannot write this result as .pdf"),
        ("convert adder.pla -o adder.real", "", "cannot write this result as .real"),
        ("convert adder.pla -o adder.spec", "", "`revtool embed` makes one"),
        ("synth", "", "either a FUNCTION file or --expression"),
        ("stats", "", "Missing argument"),
        ("synth adder.pla --effort 4", "", "--effort"),
        ("optimize adder.pla", "", "this is a function, but a circuit is needed"),
        ("verify - adder.pla", ".numvars 1\n.begin\n.end\n", "cannot compare"),
    ],
)
def test_bad_input_exits_with_2(revtool, command, stdin, message):
    status, out, err = revtool(command, stdin)
    assert (status, out) == (2, "")
    assert message in err


def test_a_warning_is_one_line(revtool):
    status, _, err = revtool("stats -", ".i 1\n.o 1\n.p 2\n1 1\n")
    assert (status, err) == (0, "warning: <stdin>:3: .p says 2 cubes but there are 1\n")


def test_a_wrong_circuit_is_never_written(revtool, monkeypatch):
    monkeypatch.setattr(bsssn, "circuits", lambda *_: [paper_circuit(3, "")])
    status, _, err = revtool("synth - --method bsssn -o out.real", EXAMPLE)
    assert status == 1
    assert "failed verification" in err
    assert not Path("out.real").exists()


def test_convert_keeps_the_function_through_every_format(revtool):
    revtool("synth adder.pla -o a.TFC")
    for source, target in (("a.TFC", "b.real"), ("b.real", "c.spec"), ("c.spec", "d.pla")):
        assert revtool(f"convert {source} -o {target}").status == 0
        assert revtool(f"verify a.TFC {target}").out.startswith("equivalent: ")
    assert ".ilb a b cin\n.ob sum cout\n" in Path("d.pla").read_text()
    assert revtool("verify b.real adder.pla").status == 0


def test_peres_gates_are_spelled_out_unless_kept(revtool):
    text = ".numvars 3\n.variables a b c\n.begin\np a b c\n.end"
    assert body(revtool("convert -", text).out) == ["t3 a b c", "t2 a b"]
    assert body(revtool("convert - --keep-peres", text).out) == ["p a b c"]


def in_new_process(code, arguments, **environment):
    command = [
        sys.executable,
        "-c",
        f"{code}\nfrom revtool.cli.app import main\nmain()",
        *arguments,
    ]
    return subprocess.run(command, env=os.environ | environment, capture_output=True, check=True)


@pytest.mark.parametrize("arguments", [["--help"], ["stats", ADDER], ["convert", ADDER]])
def test_quick_commands_need_no_heavy_library(arguments):
    block = "import sys; sys.modules.update(llvmlite=None, numpy=None, networkx=None)"
    assert in_new_process(block, arguments).stdout


def test_a_small_exact_case_needs_no_kernel_and_no_graph():
    block = "import sys; sys.modules.update(llvmlite=None, networkx=None, scipy=None)"
    assert in_new_process(block, ["synth", ADDER]).stdout


def test_the_same_input_gives_the_same_bytes():
    one, other = (in_new_process("", ["synth", ADDER], PYTHONHASHSEED=s).stdout for s in "12")
    assert one == other != b""

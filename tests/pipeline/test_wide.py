"""Functions and circuits up to the stated limits."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import revtool as api
from revtool.model import limits
from tests.analysis.test_wide import deep


def cube(inputs, outputs=1):
    return f".i {inputs}\n.o {outputs}\n{'10' * (inputs // 2)} {'1' * outputs}\n"


@pytest.mark.slow
def test_one_cube_of_the_most_inputs_is_one_gate_that_can_be_read_again(revtool):
    Path("wide.pla").write_text(cube(limits.COLUMNS))
    figures = json.loads(revtool("synth wide.pla -o wide.real --json").out)
    assert (figures["gates"], figures["lines"], figures["verified"]) == (1, 16_385, True)
    assert figures["quantum_cost"] == str(2**16_385 - 3)
    assert "about 2.38e+4932" in revtool("stats wide.real").out
    assert revtool("verify wide.real wide.pla --require-proof").status == 0


def test_a_cost_beyond_any_float_can_be_minimised_and_compared(revtool):
    Path("wide.pla").write_text(cube(2000))
    assert revtool("synth wide.pla --objective quantum-cost").status == 0
    head = "function,lines,library,gates,quantum_cost,verdict\n"
    Path("old.csv").write_text(f"{head}wide,2001,mct,1,5,verified\n")
    new = f"{head}wide,2001,mct,1,{'9' * 5000},verified\n"
    figures = json.loads(revtool("diff - old.csv --json", new).out)
    assert figures["summary"]["quantum_cost"]["losses"] == 1


def test_many_outputs_share_a_cube_in_groups(revtool):
    figures = json.loads(
        revtool("synth - --method esop --effort 0 -o out.real --json", cube(4, 1100)).out
    )
    assert (figures["gates"], figures["gates_by_size"]["t5"]) == (1100, 9)


@pytest.mark.parametrize("name", ["out.real", "out.tfc"])
@pytest.mark.parametrize("width", [0, 101])
def test_a_circuit_that_could_not_be_read_is_not_written(tmp_path, monkeypatch, name, width):
    monkeypatch.setattr(limits, "LINES", 100)
    circuit = api.Circuit([api.Line(f"l{i}", "i", "o") for i in range(width)], [])
    with pytest.raises(api.LimitError, match="1 to 100 lines"):
        api.write(circuit, tmp_path / name)
    assert not (tmp_path / name).exists()


@pytest.mark.skipif(sys.platform != "linux", reason="limits the address space")
def test_diagrams_fit_under_a_limit_on_address_space(tmp_path):
    circuit, _ = deep()
    api.write(circuit.with_gates(circuit.gates[:200]), tmp_path / "deep.real")
    program = Path(sys.executable).with_name("revtool")
    line = 'ulimit -v 2000000; exec "$0" optimize deep.real --effort 0'
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1", "MALLOC_ARENA_MAX": "4"}
    done = subprocess.run(
        ["sh", "-c", line, program], cwd=tmp_path, env=environment, capture_output=True
    )
    assert (done.returncode, b"verified on all 2^64" in done.stderr) == (0, True)

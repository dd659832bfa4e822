"""Readers, writers and results against Berkeley's ABC."""

import random
import shutil
import subprocess

import pytest

import revtool
from revtool.formats import files
from revtool.model.function import Function
from revtool.pipeline import export

pytestmark = pytest.mark.skipif(not shutil.which("berkeley-abc"), reason="needs berkeley-abc")


def abc(folder, script):
    command = ["berkeley-abc", "-c", script]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout


def abc_finds_equal(folder, first, second):
    out = abc(folder, f"cec -n {first} {second}")
    assert "Networks are" in out, out
    return "Networks are equivalent" in out


@pytest.mark.parametrize("seed", range(6))
def test_abc_reads_the_cubes_as_the_table_that_we_make_of_them(tmp_path, seed):
    draw = random.Random(seed).choices
    cubes = ["".join([*draw("01-", k=7), " ", *draw("0011~", k=3)]) for _ in range(12)]
    (tmp_path / "cubes.pla").write_text("\n".join([".i 7", ".o 3", *cubes, ".e", ""]))
    table = files.read(str(tmp_path / "cubes.pla")).table
    export.write(Function.from_table(table), str(tmp_path / "table.pla"))
    assert abc_finds_equal(tmp_path, "cubes.pla", "table.pla")

    wrong = type(table)(7, (table.on[0] ^ 1, *table.on[1:]), table.care)
    export.write(Function.from_table(wrong), str(tmp_path / "wrong.pla"))
    assert not abc_finds_equal(tmp_path, "cubes.pla", "wrong.pla")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "source", "result", "options"),
    [
        ("-a -N 32", "in.aig", "out.blif", {"library": "nct", "objective": "toffoli"}),
        ("-m -N 5", "in.blif", "out.aig", {"objective": "quantum-cost", "effort": 0}),
        ("-s -N 22", "in.aig", "out.aig", {"library": "mct", "effort": 0}),
        ("-a -N 16", "in.blif", "out.blif", {"library": "nct", "lines": 50, "effort": 0}),
    ],
)
def test_abc_confirms_circuits_for_its_own_netlists(tmp_path, kind, source, result, options):
    abc(tmp_path, f"gen {kind} parts.blif; read parts.blif; strash; write {source}")
    circuit = revtool.synthesize(revtool.read(tmp_path / source), method="network", **options)
    revtool.write(circuit, tmp_path / result)
    assert abc_finds_equal(tmp_path, source, result)

    flip = revtool.Gate(1 << circuit.output_lines[0])
    revtool.write(circuit.with_gates([*circuit.gates, flip]), tmp_path / result)
    assert not abc_finds_equal(tmp_path, source, result)

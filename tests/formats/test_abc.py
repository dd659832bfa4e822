"""The PLA reader and writer against Berkeley's ABC."""

import random
import shutil
import subprocess

import pytest

from revtool.formats import files
from revtool.model.function import Function
from revtool.pipeline import export

pytestmark = pytest.mark.skipif(not shutil.which("berkeley-abc"), reason="needs berkeley-abc")


def abc_finds_equal(folder, first, second):
    command = ["berkeley-abc", "-c", f"cec -n {first} {second}"]
    out = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout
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

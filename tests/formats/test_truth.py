import random
import shutil
import subprocess

import pytest

import revtool
from revtool.formats import files
from revtool.model.errors import InputError
from revtool.model.hints import Hints


def read(text, **hints):
    return files.parse(text.replace("/", "\n").encode(), "f.truth", Hints(**hints))


@pytest.mark.parametrize("text", ["11111110111010001110100010000000", "FEE8E880", "0xfee8e880/"])
def test_a_majority(text):
    assert read(text).table.rows() == [str(int(x.bit_count() > 2)) for x in range(32)]


def test_each_line_is_an_output_and_the_first_input_changes_fastest():
    function = read("# a, then c, then a and not b/10101010/11110000//0010001-")
    assert (function.inputs, function.outputs) == (("x0", "x1", "x2"), ("f0", "f1", "f2"))
    assert function.table.rows() == ["00-", "010", "000", "010", "101", "111", "100", "110"]
    assert "in binary: 3 inputs, 3 outputs" in function.read_as


def test_hex_that_looks_like_binary_is_told_by_its_inputs():
    assert read("1000").table.rows() == ["0", "0", "0", "1"]
    assert read("1000", inputs=4).table == read("0x1000").table


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("1000/100", 2, "the same power of two"),
        ("100", 1, "the same power of two"),
        ("1000/10 00", 2, "one output on each line"),
        ("e8/8g", 2, "one output on each line"),
        ("e8/8-", 2, "write binary"),
    ],
)
def test_errors(text, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read(text)
    assert caught.value.line == line


@pytest.mark.skipif(not shutil.which("berkeley-abc"), reason="needs berkeley-abc")
@pytest.mark.parametrize(("digits", "flag"), [("0128b", "-x"), ("032x", "")])
def test_abc_reads_the_same_function(tmp_path, digits, flag):
    (tmp_path / "f.truth").write_text(f"{random.Random(0).getrandbits(128):{digits}}\n")
    script = f"read_truth {flag} -f f.truth; strash; write_aiger f.aig"
    subprocess.run(["berkeley-abc", "-c", script], cwd=tmp_path, check=True, capture_output=True)
    assert revtool.read(tmp_path / "f.truth").table == revtool.read(tmp_path / "f.aig").table

"""Python files as sources on the command line."""

import json
from pathlib import Path

import pytest

from benchmarks.process import run

PROGRAM = """\
from revtool import UInt
print("imported")

def add(a: UInt[12], b: UInt[12]) -> tuple[UInt[12], UInt[12]]:
    return a, a + b

def less(a: UInt[3], b: UInt[3]) -> bool:
    return a < b
"""
LEAVES_A_TRACE = "open('trace', 'w').close()\n"


@pytest.fixture(autouse=True)
def _program(revtool):
    Path("f.py").write_text(PROGRAM)


@pytest.mark.parametrize(
    "commands",
    [
        ["synth f.py:add --clean -o c.real", "verify c.real f.py:add --clean --require-proof"],
        ["synth f.py:less --phase --effort 0 -o c.qasm", "verify c.qasm f.py:less --phase"],
        [
            "convert f.py:less -o f.pla",
            "synth f.pla --effort 0 -o c.real",
            "verify c.real f.py:less",
        ],
        ["stats f.py:add", "embed f.py:less -o f.spec"],
    ],
)
def test_every_command_takes_a_function(revtool, commands):
    for command in commands:
        assert (result := revtool(command)).status == 0, result


def test_what_it_prints_stays_out_of_the_result(revtool):
    result = revtool("synth f.py:less --effort 0 -o c.real --json")
    assert "imported" in result.err
    assert json.loads(result.out)["lines_allowed"] > 7


@pytest.mark.parametrize(
    ("text", "name", "message"),
    [
        (PROGRAM, "", "give g.py:NAME, with one of add, less"),
        (PROGRAM, ":sub", "there is no function 'sub'"),
        (PROGRAM.replace("a < b", "a / b"), ":less", "g.py:8: `a / b` gives a float"),
        (f"{PROGRAM}1 // 0", ":add", "g.py:9: importing it raises ZeroDivisionError"),
        (f"{PROGRAM}raise SystemExit(0)", ":add", "g.py:9: importing it raises SystemExit"),
        (f"{PROGRAM}def", ":add", "g.py:9: this is not Python"),
    ],
)
def test_bad_files(revtool, text, name, message):
    Path("g.py").write_text(text)
    result = revtool(f"synth g.py{name}")
    assert (result.status, message in result.err) == (2, True), result


def test_a_list_in_a_python_file_is_not_run(revtool):
    Path("sbox.py").write_text(f"{LEAVES_A_TRACE}SBOX = [3, 0, 1, 2]\n")
    assert json.loads(revtool("stats sbox.py --json").out)["inputs"] == 2
    assert not Path("trace").exists()


def test_bench_imports_a_file_only_if_it_is_named(revtool):
    Path("f.py").write_text(LEAVES_A_TRACE + PROGRAM)
    assert revtool("bench . --effort 0 --jobs 1 --out folder").status == 0
    assert not Path("trace").exists()
    assert revtool("bench f.py --oracle --effort 0 --jobs 1 --out named").status == 0
    assert sorted(each.name for each in Path("named").glob("*.real")) == ["add.real", "less.real"]
    assert Path("trace").exists()


def test_bench_writes_what_synth_does(revtool):
    assert revtool("bench f.py:add --clean --jobs 1 --out run").status == 0
    assert Path("run/add.real").read_text() == revtool("synth f.py:add --clean").out


@pytest.mark.slow
def test_bench_runs_again_when_an_imported_module_changes():
    Path("g.py").write_text(
        "from revtool import UInt\nfrom key import KEY\n"
        "def f(x: UInt[3]) -> UInt[3]:\n    return x ^ KEY\n"
    )
    circuits = set()
    for key in ("1", "0b110"):
        Path("key.py").write_text(f"KEY = {key}\n")
        run("bench", "g.py:f", "--clean", "--out", "run")  # One process would import it once.
        circuits.add(Path("run/f.real").read_text())
    assert len(circuits) == 2

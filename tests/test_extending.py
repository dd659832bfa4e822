"""A new method, pass, objective or contract takes one module and one line, as the manual shows."""

import os
import re
import shutil
import subprocess
import sys

import pytest

import revtool
from tests.support import ROOT, real_text

PAGE = (ROOT / "docs" / "architecture.md").read_text("utf-8")


@pytest.fixture
def extended(tmp_path):
    """Run a command in a copy of revtool to which the examples have been added."""
    for folder in ("revtool", "grammars"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("*.nb?"))
    for package, name, code in re.findall(
        r"# revtool/([\w/]+)/(\w+)\.py\n(.*?)```", PAGE, re.DOTALL
    ):
        (tmp_path / "revtool" / package / f"{name}.py").write_text(code)
        module = re.escape(f"revtool/{package}/{name}".replace("/", "."))
        [line] = re.findall(rf"`(from {module} import \w+)`", PAGE)
        registry = tmp_path / "revtool" / package / "registry.py"
        head, gap, last = registry.read_text().rpartition("\n\n")
        registry.write_text(f"{head}\n{line}{gap}{last}")

    def run(command, stdin="", status=0):
        code = "from revtool.cli.app import main; main()"
        done = subprocess.run(
            [sys.executable, "-c", code, *command.split()],
            cwd=tmp_path,
            env=os.environ | {"PYTHONPATH": str(tmp_path)},
            input=stdin,
            capture_output=True,
            text=True,
        )
        assert done.returncode == status, done.stderr
        return done.stdout + done.stderr

    return run


@pytest.mark.slow
def test_a_new_method(extended, tmp_path):
    assert re.search(r"^  minterms +One gate", extended("synth --help"), re.MULTILINE)
    (tmp_path / "xor.pla").write_text(".i 2\n.o 1\n01 1\n10 1\n")
    options = "--method minterms --lines max --no-optimize"
    assert "2 gates (mpmct, by minterms)" in extended(f"synth xor.pla {options}")
    assert "2 gates by minterms" in extended(f"bench xor.pla --out run {options}")
    assert "use --method auto" in extended("synth xor.pla --method minterms", status=2)


def test_a_new_pass(extended):
    twice = real_text("", "t2 a b/t2 a b")
    assert re.search(r"^  twins +Remove", extended("optimize --help"), re.MULTILINE)
    assert re.search(r"equal neighbours +saved 2", extended("optimize - --passes twins -v", twice))
    assert "equal neighbours" in extended("optimize - --effort 0 -v", real_text("", "t1 a"))


def test_a_new_objective(extended):
    def size(objective):
        text = extended(f"synth - --objective {objective} --effort 0", "[0, 7, 6, 2, 1, 4, 3, 5]")
        return sum(map(int, re.findall(r"^t([0-9]) ", text, re.MULTILINE)))

    assert "|controls]" in extended("optimize --help")
    assert size("controls") < size("gates")


def test_a_new_contract(extended, tmp_path):
    (tmp_path / "and.pla").write_text(".i 2\n.o 1\n11 1\n")
    assert "via an oracle" in extended("synth and.pla --negated --explain")
    assert "verified" in extended("synth and.pla --negated --effort 0 -o nand.real")
    assert [revtool.read(tmp_path / "nand.real")(2 * x) & 1 for x in range(4)] == [1, 1, 1, 0]
    extended("verify nand.real and.pla --negated")
    extended("verify nand.real and.pla --oracle", status=1)

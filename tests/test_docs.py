"""The manual's examples run, and print what it shows."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ADDER, ROOT


@pytest.fixture
def clone(revtool):
    Path("benchmarks").mkdir()
    for path in (ADDER, ROOT / "benchmarks/programs.py"):
        shutil.copy(path, "benchmarks")


@pytest.mark.usefixtures("clone")
@pytest.mark.parametrize("page", ["README.md", "docs/api.md", "docs/python.md", "docs/quantum.md"])
def test_python_examples(page):
    blocks = re.findall(r"```pycon\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page, page, 0)
    failed, tried = doctest.DocTestRunner().run(examples)
    assert (failed, tried > 0) == (0, True)


@pytest.mark.usefixtures("clone")
@pytest.mark.parametrize(
    "page",
    [
        "README.md",
        "docs/commands.md",
        "docs/methods.md",
        "docs/ncv.md",
        "docs/netlists.md",
        "docs/paper.md",
        "docs/python.md",
        "docs/quantum.md",
    ],
)
def test_command_examples(revtool, page):
    examples = re.findall(r"^\$ revtool (.*)\n([^$`]*)", (ROOT / page).read_text("utf-8"), re.M)
    assert examples
    for command, shown in examples:
        status, out, err = revtool(command)
        assert (status, out + err) == (0, shown)


def test_the_picture_is_of_todays_adder(revtool):
    revtool("synth adder.pla -o adder.real")
    revtool("draw adder.real -o adder.svg")
    assert Path("adder.svg").read_bytes() == (ROOT / "docs" / "adder.svg").read_bytes()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_the_way_from_circuits_to_a_compiled_table(tmp_path):
    section = (ROOT / "docs/benchmarking.md").read_text("utf-8").split("\n## ")[1]
    blocks = re.findall(r"```(sh)?\n(.*?)```", section, re.DOTALL)
    script = "".join(text for language, text in blocks if language)
    path = os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]])
    done = subprocess.run(
        ["sh", "-ec", script],
        cwd=tmp_path,
        env={**os.environ, "PATH": path},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
    )
    assert done.returncode == 0, done.stderr
    [shown] = (text for language, text in blocks if not language)
    assert shown in done.stdout
    assert (tmp_path / "paper.pdf").read_bytes().startswith(b"%PDF")

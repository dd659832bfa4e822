"""The manual's examples run, and print what it shows."""

import doctest
import re
import shutil
from pathlib import Path

import pytest

from tests.support import ADDER, ROOT


@pytest.fixture
def clone(revtool):
    Path("benchmarks").mkdir()
    shutil.copy(ADDER, "benchmarks")


@pytest.mark.usefixtures("clone")
@pytest.mark.parametrize("page", ["README.md", "docs/api.md", "docs/quantum.md"])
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
        "docs/netlists.md",
        "docs/paper.md",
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

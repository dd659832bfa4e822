from pathlib import Path
from xml.etree import ElementTree

import pytest

from revtool.draw.diagram import diagram_of
from revtool.draw.quantikz import as_quantikz
from revtool.draw.svg import as_svg
from revtool.draw.text import as_text
from revtool.formats import real
from tests import support
from tests.support import no_warning, paper_circuit

TEXT = """.numvars 3
.variables a b\\ c
.inputs <b>&$ [red]é 1
.outputs g b f
.constants --1
.garbage 1--
.begin
t2 -a c
f3 a b\\ c
t2 a c
.end
"""


def test_text_in_unicode_and_in_ascii():
    diagram = diagram_of(real.read(TEXT, no_warning))
    assert as_text(diagram, 80, "utf-8").splitlines()[0] == " <b>&$ ──○───●───●── garbage"
    assert as_text(diagram, 80, "ascii").splitlines() == [
        "    <b>&$ --o---*---*-- garbage",
        "            |   |   |",
        "[red]\\xe9 --|---x---|-- b",
        "            |   |   |",
        "        1 -(+)--x--(+)- f",
    ]


@pytest.mark.parametrize("width", [20, 41, 80])
def test_folding_keeps_every_gate_within_the_width(width):
    text = as_text(diagram_of(paper_circuit(3, "T(a,b':c) " * 50)), width, "utf-8")
    assert max(map(len, text.splitlines())) <= width
    assert [text.count(mark) for mark in "●○⊕"] == [50, 50, 50]


def test_a_part_shows_no_constants_at_a_cut(revtool):
    rows = revtool("draw - --gates 1:2", TEXT).out.splitlines()
    assert (rows[0].split()[::2], rows[4].split()[::2]) == (["a", "a"], ["c", "c"])


def test_labels_stay_text(revtool):
    for suffix in ("svg", "tex"):
        assert revtool(f"draw - -o out.{suffix}", TEXT).status == 0
    labels = [
        node.text for node in ElementTree.parse("out.svg").iter() if node.tag.endswith("text")
    ]
    assert labels == ["<b>&$", "garbage", "[red]é", "b", "|1⟩", "f"]
    assert r"\lstick{\textless{}b\textgreater{}\&\$} & \octrl{2}" in Path("out.tex").read_text()


def test_the_graph_joins_the_gates_that_must_stay_in_order(revtool):
    out = revtool("draw - --graph", TEXT).out
    assert 'g1 [label="1: f3 a b\\\\ c"]' in out
    assert [row.strip() for row in out.splitlines() if "->" in row] == ["g1 -> g2;"]


def test_a_folded_picture_numbers_its_gates_as_the_flag_does():
    circuit = support.three_lines("", "/".join(["t2 a b", "p a b c"] * 30))
    part = diagram_of(circuit, slice(10, 60))
    headings = [row.split() for row in as_text(part, 40, "utf-8").split("\n") if row[-1:].isdigit()]
    assert [int(x) for row in headings for x in row] == list(range(10, 60))
    assert as_text(part, 40, "utf-8").count("P") == 25
    assert (">59</text>" in as_svg(part), r"\tiny 59}" in as_quantikz(part)) == (True, True)
    assert "0" not in as_text(diagram_of(circuit, slice(2)), 40, "utf-8")

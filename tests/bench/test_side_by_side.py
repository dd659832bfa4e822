"""Several runs and tables in one table, and its figure."""

import json
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

from benchmarks.functions import hidden_weighted_bit
from revtool.bench import results
from revtool.bench.results import Result


@pytest.fixture
def diff(revtool):
    runs = {
        "new": [("a", 3, 2, 10), ("b&[c]", 4, 8, 40), ("d", 5, 7, 7)],
        "old": [("a", 3, 4, 10), ("b&[c]", 5, 16, 10), ("e", 2, 1, 1)],
    }
    for name, cases in runs.items():
        Path("runs", name).mkdir(parents=True)
        rows = [Result(x, n, "mct", "", g, q, "1.50", "verified", depth=g) for x, n, g, q in cases]
        failed = Result("z", library="mct", verdict="error", detail="/home/suite/z.pla:1: bad")
        results.write([*rows, failed], f"runs/{name}/results.csv")
    Path("paper.md").write_text("| Name | GC |\n|--|--|\n| a | 1 |\n| b&[c] | 9 |\n| d | 7 |\n")
    return lambda flags: revtool(f"diff runs/new runs/old/results.csv Smith=paper.md {flags}")


def test_the_best_is_marked_and_the_means_are_over_the_shared_cases(diff):
    rows = diff("--metric gates --format markdown").out.splitlines()
    assert rows[0] == "| Function | Lines | Gates: new | Gates: old | Gates: Smith |"
    assert rows[2:5] == [
        "| a | 3 | 2 | 4 | **1** |",
        r"| b&amp;\[c\] | 4 | **8** | 16† | 9 |",
        "| d | 5 | **7** | none | **7** |",
    ]
    assert "| Geometric mean |  | 4.0 | 8.0 | **3.0** |" in rows


def test_any_recorded_figures_can_be_chosen(diff):
    found = json.loads(diff("--columns lines,depth,seconds --json").out)
    assert found["rows"][0]["figures"] == {
        "lines": {"new": 3, "old": 3, "Smith": None},
        "depth": {"new": 2, "old": 4, "Smith": None},
        "seconds": {"new": 1.5, "old": 1.5, "Smith": None},
    }
    assert found["rows"][0]["best"]["depth"] == ["new"]
    assert "use lines, gates, quantum_cost" in diff("--metric beauty").err
    assert "no typed table has the column 'QC'" in diff("--read-column QC=gates").err


def test_the_metric_decides_a_regression(revtool):
    for name, cost in (("new", 9), ("old", 8)):
        results.write([Result("a", 3, "mct", "", 2, cost, verdict="verified")], f"{name}.csv")
    command = "diff new.csv old.csv --fail-on-regression"
    assert [revtool(f"{command} {x}").status for x in ("", "--metric quantum-cost")] == [0, 1]


def test_the_latex_is_a_booktabs_table_with_no_path(diff):
    text = diff("--format latex").out
    assert all(x in text for x in (r"\toprule", r"\bottomrule", r"\textbf{8}", "z: error"))
    assert ("/" in text, r"\hline" in text) == (False, False)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_the_latex_compiles(diff):
    diff("-o table.tex")
    preamble = r"\documentclass{article}\usepackage{booktabs}"
    Path("paper.tex").write_text(preamble + r"\begin{document}\input{table}\end{document}")
    command = ["pdflatex", "-halt-on-error", "paper.tex"]
    assert subprocess.run(command, capture_output=True, stdin=subprocess.DEVNULL).returncode == 0


def test_the_chart_has_a_mark_for_each_ratio(diff):
    diff("-o chart.svg")
    chart = ElementTree.parse("chart.svg")
    assert "Gates: new over Smith" in list(chart.getroot().itertext())
    # Two are in the legend, five are for the cases, and two for the means.
    assert len(chart.findall("{*}g")) == 9


@pytest.mark.slow
@pytest.mark.parametrize("other", ["", "paper.csv"])
def test_a_record_counts_only_for_the_same_function(revtool, other):
    Path("paper.csv").write_text("name,gates\nhwb4,11\n")
    values = hidden_weighted_bit(4)
    inverse = [values.index(x) for x in range(16)]
    for listed, record in (([x ^ 1 for x in range(16)], None), (inverse, 11)):
        Path("hwb4.txt").write_text(str(listed))
        revtool("bench hwb4.txt --out run --library mct --effort 0 --bit-order lsb")
        assert (
            json.loads(revtool(f"diff run {other} --json").out)["rows"][0]["gates_record"] == record
        )
        assert ("Not the same function" in revtool(f"diff run {other}").out) == (record is None)

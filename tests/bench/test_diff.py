import csv
import json
from dataclasses import replace
from pathlib import Path

import pytest

from revtool.bench import compare, results, sources
from revtool.bench.results import Result
from revtool.bench.sources import Source
from revtool.model.limits import LINES

RD53 = Result("rd53_68", 7, "mct", "esop", 24, 130, "1.00", "verified", "", 7, "mct", 5, 3)

# What users have stored must stay readable.
STORED = (
    "function,lines,library,method,gates,quantum_cost,seconds,verdict,detail,lines_allowed,"
    "library_used,inputs,outputs,objective,version,options,seed,file,circuit,file_sha256,"
    "circuit_sha256\n'=1+1,7,mct,esop,24,130,1.00,verified,,7,mct,5,3,gates,0.1.0,synth,0,f,c,a,b\n"
)


def with_published(rows):
    return compare.compared([Source("run", rows), sources.published()])


def matches(**changes):
    return with_published([replace(RD53, **changes)]).rows[0].against[0]


def test_a_record_must_fit_the_lines_the_library_and_the_sizes():
    assert [(m.record, m.ratio) for m in matches().values()] == [(12, 2), (65, 2)]
    assert matches(lines_allowed=8)["quantum_cost"].record == 44
    assert matches(library="mpmct")["gates"].record == 11
    assert matches(outputs=4)["gates"].record is None
    assert matches(lines=6, lines_allowed=6)["gates"].record is None


def test_permuted_outputs_are_no_record():
    assert matches(function="3_17", inputs=3, outputs=3, library="mpmct")["gates"].record == 6


def test_mixed_polarity_against_a_positive_record_is_marked():
    found = matches(library="mpmct", library_used="mpmct").values()
    assert [match.mixed_against_positive for match in found] == [False, True]


@pytest.mark.parametrize(
    ("name", "inputs", "missing"), [("rd53", 5, 0), ("RD53_68", 5, 0), ("rd53", 4, 1)]
)
def test_a_baseline_case_that_was_matched_is_not_also_missing(name, inputs, missing):
    found = compare.compared(
        [Source("new", [RD53]), Source("old", [replace(RD53, function=name, inputs=inputs)])]
    )
    assert (len(found.regressions), found.tally("gates").ties) == (missing, 1 - missing)


@pytest.mark.parametrize("form", ["table", "markdown", "latex", "html", "json"])
def test_the_published_records_come_with_what_they_leave_out(revtool, form):
    results.write([RD53], "run.csv")
    assert "V or Peres gates" in revtool(f"diff run.csv --format {form}").out
    assert "V or Peres gates" not in revtool(f"diff run.csv run.csv --format {form}").out


def test_failures_and_cases_with_no_record_are_counted():
    rows = [replace(RD53, gates=gates) for gates in (3, 12, 48)]
    rows += [replace(RD53, function="new"), replace(RD53, verdict="timeout")]
    assert with_published(rows).tally("gates") == (1, 1, 1, 1, 1, pytest.approx(1))


@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ({}, 0),
        ({"gates": 23}, 0),
        ({"gates": 25}, 1),
        ({"verdict": "error"}, 1),
        ({"function": "x"}, 1),
    ],
)
def test_fail_on_regression(revtool, changes, status):
    results.write([RD53], "old.csv")
    results.write([replace(RD53, **changes)], "new.csv")
    assert revtool("diff new.csv old.csv").status == 0
    assert revtool("diff new.csv old.csv --fail-on-regression").status == status


@pytest.mark.parametrize("separator", ",;\t")
def test_a_stored_file_opens_whole(tmp_path, separator):
    path = tmp_path / "results.csv"
    path.write_text(STORED.replace(",", separator), encoding="utf-8-sig", newline="\r\n")
    [row] = results.read(str(path))
    assert row.function == "=1+1"
    results.write([row], str(path))
    head, cells = STORED.splitlines()
    written = path.read_text().splitlines()
    assert written[0].startswith(f"{head},toffolis,t_gates,cnots,depth,qubits,")
    assert written[0].endswith(",garbage,transistor_cost,toffoli_depth,t_depth")
    assert written[1].rstrip(",") == cells


def test_a_users_column_survives_a_later_one_of_its_name(tmp_path):
    head, cells = STORED.splitlines()
    (path := tmp_path / "results.csv").write_text(f"{head},depth,garbage\n{cells},too deep,no\n")
    for _ in range(2):
        sheet = results.read_sheet(str(path))
        new = replace(sheet.results[0], depth=7, garbage=2)
        path.write_text(sheet.updated([new], lambda _: False).as_csv())
        assert path.read_text().endswith(",a,b,too deep,no,,,,7,,,,,,,,,,,2,,,\n")
    assert results.read(str(path))[0].depth == 7


def test_a_bad_figure_names_its_line(revtool):
    status, _, err = revtool("diff -", STORED.replace(",24,", ",2.4,"))
    assert (status, err) == (2, "error: <stdin>:2: gates is '2.4'; give a plain whole number\n")


def test_names_stay_text(revtool):
    names = ["=1+1", "<b>", "[red]a|b_\\x"]
    results.write([replace(RD53, function=name) for name in names], "run.csv")
    assert all(name in revtool("diff run.csv").out for name in names)
    rows = json.loads(revtool("diff run.csv --json").out)["rows"]
    assert [row["function"] for row in rows] == names
    table = csv.DictReader(revtool("diff run.csv --format csv").out.splitlines())
    assert next(table)["function"] == "'=1+1"
    for suffix, wanted in {
        "md": r"| \[red\]a\|b\_\\x |",
        "tex": r"{[}red{]}a\textbar{}b\_\textbackslash{}x &",
        "html": "&lt;b&gt;",
    }.items():
        revtool(f"diff run.csv run.csv -o out.{suffix}")
        assert wanted in Path(f"out.{suffix}").read_text()
        assert "<b>" not in Path(f"out.{suffix}").read_text()


@pytest.mark.parametrize(
    "text",
    [
        STORED.replace(",7,", ",7.0,").replace(",24,130,", ",24.00,1.3E+02,"),
        STORED.replace("mct", "MCT").replace("verified", "Verified").replace("gates", "GATES"),
        "sep=;\n" + STORED.replace(",", ";").replace(";24;", ";24,0;"),
        '"sep=|"\n' + STORED.replace(",", "|"),
        "," + STORED.replace("\n'", "\n0,'"),
    ],
)
def test_a_file_saved_by_pandas_or_excel_reads_the_same(tmp_path, text):
    (tmp_path / "saved.csv").write_text(text)
    (tmp_path / "plain.csv").write_text(STORED)
    assert results.read(str(tmp_path / "saved.csv")) == results.read(str(tmp_path / "plain.csv"))


def test_a_name_taken_for_a_number_gets_its_zeros_back(revtool):
    text = STORED.replace("'=1+1", "410184").replace(",f,", ",suite/0410184.pla,")
    assert json.loads(revtool("diff - --json", text).out)["rows"][0]["function"] == "0410184"


def test_a_figure_that_may_have_a_thousands_mark_is_refused(revtool):
    assert "gates is '4.000'" in revtool("diff -", STORED.replace(",24,", ",4.000,")).err


def test_a_case_that_two_runs_share_counts_once(revtool):
    Path("adder.pla").rename("rd32.pla")
    revtool("bench rd32.pla --out run")
    revtool("bench rd32.pla --out run --published-lines")
    assert len(results.read("run/results.csv")) == 2
    for command in ("diff run --json", "diff run run --json"):
        figures = json.loads(revtool(command).out)
        assert (len(figures["rows"]), figures["summary"]["gates"]["ties"]) == (1, 1)


@pytest.mark.parametrize(
    ("plain", "published", "tally"),
    [
        ({"gates": 3}, {}, (0, 0, 1, 0, 0)),
        ({"lines_allowed": 8}, {}, (0, 0, 2, 0, 0)),
        ({}, {"verdict": "timeout"}, (0, 0, 0, 0, 1)),
        ({"verdict": "timeout", "lines_allowed": None}, {"verdict": "timeout"}, (0, 0, 0, 0, 1)),
    ],
)
def test_the_worse_of_two_results_for_a_case_stands(plain, published, tally):
    rows = [
        replace(RD53, circuit="rd53_68.real", **plain),
        replace(RD53, circuit="rd53_68.7-lines.real", **published),
    ]
    assert with_published(rows).tally("gates")[:5] == tally


def test_a_run_in_nct_on_any_lines_meets_its_baseline(revtool):
    assert revtool("bench adder.pla --library nct --lines any --effort 0 --out run").status == 0
    (row,) = results.read("run/results.csv")
    results.write([replace(row, lines=row.lines + 5, gates=row.gates - 1)], "old.csv")
    result = revtool("diff run old.csv --fail-on-regression")
    assert result.status == 1
    assert "of any" in result.out


def test_records_with_many_lines_count_where_the_run_was_allowed_as_many():
    hwb7 = {"function": "hwb7", "inputs": 7, "outputs": 7}
    costs = (matches(**hwb7, lines_allowed=x)["quantum_cost"].record for x in (72, 73, LINES))
    assert list(costs) == [2611, 909, 909]


def test_the_table_fits_80_columns(revtool):
    name, sizes = "nth_prime11_inc", {"inputs": 11, "outputs": 11, "lines_allowed": LINES}
    large = replace(
        RD53, function=name, lines=1617, gates=123_456, quantum_cost=12_345_678, **sizes
    )
    results.write([large, replace(RD53, verdict="error", detail="long " * 30)], "run.csv")
    lines = revtool("diff run.csv").out.splitlines()
    assert max(map(len, lines)) <= 80
    assert (
        " ".join(lines[3].split())
        == f"{name} 1617 of any 123456 •11825 Z 10.44 12345678 •95503 M 129.27"
    )
    assert "M is Maslov, R is RevLib, Z is Zakablukov" in lines


def test_paths_are_shown_as_they_were_given(revtool):
    Path("suite").mkdir()
    Path("suite/bad.pla").write_text(".i 1\n.o 1\nx 1\n")
    revtool("bench ./suite/ suite/..//none.pla --out run")
    out = revtool("diff run ./run/").out
    assert all(path in out for path in (" ./suite/bad.pla:3:", " suite/..//none.pla:", " ./run/\n"))


def test_a_long_name_is_folded_to_fit(revtool):
    results.write([replace(RD53, function="long" * 30)], "run.csv")
    assert max(map(len, revtool("diff run.csv").out.splitlines())) <= 80


def test_a_win_with_peres_gates_is_called_so(revtool):
    results.write([replace(RD53, gates=7, library_used="mct+p")], "run.csv")
    out = revtool("diff run.csv --format markdown").out
    assert ("**7**‡" in out, "1 of the wins with Peres" in out) == (True, True)


@pytest.mark.parametrize(
    ("name", "lines", "library", "options", "gates"),
    [
        ("3_17", 3, "mct", "", 6),
        ("3_17", 3, "mct", "synth --any-order", 5),
        ("3_17", 3, "ncv", "", 10),
        ("rd32", 4, "mpmct", "", 4),
        ("rd32", 4, "mct+p", "", 2),
        ("rd32", 4, "ncv", "", None),
    ],
)
def test_a_record_counts_within_its_library_and_order(name, lines, library, options, gates):
    ours = Result(name, lines, library, "", 9, 9, verdict="verified", options=options)
    found = compare.compared([Source("run", [ours]), sources.published()])
    assert found.rows[0].against[0]["gates"].record == gates

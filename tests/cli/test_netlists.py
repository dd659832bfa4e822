import json
from pathlib import Path

import pytest

import revtool as api
from benchmarks.logic import or_of_ands, two_numbers

FEW_TOFFOLIS = "--lines any --library nct --objective toffoli"


@pytest.mark.parametrize(
    ("text", "toffolis"),
    [(two_numbers(6, 7, int.__add__), 6), (two_numbers(6, 1, int.__lt__), 6), (or_of_ands(20), 39)],
    ids=["adder", "comparator", "or of ands"],
)
def test_spare_lines_save_toffolis(revtool, text, toffolis):
    result = revtool(f"synth - {FEW_TOFFOLIS} -o out.real --json", text)
    sizes = json.loads(result.out)["gates_by_size"]
    assert set(sizes) <= {"t1", "t2", "t3"}
    assert sizes["t3"] == toffolis


def test_an_expression_in_place_of_a_file(revtool):
    result = revtool("synth --expression s=a^b^c;k=a&b|c&(a^b) -o out.real")
    assert "--lines any, the default here" in result.err
    circuit = api.read("out.real")
    assert [circuit.evaluate(x) for x in range(8)] == [0, 2, 2, 1, 2, 1, 1, 3]
    assert [line.input for line in circuit.lines[:3]] == ["a", "b", "c"]


@pytest.mark.parametrize("method", ["bsssn", "esop", "search", "exact"])
def test_a_small_netlist_can_use_any_method(revtool, method):
    result = revtool(f"synth --expression a&b|c --method {method} --effort 0 -o out.real")
    assert f"by {method}" in result.err
    assert [api.read("out.real").evaluate(x) for x in range(8)] == [0, 1, 0, 1, 0, 1, 1, 1]


def test_stats_and_bench_take_netlists(revtool):
    Path("suite").mkdir()
    Path("suite/one.cnf").write_text("p cnf 3 2\n1 -2 0\n2 3 0\n")
    assert json.loads(revtool("stats suite/one.cnf --json").out)["ands"] == 3
    assert revtool("bench suite --effort 0 --out run").status == 0
    assert revtool("verify run/one.real suite/one.cnf").status == 0


def test_a_circuit_of_thousands_of_lines_is_written_read_and_proved(revtool):
    names = [f"x{i}" for i in range(2200)]
    text = "f = " + " | ".join(f"{a} & {b}" for a, b in zip(names[::2], names[1::2], strict=True))
    Path("wide.expr").write_text(text)
    Path("other.expr").write_text(text.replace("x1501", "~x1501"))
    assert revtool(f"synth wide.expr {FEW_TOFFOLIS} --effort 0 -o out.real").status == 0
    assert revtool("verify out.real wide.expr --require-proof").status == 0
    assert revtool("verify out.real other.expr").status == 1


@pytest.mark.parametrize(
    ("text", "options", "limit"),
    [
        (or_of_ands(9), "--method network", "--lines max)\n  --lines any"),
        (or_of_ands(20), "", "--lines any, the default here"),
        (
            "15 1 12 3 5 6 8 7 0 10 13 9 2 4 14 11",
            "--method network",
            "--lines any, the default here",
        ),
    ],
    ids=["fits", "too many cubes", "no room"],
)
def test_the_limit_is_lifted_only_where_it_would_refuse(revtool, text, options, limit):
    assert limit in revtool(f"synth - {options} --effort 0 -o out.real", text).err

"""bench loses nothing of the user's."""

import csv
import os
import subprocess
from pathlib import Path

import pytest

from revtool.bench import results
from tests.bench.test_run import REVTOOL, SLOW, wait_for

MINE = ".numvars 1\n.begin\n.end\n"


def table():
    return {
        row["function"]: row
        for row in csv.DictReader(Path("out/results.csv").read_text().splitlines())
    }


@pytest.mark.parametrize("text", [MINE, "not even a circuit"])
def test_the_users_own_circuit_is_not_replaced(revtool, text):
    Path("adder.real").write_text(text)
    status, _, err = revtool("bench . --out .")
    assert (status, "adder.real: bench did not write this" in err) == (2, True)
    assert Path("adder.real").read_text() == text
    assert not Path("results.csv").exists()


def test_an_edited_circuit_stays_and_a_damaged_one_is_set_aside(revtool):
    revtool("bench adder.pla --out out")
    circuit, before = Path("out/adder.real"), table()
    made = circuit.read_text()
    circuit.write_text("# tuned by hand\n" + made)
    assert revtool("bench adder.pla --out out").status == 2
    assert (circuit.read_text(), table()) == ("# tuned by hand\n" + made, before)
    circuit.write_text(made[:40])
    assert revtool("bench adder.pla --out out").status == 0
    assert (circuit.read_text(), Path("out/adder.real.damaged-1").read_text()) == (made, made[:40])


@pytest.mark.slow
@pytest.mark.parametrize("lost", ["results.csv", ".revtool-written"])
def test_its_own_circuit_is_replaced_after_a_failure(revtool, lost):
    revtool("bench adder.pla --out out")
    Path("out", lost).unlink()
    assert revtool("bench adder.pla --out out --lines 3").status == 1
    assert revtool("bench adder.pla --out out --oracle").status == 0
    assert ".numvars 5" in Path("out/adder.real").read_text()


def test_added_columns_and_failed_rows_survive(revtool):
    Path("bad.pla").write_text(".i 1\n")
    Path("not.txt").write_text("[1, 0]")
    revtool("bench adder.pla bad.pla --out out")
    head, adder, bad = Path("out/results.csv").read_text().splitlines()
    Path("out/results.csv").write_text(f'Who,{head},My Note\n=A1,{adder},"a, b"\n,{bad},\n')
    assert revtool("bench adder.pla not.txt --out out --seed 1").status == 0
    assert {name: (row["Who"], row["My Note"], row["seed"]) for name, row in table().items()} == {
        "adder": ("=A1", "a, b", "1"),
        "bad": ("", "", "0"),
        "not": ("", "", "1"),
    }
    for name in ("bad.pla", "out/adder.real"):
        Path(name).unlink()
    revtool("bench not.txt --out out --seed 1")
    assert list(table()) == ["adder", "not"]


def test_a_second_run_on_one_table_is_refused_until_the_first_ends(revtool):
    Path("slow.txt").write_text(SLOW)
    with subprocess.Popen([REVTOOL, "bench", "slow.txt", "--out", "out", "--effort", "3"]) as first:
        try:
            wait_for(Path("out/results.csv").exists)
            status, _, err = revtool("bench adder.pla --out out")
        finally:
            first.kill()
    assert (status, "another bench is writing it" in err) == (2, True)
    assert revtool("bench adder.pla --out out").status == 0
    assert [row.function for row in results.read("out/results.csv")] == ["adder", "slow"]


def test_a_read_only_copy_of_a_run_resumes_only_where_the_system_allows(revtool):
    revtool("bench adder.pla --out out")
    for name in ("results.csv", "adder.real"):
        Path("out", name).chmod(0o444)
    is_root = os.access("out/results.csv", os.W_OK)
    assert revtool("bench adder.pla --out out --seed 1").status == (0 if is_root else 2)
    assert table()["adder"]["seed"] == ("1" if is_root else "0")

import json
from pathlib import Path
from xml.etree import ElementTree

import pytest

from benchmarks.functions import hidden_weighted_bit
from revtool.draw.curve import Series, as_svg
from revtool.pipeline.tradeoff import between, unbeaten

QUICK = "--effort 0 --objective quantum-cost"


def texts(svg):
    return [each.text for each in ElementTree.fromstring(svg).iterfind(".//{*}text")]


def test_the_spread_is_closest_near_the_fewest_lines():
    assert between([7, 14, 107]) == [8, 9, 10, 13, 17, 25, 39, 63]
    assert between([4, 7]) == [5, 6]
    assert between([4, 4]) == []


def test_only_unbeaten_points_are_kept():
    assert unbeaten([(9, 50), (7, 90), (8, 90), (9, 60), (12, 10), (12, 10)]) == [1, 0, 4]


@pytest.mark.slow
def test_the_table_the_circuits_and_the_picture_agree(revtool):
    Path("hwb5.txt").write_text(str(hidden_weighted_bit(5)))
    status, out, err = revtool(f"tradeoff hwb5.txt --out ./curve {QUICK} --json")
    found = json.loads(out)
    rows = found["rows"]
    assert (status, rows[0]["lines"], rows[0]["record"]) == (0, 5, 77)
    assert len(rows) > 1
    assert [row["cost"] for row in rows] == sorted({row["cost"] for row in rows}, reverse=True)
    assert f"./curve: kept {len(rows)} circuits" in err
    for row in rows:
        costs = json.loads(revtool(f"stats {row['file']} --json").out)
        assert (costs["lines"], costs["quantum_cost"]) == (row["lines"], row["cost"])
        assert revtool(f"verify {row['file']} hwb5.txt").status == 0
    shown = texts(Path(found["picture"]).read_text())
    assert {"hwb5: quantum cost against lines", "published, mct", str(rows[0]["cost"])} <= {*shown}

    # A second run replaces the first, and leaves none of its circuits behind.
    table = revtool(f"tradeoff hwb5.txt --out curve {QUICK} --lines 5").out.splitlines()
    assert table[1].split()[:2] == ["5", str(rows[0]["cost"])]
    assert sorted(x.name for x in Path("curve").glob("hwb5*")) == ["hwb5.5-lines.real", "hwb5.svg"]


@pytest.mark.parametrize("name", ["adder.svg", "adder.9-lines.real"])
def test_a_users_file_is_not_replaced(revtool, name):
    Path(name).write_text("mine")
    status, _, err = revtool("tradeoff adder.pla --out .")
    assert (status, Path(name).read_text()) == (2, "mine")
    assert "tradeoff did not write this" in err


def test_mistakes_and_late_cases(revtool):
    assert "needs at least 4 lines" in revtool("tradeoff adder.pla --out a --lines 3").err
    assert not Path("a").exists()
    status, _, err = revtool("tradeoff adder.pla --out a --timeout 0.001")
    assert (status, err) == (2, "error: adder.pla: no circuit was found: timeout: over 0.001 s\n")


@pytest.mark.parametrize("points", [[(3, 0)], [(1, 1)], [(9, 10**400), (10**6, 7)], [(5, 10**400)]])
def test_any_figures_and_any_name_can_be_drawn(points):
    svg = as_svg("<b>&", "gates", Series("ours", points), Series("theirs", []))
    assert "<b>&: gates against lines" in texts(svg)
    assert "theirs" not in svg


def test_a_wide_function_in_place_goes_down_to_the_fewest_lines(revtool):
    Path("add.py").write_text(
        "from revtool import UInt\ndef f(x: UInt[24]) -> UInt[24]:\n    return x + 12345\n"
    )
    out = revtool("tradeoff add.py --clean --library clifford+t --measure --out curve --json").out
    rows = json.loads(out)["rows"]
    assert (rows[0]["lines"] < 30, rows[-1]["lines"], rows[-1]["cost"]) == (True, 46, 88)


def test_the_spread_starts_where_a_refusal_points():
    assert between([110], {64: 100}) == [82, 100, 101, 102, 103, 104, 105, 106, 107, 108]

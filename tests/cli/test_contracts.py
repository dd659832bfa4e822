"""A flag says what the user needs, and a reference what it promises. Marks only add to either."""

import json
from pathlib import Path

import pytest

MARKED = "#revtool oracle/"
ON_THREE = ".numvars 3/.variables a b f/"
ADDING = f"{ON_THREE}.inputs a b 0/.outputs a b f/.constants --0/"
GARBAGE = (
    ".numvars 4/.variables a b f w/.inputs a b 0 0/.outputs a b f g/.constants --00/.garbage ---1/"
)
RIGHT, SPOILING = "t3 a b f", "t2 f a/t3 a b f"


def save(name, header, gates):
    Path(name).write_text(f"{header}.begin/{gates}/.end/".replace("/", "\n"))


@pytest.mark.parametrize(
    ("mark", "flag"), [(MARKED, "--oracle"), (MARKED, ""), ("", "--oracle --any-order")]
)
@pytest.mark.parametrize("reference", ["and.expr", "and.real"])
def test_an_oracle_has_no_garbage(revtool, mark, flag, reference):
    Path("and.expr").write_text("f = a & b")
    save("and.real", MARKED + ADDING, RIGHT)
    for gates, status in ((RIGHT, 0), (f"{RIGHT}/t2 a w", 1)):
        save("in.real", mark + GARBAGE, gates)
        assert revtool(f"verify in.real {reference} {flag} --require-proof").status == status


def test_an_oracle_is_not_clean(revtool):
    Path("f.txt").write_text("[1, 0, 3, 2]")
    revtool("synth f.txt --oracle -o oracle.real")
    revtool("synth f.txt --clean -o clean.real")
    for reference in ("f.txt", "clean.real", "oracle.real"):
        assert revtool(f"verify oracle.real {reference} --oracle").status == 0
        assert revtool(f"verify oracle.real {reference} --clean").status == 1
        assert revtool(f"verify clean.real {reference} --clean").status == 0
    assert revtool("verify oracle.real f.txt --oracle --clean").status == 2


def test_marks_add_to_a_flag(revtool):
    Path("f.txt").write_text("[0, 1, 2, 3]")
    save("in.real", MARKED + ADDING, "t2 f a")
    save("plain.real", ADDING, "t2 f a")
    assert revtool("verify plain.real f.txt --clean").status == 0
    assert revtool("verify in.real f.txt --clean").status == 1


@pytest.mark.parametrize("header", [ON_THREE, ADDING, MARKED + ADDING])
@pytest.mark.parametrize(
    ("theirs", "flag"),
    [
        (MARKED + ADDING, ""),
        (MARKED + ADDING, "--oracle"),
        (ADDING, "--oracle"),
        (ON_THREE, "--oracle"),
    ],
)
def test_a_circuit_is_held_to_an_oracle_circuit(revtool, header, theirs, flag):
    save("reference.real", theirs, RIGHT)
    for gates, status in ((f"t1 f/{RIGHT}/t1 f", 0), (SPOILING, 1), ("t2 a f", 1)):
        save("in.real", header, gates)
        assert revtool(f"verify in.real reference.real {flag}").status == status


def test_a_circuit_is_held_to_a_clean_circuit(revtool):
    header = ".numvars 3/.variables a b {}/.inputs a b 0/.outputs a b {}/.constants --0/"
    save("reference.real", header.format("anc0", "0"), "t2 a anc0/t2 anc0 b/t2 a anc0")
    for gates, status in (("t2 a b", 0), ("t2 a w/t2 w b", 1)):
        save("in.real", header.format("w", "g") + ".garbage --1/", gates)
        assert revtool("verify in.real reference.real").status == status
        assert revtool("verify in.real reference.real --clean").status == status


def test_clean_goes_by_position_and_not_by_label(revtool):
    Path("swap.expr").write_text("p = a ^ b; q = a")
    save("in.real", ".numvars 2/.variables a b/.inputs a b/.outputs q p/", "t2 a b")
    assert revtool("verify in.real swap.expr").status == 0
    status, out, _ = revtool("verify in.real swap.expr --clean")
    assert (status, "--any-order accepts that" in out) == (1, True)
    status, out, _ = revtool("verify in.real swap.expr --clean --any-order")
    assert (status, "the outputs end on the lines b a" in out) == (0, True)


def test_the_summary_says_when_outputs_end_on_other_lines(revtool):
    width = 24
    steps = [f"_x{i} = x{i}" for i in range(width)]
    steps += [f"y{i} = x{(i + 1) % width}" + " ^ x0" * (i == 5) for i in range(width)]
    Path("f.expr").write_text("; ".join(steps))
    done = revtool(f"synth f.expr --lines {width} -o f.qasm")
    assert "the outputs end on other lines than their inputs" in done.err
    assert revtool("verify f.qasm f.expr --clean").status == 1
    assert revtool("verify f.qasm f.expr --clean --any-order").status == 0
    ends = json.loads(revtool(f"synth f.expr --lines {width} -o f.real --json").out)["output_lines"]
    assert ends[:3] == [1, 2, 3]
    assert "other lines" not in revtool("synth -", "[1, 2, 3, 0]").err

"""Bijections in place, against Python's own results and the textbook's counts."""

import random
import re
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import revtool
from revtool import LimitError, VerificationError
from revtool.methods.in_place import placing, search
from revtool.words.operations import pieces
from tests.words import bijections
from tests.words.programs import defined

MEASURED = {"library": "clifford+t", "measure": True}
WIDTH, N = 14, 16_001


def on_two_numbers(body):
    head = f"N, M = {N}, 2**{WIDTH} - 1\nU = UInt[{WIDTH}]\nadd = lambda x, y: x + y & M\n"
    return defined(f"{head}def f(a: U, b: U) -> tuple[U, U]:\n " + body.replace("\n", "\n "))


def ands(function, widths, **options):
    """The count of a circuit that is proved, and is seen to agree with Python."""
    circuit = revtool.synthesize(function, clean=True, effort=0, **MEASURED, **options)
    bijections.check(circuit, function, widths, options.get("controls", 0))
    assert circuit.report.verdict.proved
    return revtool.stats(circuit)["t_count"] / 4


@pytest.mark.parametrize(
    "body",
    [
        "return a, a + b",
        "b += a\nreturn a, b",
        "return a, add(b, a)",
        "return (a + b) % (M + 1), b",
        "return a + b, a",
        "return a, b - a",
        "return a, a - b",
        "return a, a + b + 1",
        "s = a + b\nif s > M:\n s -= M + 1\nreturn a, s",
        "c = s = 0\nfor i in range(14):\n x, y = a >> i & 1, b >> i & 1\n s |= (x ^ y ^ c) << i\n"
        " c = x & y | x & c | y & c\nreturn a, s",
    ],
)
def test_each_way_to_add_is_gidneys_adder(body):
    assert ands(on_two_numbers(body), [WIDTH] * 2) == WIDTH - 1


@pytest.mark.parametrize(
    "body",
    [
        "return a, (a + b) % N",
        "return a, (b - a) % N",
        "return a, a + b - (a + b) // N * N",
        "b += a\nif b >= N:\n b -= N\nreturn a, b",
        "s = a + b\nreturn a, s - N * (s >= N)",
        "s = a + b - N\nreturn a, s + N if s < 0 else s",
        "return a, b - a if b >= a else b - a + N",
    ],
)
def test_each_way_to_add_modulo_n(body):
    assert ands(on_two_numbers(f"assert a < N and b < N\n{body}"), [WIDTH] * 2) < 4 * WIDTH


@pytest.mark.parametrize(
    "test", ["max(a, b) < N", "all(x in range(N) for x in (a, b))", "a < N > b"]
)
def test_each_way_to_state_the_range(test):
    assert ands(on_two_numbers(f"assert {test}\nreturn a, (a + b) % N"), [WIDTH] * 2) < 4 * WIDTH


@pytest.mark.parametrize(
    "body", ["assert x < N\n return x * K % N", "return K * x % N if x < N else x"]
)
def test_a_step_of_shors_algorithm(body):
    function = defined(f"N, K = 4_028_033, 1_234_567\ndef f(x: UInt[22]) -> UInt[22]:\n {body}")
    assert ands(function, [22], controls=1) < 0.3 * 10 * 22**2


def test_a_control_costs_an_and_for_each_bit():
    assert ands(on_two_numbers("return a, a + b"), [WIDTH] * 2, controls=1) == 2 * WIDTH - 1


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(30))
def test_random_bijections_on_any_lines(seed):
    function, draw = defined(bijections.random_text(seed, 7)), random.Random(seed)
    options = draw.choice([{}, {"library": "mct"}, {"library": "nct"}, MEASURED])
    controls = draw.choice([0, 0, 1, 2])

    def width(lines):
        circuit = revtool.synthesize(
            function, clean=True, controls=controls, lines=lines, effort=0, **options
        )
        bijections.check(circuit, function, [7, 7, 7, 1], controls)
        assert circuit.report.verdict.proved
        return len(circuit.lines)

    try:
        fewest = width(22 + controls)
    except LimitError as error:
        fewest = int(re.search(r"give lines=(\d+)", str(error))[1])
    for lines in {fewest, draw.randint(fewest, width("any"))}:
        assert width(lines) <= lines


@pytest.mark.parametrize("options", [{"library": "nct"}, MEASURED])
def test_every_number_of_lines_is_honoured(options):
    function = on_two_numbers("return a, a + b")
    for lines in range(2 * WIDTH, 3 * WIDTH + 1):
        circuit = revtool.synthesize(function, clean=True, lines=lines, effort=0, **options)
        bijections.check(circuit, function, [WIDTH] * 2, turns=10)
        assert revtool.stats(circuit)["lines"] <= lines


@pytest.mark.skipif(not shutil.which("yosys"), reason="Yosys is not installed")
@pytest.mark.parametrize("sign", "+-")
def test_an_adder_in_verilog(tmp_path, sign):
    Path(tmp_path, "add.v").write_text(
        "module add(input [15:0] a, b, output [15:0] p, s);\n"
        f"assign p = a; assign s = b {sign} a;\nendmodule\n"
    )
    function = revtool.read(tmp_path / "add.v")
    gidney = revtool.synthesize(function, clean=True, **MEASURED)
    narrow = revtool.synthesize(function, clean=True, lines=32)
    for circuit in (gidney, narrow):
        bijections.check(circuit, lambda a, b: (a, b + a if sign == "+" else b - a), [16, 16])
        assert circuit.report.verdict.proved
    assert (revtool.stats(gidney)["t_count"], len(gidney.lines), len(narrow.lines)) == (60, 47, 32)


def test_what_only_looks_like_an_adder_is_not_taken_for_one():
    body = (
        "c = s = 0\nfor i in range(14):\n x, y = a >> i & 1, b >> i & 1\n s |= (x ^ y ^ c) << i\n"
    )
    function = on_two_numbers(f"{body} c = x & y\nreturn a, s")
    assert ands(function, [WIDTH] * 2) == WIDTH - 1


def test_steps_that_do_not_join_up_are_caught(monkeypatch):
    monkeypatch.setattr(search.Lines, "move", lambda *_: None)
    with pytest.raises(VerificationError):
        revtool.synthesize(on_two_numbers("return a + b, a"), clean=True)


def test_a_wrong_piece_is_caught(monkeypatch):
    right = placing.logic.updating
    monkeypatch.setattr(placing.logic, "updating", lambda *given: right(*given)[1:])
    with pytest.raises(VerificationError):
        revtool.synthesize(on_two_numbers("return a, b ^ (a == 12345)"), clean=True)


def test_a_proof_that_gives_up_is_named(monkeypatch):
    on = pieces.Piece.on
    monkeypatch.setattr(
        pieces.Piece, "on", lambda piece, *rest: on(replace(piece, proof=lambda _: False), *rest)
    )
    with pytest.warns(revtool.InputWarning, match="link is the circuit of an adder of 14 bits"):
        circuit = revtool.synthesize(on_two_numbers("return a, a + b"), clean=True)
    assert not circuit.report.verdict.proved


@pytest.mark.parametrize("total", ["b + a + c", "b - a - c"])
def test_a_carry_in_takes_no_further_and(total):
    types = "UInt[14], UInt[14], bool"
    text = f"def f(a: UInt[14], b: UInt[14], c: bool) -> tuple[{types}]:\n return a, {total}, c"
    assert ands(defined(text), [14, 14, 1]) == 13


@pytest.mark.parametrize("controls", [0, 1])
@pytest.mark.parametrize(("product", "doublings"), [("x << 1", 1), ("4 * x", 2), ("x * 8001", 1)])
def test_a_power_of_two_is_made_of_doublings(product, doublings, controls):
    text = f"def f(x: UInt[14]) -> UInt[14]:\n assert x < {N}\n return ({product}) % {N}"
    assert ands(defined(text), [14], controls=controls) <= doublings * (2 + controls) * 14

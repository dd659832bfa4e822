"""A researcher's own method or pass runs without an edit to the package, and is checked."""

import csv
import json
import sys
from pathlib import Path

import pytest

import revtool as api
from revtool import Circuit, Gate, Line

SOURCE = """
from revtool import Circuit, Gate, Line


def minterms(function):
    print("this must not reach the circuit's file")
    n, m = len(function.inputs), len(function.outputs)
    lines = [Line(x, x, "g", garbage=True) for x in function.inputs]
    lines += [Line(f"y{j}", "0", name, 0) for j, name in enumerate(function.outputs)]
    gates = [
        Gate.toffoli(range(n), n + j, [i for i in range(n) if not x >> n - 1 - i & 1])
        for x in range(2**n)
        for j in range(m)
        if function(x) >> m - 1 - j & 1
    ]
    return Circuit(lines, gates)


def twins(circuit):
    gates = []
    for gate in circuit:
        gates = gates[:-1] if gates[-1:] == [gate] else [*gates, gate]
    return Circuit(circuit.lines, gates)


def hasty(circuit):
    return Circuit(circuit.lines, circuit.gates[1:])
"""
exec(SOURCE, OWN := {})
minterms, twins, hasty = (OWN[name] for name in ("minterms", "twins", "hasty"))
ADDER = api.expression("s = a ^ b ^ c; carry = a & b ^ c & (a ^ b)")
LINES = [Line(x, x, x) for x in "ab"]
THRICE = Circuit(LINES, [Gate.toffoli([0], 1)] * 3)


@pytest.mark.parametrize("options", [{}, {"library": "nct"}, {"objective": "quantum-cost"}])
def test_an_own_method_is_called_once_and_goes_on_to_the_passes(options):
    calls = []

    def counted(function):
        calls.append(function)
        return minterms(function)

    plain = api.synthesize(ADDER, method=minterms, optimize=False, **options)
    circuit = api.synthesize(ADDER, method=counted, **options)
    assert (calls, circuit.report.method) == ([ADDER], "counted")
    assert len(circuit) < len(plain)
    assert [circuit.evaluate(x) for x in range(8)] == [ADDER(x) for x in range(8)]


def test_an_own_method_needs_no_labels():
    circuit = api.synthesize([0, 1, 3, 2], method=lambda _: THRICE)
    assert (len(circuit), [circuit(x) for x in range(4)]) == (1, [0, 1, 3, 2])


def test_an_own_method_may_make_an_oracle():
    def bare(function):
        return Circuit([Line(x, x, x) for x in "vwxyz"], minterms(function).gates)

    circuit = api.synthesize(ADDER, method=bare, oracle=True)
    assert circuit.contract == "oracle"
    assert api.verify(circuit, ADDER, oracle=True)


@pytest.mark.parametrize(
    ("result", "options", "message"),
    [
        (lambda f: hasty(minterms(f)), {}, "gave a wrong circuit: on input"),
        (lambda f: None, {}, "returned NoneType"),
        (lambda f: THRICE, {}, "does not fit"),
        (lambda f: 1 // 0, {}, "ZeroDivisionError.*test_plugins.py"),
        (minterms, {"lines": 4}, "took 5 lines of 4; give lines=5"),
        (lambda f: api.synthesize(f, lines="max"), {"oracle": True}, ""),
    ],
)
def test_a_faulty_method_is_blamed_by_name(result, options, message):
    def mine(function):
        return result(function)

    with pytest.raises(api.InputError, match=f"the method 'mine' .*{message}") as caught:
        api.synthesize(ADDER, method=mine, **options)
    assert "fault in revtool" not in str(caught.value)


def test_an_own_pass_runs_beside_the_built_in_ones():
    assert len(api.optimize(THRICE, passes=twins)) == 1
    assert len(api.optimize(THRICE, passes=[lambda c: c, "nots", lambda c: twins(c)])) == 1


def test_a_wrong_pass_is_blamed_by_name():
    with pytest.raises(api.VerificationError, match="the pass 'hasty' gave a wrong circuit"):
        api.optimize(THRICE, passes=[twins, hasty])
    with pytest.raises(api.VerificationError, match="the pass 'hasty'"):
        api.synthesize(ADDER, passes=[hasty])


@pytest.mark.parametrize("name", ["mine", "mine.py"])
def test_a_plugin_serves_synth_and_optimize(name, revtool):
    Path("mine.py").write_text(SOURCE)
    status, out, err = revtool(f"synth adder.pla --plugin {name} --method minterms --no-optimize")
    assert (status, out[:8], "8 gates (mpmct, by minterms)" in err) == (0, ".version", True)
    api.write(THRICE, "thrice.real")
    assert "1 gate " in revtool(f"optimize thrice.real --plugin {name} --passes twins").err
    status, _, err = revtool(f"optimize thrice.real --plugin {name} --passes hasty -o out.real")
    assert (status, "the pass 'hasty'" in err, Path("out.real").exists()) == (1, True, False)


def test_a_batch_runs_again_after_its_plugin_changes(revtool):
    def row(source):
        Path("mine.py").write_text(source)
        done = revtool("bench adder.pla --out run --plugin mine --method minterms --no-optimize")
        [found] = csv.DictReader(Path("run/results.csv").read_text().splitlines())
        return found["method"], found["gates"], "by minterms" in done.err

    assert [row(SOURCE), row(SOURCE)] == [("minterms", "8", True), ("minterms", "8", False)]
    assert row(SOURCE.replace("Circuit(lines, gates)", "Circuit(lines, gates * 3)"))[1] == "24"


def test_an_entry_point_needs_no_flag(revtool, monkeypatch, tmp_path):
    Path("installed.py").write_text(SOURCE)
    (info := Path("installed-1.dist-info")).mkdir()
    (info / "METADATA").write_text("Name: installed\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[revtool.methods]\nrows = installed:minterms\n")
    monkeypatch.setattr(sys, "path", [*sys.path, str(tmp_path)])
    assert (
        json.loads(revtool("synth adder.pla --method rows -o a.real --json").out)["method"]
        == "rows"
    )
    assert "rows" in revtool("synth --help").out


@pytest.mark.parametrize(
    ("source", "flags", "message"),
    [
        (SOURCE, "--plugin absent", "the plugin 'absent' cannot be imported"),
        ("import absent", "--plugin mine", "No module named 'absent', at mine.py:1"),
        (SOURCE, "--plugin mine --method other", "walk, minterms, twins, hasty"),
        ("def esop(f): ...", "--plugin mine --method esop", "revtool has its own 'esop'"),
    ],
)
def test_a_mistake_in_a_plugin_is_reported_before_the_work(source, flags, message, revtool):
    Path("mine.py").write_text(source)
    status, _, err = revtool(f"synth missing.pla {flags}")
    assert (status, message in err) == (2, True)

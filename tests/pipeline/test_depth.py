import random
import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

import revtool
from revtool import Array, Int, UInt
from revtool.gf2.cnots.circuits import Cnots, rows_after, with_swaps_last
from revtool.model.depth import longest_path
from revtool.model.line import unnamed_lines
from tests import support

FIGURES = {"depth": "depth", "toffoli-depth": "toffoli_depth", "t-depth": "t_depth"}


def random_circuit(seed, width=9, count=40):
    draw = random.Random(seed)
    chosen = (draw.sample(range(width), draw.choice((1, 2, 3, 3))) for _ in range(count))
    return revtool.Circuit(
        unnamed_lines(width), [revtool.Gate.toffoli(x[1:], x[0]) for x in chosen]
    )


@pytest.mark.slow
@pytest.mark.parametrize("objective", ["depth", "toffoli-depth"])
def test_optimize_makes_a_circuit_shallower(objective):
    key, gains = FIGURES[objective], []
    for circuit in map(random_circuit, range(4)):
        result = revtool.optimize(circuit, objective=objective, library="nct", effort=0)
        assert revtool.verify(result, circuit)
        gains.append(revtool.stats(circuit)[key] - revtool.stats(result)[key])
    assert min(gains) >= 0
    assert sum(gains) >= 4


def test_optimize_gives_a_toffoli_gate_three_layers_of_t_gates():
    gate = support.paper_circuit(3, "T(a,b:c)")
    figures = revtool.stats(revtool.optimize(gate, library="clifford+t", objective="t-depth"))
    assert (figures["t_count"], figures["t_depth"]) == (7, 3)


def test_optimize_warns_if_the_file_had_a_lower_t_depth():
    gate = support.paper_circuit(3, "T(a,b:c)")
    options = {"library": "clifford+t", "objective": "t-depth"}
    with pytest.warns(revtool.InputWarning, match="T-depth of 1, and the result 3"):
        revtool.optimize(gate.with_spelled_t_depth(1), **options)
    with warnings.catch_warnings(action="error"):
        revtool.optimize(gate.with_spelled_t_depth(3), **options)


def random_cnots(width, layers):
    draw, gates = random.Random(width), []
    for _ in range(layers):
        lines = draw.sample(range(width), width)
        gates += (
            revtool.Gate.toffoli([a], b) for a, b in zip(lines[::2], lines[1::2], strict=True)
        )
    return revtool.Circuit(unnamed_lines(width), gates)


@pytest.mark.slow
@pytest.mark.parametrize("any_order", [False, True])
def test_a_linear_map_is_found_in_few_layers(any_order):
    source = random_cnots(12, 30)
    shortest, shallowest = (
        revtool.optimize(source, objective=x, any_order=any_order) for x in ("gates", "depth")
    )
    assert revtool.verify(shallowest, source, any_order=any_order)
    assert revtool.stats(shallowest)["depth"] <= 11 < revtool.stats(shortest)["depth"]


@given(st.permutations(range(9)))
def test_any_order_is_mended_in_six_layers(places):
    pairs = with_swaps_last(Cnots([], places)).pairs
    assert rows_after(pairs, 9) == [1 << place for place in places]
    assert longest_path((pair, 1) for pair in pairs) <= 6


def total(a: UInt[12], b: UInt[12]) -> UInt[12]:
    return a + b


def at_most(a: Int[14], b: Int[14]) -> bool:
    return a <= b


def none_set(bits: Array[bool, 24]) -> bool:
    return not any(bits)


def carryless(a: UInt[4], b: UInt[4]) -> UInt[7]:
    return (a & 1) * b ^ (a & 2) * b ^ (a & 4) * b ^ (a & 8) * b


def oracle(function, **options):
    circuit = revtool.synthesize(function, effort=0, **{"oracle": True, **options})
    assert circuit.report.verdict.proved
    return revtool.stats(circuit)


@pytest.mark.parametrize(
    ("function", "depth"), [(total, 8), (at_most, 8), (none_set, 9), (carryless, 2)]
)
def test_the_toffoli_depth_is_logarithmic(function, depth):
    assert oracle(function, library="nct", objective="toffoli-depth")["toffoli_depth"] <= depth


def test_the_depth_rises_as_lines_are_taken_away():
    options = {"library": "nct", "objective": "toffoli-depth"}
    found = {x: oracle(total, lines=x, **options) for x in (47, 54, 100)}
    assert all(each["lines"] <= most for most, each in found.items())
    assert found[47]["toffoli_depth"] > found[54]["toffoli_depth"] > found[100]["toffoli_depth"]


def test_each_level_of_ands_is_one_layer_of_t_gates():
    """Of the five levels, the last is a CZ."""
    options = {"library": "clifford+t", "measure": True, "objective": "t-depth"}
    assert oracle(none_set, oracle=False, phase=True, **options)["t_depth"] == 4


@pytest.mark.parametrize("contract", ["oracle", "embed"])
def test_of_two_circuits_that_tie_the_shallower_wins(contract):
    figures = oracle(none_set, oracle=False, contract=contract, library="nct", objective="toffoli")
    assert figures["toffoli_depth"] == {"oracle": 9, "embed": 5}[contract]


def test_breaking_up_large_gates_does_not_raise_the_reported_depth():
    circuit = support.paper_circuit(6, "T(a,b,c,d:e) T(a,b,c,d':e) T(a,b,c':e) T(a,b,c,e:f)")
    assert revtool.stats(circuit)["toffoli_depth"] == 0
    assert revtool.stats(revtool.optimize(circuit, objective="toffoli-depth"))["toffoli_depth"] == 0

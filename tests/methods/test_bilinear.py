import random
from dataclasses import replace

import pytest

import revtool
from revtool import Circuit, Gate, UInt
from revtool.analysis.equivalence import products
from revtool.gf2.fields import Ring
from revtool.model.gate import moved
from revtool.model.line import unnamed_lines
from revtool.network.starts.blocks import with_fewer_products
from revtool.words.compiling import compiled
from tests.support import random_cnots

FEW_TOFFOLIS = {"library": "nct", "objective": "toffoli", "effort": 0}


def times(a, b, bits, modulus):
    product = 0
    for i in range(bits):
        product ^= a * (b >> i & 1)
        a = a << 1 ^ modulus * (a >> bits - 1)
    return product


def product(a: UInt[12], b: UInt[12]) -> UInt[12]:
    return times(a, b, 12, 0x1053) & 0xFFF


def accumulated(a: UInt[8], c: UInt[8], b: UInt[8]) -> tuple[UInt[8], UInt[8], UInt[8]]:
    return b, a ^ 3, c ^ times(a, b, 8, 0x1F5) & 0xFF


def toffolis(circuit):
    assert circuit.report.verdict.proved
    return sum(gate.size == 3 for gate in circuit.gates)


@pytest.mark.slow
@pytest.mark.parametrize("oracle", [False, True])
def test_a_field_product_takes_no_work_line(oracle):
    circuit = revtool.synthesize(product, oracle=oracle, lines=36, **FEW_TOFFOLIS)
    assert toffolis(circuit) == 42
    assert circuit.evaluate(0xABC, 0x123) == product(0xABC, 0x123)


def test_a_product_is_added_in_place():
    circuit = revtool.synthesize(accumulated, clean=True, lines=24, **FEW_TOFFOLIS)
    assert toffolis(circuit) == 24
    assert circuit.evaluate(0x57, 9, 0x83) == accumulated(0x57, 9, 0x83)


def test_a_table_is_recognised():
    table = [Ring(0b11001).times(x >> 4, x & 15) ^ 5 for x in range(256)]
    circuit = revtool.synthesize(table, oracle=True, method="bilinear", **FEW_TOFFOLIS)
    assert (toffolis(circuit), len(circuit.lines)) == (9, 12)


def test_a_permutation_whose_products_feed_each_other_is_refused():
    chi = [x ^ ~(x << 1 | x >> 4) & (x << 2 | x >> 3) & 31 for x in range(32)]
    with pytest.raises(revtool.LimitError, match="products that go onto other lines"):
        revtool.synthesize(chi, clean=True, method="bilinear", lines=5)


def test_optimize_finds_blocks_among_other_gates_and_behind_cnots():
    draw, ring = random.Random(0), Ring(0b1000011)
    block = [
        Gate.toffoli([i, 6 + j], 12 + k, negative=[i] * (j == 2))
        for i in range(6)
        for j in range(6)
        for k in range(6)
        if ring.times(1 << i, 1 << j) >> k & 1
    ]
    block.insert(20, Gate.toffoli([18, 19, 20], 21))
    mixing, shift = random_cnots(draw, 18, 30), [*range(6, 18), *range(6), *range(18, 22)]
    gates = [*mixing, *block, *(moved(gate, shift) for gate in block), *mixing]
    circuit = Circuit(unnamed_lines(22), gates)
    result = revtool.optimize(circuit, objective="toffoli", effort=0)
    assert toffolis(result) <= 2 * 15
    for state in (draw.getrandbits(22) for _ in range(50)):
        assert result(state) == circuit(state)


def cubic(a: UInt[8], b: UInt[8], c: UInt[8]) -> UInt[8]:
    return times(times(a, b, 8, 0x11D) & 0xFF ^ 0x35, c, 8, 0x11D) & 0xFF


def after_a_sum(a: UInt[8], b: UInt[8], c: UInt[8]) -> UInt[8]:
    return times(a + b & 0xFF, c, 8, 0x11D) & 0xFF


@pytest.mark.slow
@pytest.mark.parametrize(("function", "most"), [(cubic, 3 * 24), (after_a_sum, 2 * 7 + 24)])
def test_products_are_found_inside_a_larger_function(function, most):
    circuit = revtool.synthesize(function, oracle=True, **FEW_TOFFOLIS)
    assert toffolis(circuit) <= most
    assert circuit.evaluate(0x57, 0xC9, 0x83) == function(0x57, 0xC9, 0x83)


def test_the_proof_for_such_blocks_notices_a_wrong_node():
    graph = compiled(cubic).definition
    fewer = with_fewer_products(graph)
    assert fewer.ands == 48
    assert products.are_equal(fewer, graph)
    for at, (kind, a, b) in list(enumerate(fewer.nodes))[::7]:
        nodes = (*fewer.nodes[:at], (kind, a ^ 1, b), *fewer.nodes[at + 1 :])
        assert not products.are_equal(replace(fewer, nodes=nodes), graph)


def test_optimize_sees_that_two_forms_of_a_product_leave_an_affine_circuit():
    options = {"oracle": True, "lines": 36, "effort": 0}
    plain = revtool.synthesize(product, method="esop", **options)
    fewest = revtool.synthesize(product, method="bilinear", **options)
    circuit = Circuit(unnamed_lines(36), [*plain.gates, *fewest.gates, Gate.toffoli([3], 30)])
    assert list(revtool.optimize(circuit, effort=0)) == [Gate.toffoli([3], 30)]

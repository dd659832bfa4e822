import random

import pytest

import revtool
from revtool import Function, UInt
from revtool.gf2.fields import Ring
from revtool.gf2.inversion import tower_for
from revtool.gf2.spans import Span, total

FEW_TOFFOLIS = {"library": "nct", "objective": "toffoli", "effort": 0}
MODULI = {4: 0x19, 6: 0x6D, 8: 0x1F5, 9: 0x211, 10: 0x481}


def sbox(bits, seed=0):
    draw, ring, maps = random.Random(seed), Ring(MODULI[bits]), []
    while len(maps) < 2:
        if Span(rows := [draw.getrandbits(bits) for _ in range(bits)]).rank == bits:
            maps.append((rows, draw.getrandbits(bits)))
    (first, before), (last, after) = maps

    def inverse(x):
        power = 1
        for _ in range(bits - 1):
            power = ring.frobenius(ring.times(power, x), 1)
        return power

    return [total(last, inverse(total(first, x) ^ before)) ^ after for x in range(1 << bits)]


SBOX = sbox(8)
ROUND_TABLE = [x * 0x10001 ^ x << 3 for x in SBOX]


def table(values):
    return Function.from_permutation(values).table


def toffolis(circuit):
    assert circuit.report.verdict.proved
    return sum(gate.size == 3 for gate in circuit.gates)


@pytest.mark.parametrize(("bits", "ands"), [(4, 9), (6, 21), (8, 32), (9, 57), (10, 52)])
def test_inversion_is_found_between_any_affine_maps(bits, ands):
    graph = tower_for(given := table(sbox(bits, seed=bits))).graph(bits)
    assert graph.tabulate() == given
    assert graph.ands <= ands


def test_other_tables_have_no_tower():
    seventh_powers = [Ring(0x11B).powers(x, 8)[7] for x in range(256)]
    for values in ([SBOX[1], SBOX[0], *SBOX[2:]], seventh_powers, [*range(1, 256), 0]):
        assert tower_for(table(values)) is None


@pytest.mark.slow
@pytest.mark.parametrize(("lines", "most"), [(20, 80), (22, 54), (25, 46), ("any", 46)])
def test_the_oracle_fits_few_lines(lines, most):
    circuit = revtool.synthesize(SBOX, oracle=True, lines=lines, **FEW_TOFFOLIS)
    assert toffolis(circuit) <= most
    assert [circuit.evaluate(x) >> 8 for x in range(256)] == SBOX


def test_a_cubic_tower_has_an_oracle_too():
    circuit = revtool.synthesize(sbox(9), oracle=True, method="tower", lines=33, **FEW_TOFFOLIS)
    assert toffolis(circuit) == 2 * 39 + 18


@pytest.mark.slow
@pytest.mark.parametrize("clean", [False, True])
def test_two_oracles_make_it_in_place(clean):
    assert toffolis(revtool.synthesize(SBOX, clean=clean, lines=25, **FEW_TOFFOLIS)) <= 92


@pytest.mark.slow
def test_each_look_up_of_a_wide_python_function_takes_the_tower():
    def column(a: UInt[8], b: UInt[8], c: UInt[8]) -> UInt[24]:
        return ROUND_TABLE[a] ^ ROUND_TABLE[b] ^ SBOX[c]

    assert toffolis(revtool.synthesize(column, oracle=True, **FEW_TOFFOLIS)) <= 3 * 46


def test_optimize_makes_such_an_oracle_afresh():
    plain = revtool.synthesize(SBOX, oracle=True, method="esop", effort=0).with_work_lines(9)
    result = revtool.optimize(plain, objective="toffoli", use_dont_cares=True, effort=0)
    assert toffolis(result) == 46
    assert revtool.verify(result, SBOX, oracle=True).proved

"""The operations in place, on every number of work lines, against Python's integers."""

import random
from contextlib import suppress
from dataclasses import replace
from itertools import product

import pytest

from revtool.model.errors import FullError, VerificationError
from revtool.words.operations import adder, modular_adder, modular_multiplier
from revtool.words.operations.pieces import Style, literal_of

STYLES = [Style(measure, (24, 1)) for measure in (False, True)]


def image(placed, state):
    """Bit i is line i."""
    for piece, lines, is_inverse in placed:
        assert piece.is_proved
        for (target,), positive, negative, *_ in piece.gates[:: -1 if is_inverse else 1]:
            fires = all(state >> lines[i] & 1 == (i in positive) for i in positive + negative)
            state ^= fires << lines[target]
    return state


def number(literals, state):
    return sum(((state << 1 >> (x >> 1) ^ x) & 1) << i for i, x in enumerate(literals))


def toffolis(placed):
    return sum(len(gate.lines) == 3 for each in placed for gate in each.piece.gates)


@pytest.mark.parametrize("style", STYLES)
def test_any_literals_are_added_on_any_lines(style):
    draw = random.Random(0)
    for _ in range(300):
        n = draw.randint(1, 7)
        own = [literal_of(n + i) ^ draw.getrandbits(1) for i in range(n + 1)]
        odd = draw.choice([0, 0.2, 0.6, 1])
        addend = [
            draw.choice([0, 1, *own[:2], own[0] ^ 1]) if draw.random() < odd else x for x in own[:n]
        ]
        control, fitted = draw.choice([1, own[n], own[n], own[0]]), []
        carry = draw.choice([0, 0, 0, 1, own[0], own[1] ^ 1, literal_of(2 * n + 1)])
        for spare in range(n + 1):
            with suppress(FullError):
                placed = adder.added(range(n), addend, control, range(20, 20 + spare), style, carry)
                fitted.append(spare)
                for state in (draw.getrandbits(2 * n + 2) for _ in range(20)):
                    added = number(addend, state) + number([carry], state)
                    total = state + added * number([control], state)
                    assert image(placed, state) == state >> n << n | total % 2**n
        assert fitted == list(range(fitted[0], n + 1))
        assert fitted[0] <= n.bit_length()


@pytest.mark.parametrize(("control", "count"), [(1, 61), (literal_of(64), 94)])
def test_no_work_line(control, count):
    addend = [literal_of(32 + i) for i in range(32)]
    assert toffolis(adder.added(range(32), addend, control, (), STYLES[0])) == count


@pytest.mark.parametrize(("modulus", "spare"), [(3, 3), (5, 4), (11, 4), (12, 9), (15, 9)])
@pytest.mark.parametrize("style", STYLES)
def test_modular_addition(modulus, spare, style):
    n = modulus.bit_length()
    addend, pool = [literal_of(n + i) for i in range(n)], range(10, 10 + spare)
    for control in (1, literal_of(9), literal_of(9) ^ 1):
        placed = modular_adder.added(range(n), addend, modulus, control, pool, style)
        for x, y, c in product(range(modulus), range(modulus), (0, 512)):
            total = (x + y * number([control], c)) % modulus
            assert image(placed, x | y << n | c) == total | y << n | c


@pytest.mark.parametrize("spare", [14, 17, 24, 40, 999])
@pytest.mark.parametrize("control", [1, literal_of(7), literal_of(7) ^ 1])
def test_modular_multiplication(spare, control):
    pool = range(8, 8 + spare)
    placed = modular_multiplier.multiplied(range(7), 38, 105, control, pool, STYLES[1])
    for x, c in product(range(128), (0, 128)):
        if not number([control], c):
            assert image(placed, x | c) == x | c
        elif x < 105:
            assert image(placed, x | c) == x * 38 % 105 | c


def test_each_proof_fails_if_a_gate_is_missing():
    lines, pool = range(40), range(99, 999)
    placed = modular_multiplier.multiplied(lines, 7, 2**40 - 87, literal_of(50), pool, STYLES[1])
    placed += adder.added(lines, [literal_of(50 + i) for i in lines], 1, pool, STYLES[0])
    for piece in {each.piece.name: each.piece for each in placed}.values():
        at = len(piece.gates) // 2
        with pytest.raises(VerificationError):
            _ = replace(piece, gates=[*piece.gates[:at], *piece.gates[at + 1 :]]).is_proved

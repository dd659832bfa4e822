import random

import pytest

import revtool
from revtool import Array, Int, UInt
from revtool.methods.in_place import aside
from revtool.model.errors import VerificationError

OPTIONS = {"oracle": True, "library": "nct", "objective": "toffoli", "effort": 0}


def left(word, by):
    return (word << by | word >> 8 - by) & 255


def feistel(key: Array[UInt[8], 3]) -> UInt[16]:
    x, y, keys = 0x5A, 0xC3, list(key)
    for i in range(14):
        if i >= 3:
            mixed = left(keys[-1], 3) ^ keys[-2]
            keys.append(keys[-3] ^ mixed ^ left(mixed, 1) ^ i)
        x, y = y ^ left(x, 1) & left(x, 4) ^ keys[i], x
    return x << 8 | y


def rolling(key: Array[UInt[8], 3]) -> UInt[16]:
    """The same with its keys made as early as they can be, before the first has been used up."""
    x, y, (a, b, c) = 0x5A, 0xC3, key
    for i in range(14):
        x, y = y ^ left(x, 1) & left(x, 4) ^ a, x
        mixed = left(c, 3) ^ b
        a, b, c = b, c, a ^ mixed ^ left(mixed, 1) ^ i + 3
    return x << 8 | y


def product(a: UInt[7], b: UInt[7]) -> UInt[14]:
    return a * b


def signed(a: Int[5], b: Int[4], c: UInt[3]) -> Int[10]:
    return a * b - 3 * c + 5


def sums(a: UInt[6], b: UInt[6], c: bool) -> tuple[UInt[9], UInt[7]]:
    return 5 * a + b + c + 1, a + b + 1 ^ a


def modular(a: UInt[5], b: UInt[5]) -> UInt[5]:
    assert a < 29
    assert b < 29
    return (a + 3 * b) % 29 ^ a


def branching(a: UInt[5], b: UInt[5]) -> UInt[6]:
    return [3, 1, 4, 1, 5, 9, 2, 6][a & 7] + (a if a < b else b - 1) & 63


@pytest.mark.parametrize("cipher", [feistel, rolling])
def test_a_cipher_takes_only_the_lines_of_its_key_and_its_state(cipher):
    circuit = revtool.synthesize(cipher, lines=24 + 16 + 16, **OPTIONS)
    sizes, draw = revtool.stats(circuit)["gates_by_size"], random.Random(0)
    assert (circuit.report.method, circuit.report.verdict.proved) == ("in-place", True)
    assert sizes["t3"] <= 2 * 8 * 13
    assert sizes["t2"] <= 2 * 8 * (4 * 11 + 14) + 50
    for key in ([draw.getrandbits(8) for _ in range(3)] for _ in range(20)):
        assert circuit.evaluate(key) == feistel(key)


def test_a_product_takes_its_register_and_one_line():
    circuit = revtool.synthesize(product, method="in-place", lines=28 + 15, **OPTIONS)
    assert revtool.stats(circuit)["gates_by_size"]["t3"] <= 2 * (7 + 6 * 22)
    assert revtool.verify(circuit, product, oracle=True)


@pytest.mark.parametrize("controls", [0, 1])
@pytest.mark.parametrize("function", [signed, sums, modular, branching])
def test_a_refusal_names_lines_that_do(function, controls):
    options = {**OPTIONS, "method": "in-place", "controls": controls}
    with pytest.raises(revtool.LimitError, match="no oracle was found") as caught:
        revtool.synthesize(function, lines="min", **options)
    for lines in (caught.value.enough, "any"):
        circuit = revtool.synthesize(function, lines=lines, **options)
        assert revtool.verify(circuit, function, oracle=True, controls=controls)


def test_steps_that_miss_the_outputs_are_caught(monkeypatch):
    honest = aside.AsideSearch.outputs

    def reversed_lines(search):
        logic = honest(search)
        return logic._replace(lines=logic.lines[::-1])

    monkeypatch.setattr(aside.AsideSearch, "outputs", reversed_lines)
    with pytest.raises(VerificationError):
        revtool.synthesize(feistel, method="in-place", **OPTIONS)

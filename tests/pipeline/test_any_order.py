import itertools
import random

import pytest

import revtool
from revtool import Circuit, Function, Gate, InputError, UInt
from tests.support import plain_lines, random_cnots, random_gate

ROTATION = [x << 1 & 15 | x >> 3 for x in range(16)]


def values(circuit):
    return [circuit.evaluate(x) for x in range(1 << len(circuit.input_lines))]


@pytest.mark.slow
@pytest.mark.parametrize("suffix", ["real", "tfc", "qasm"])
@pytest.mark.parametrize(
    "source", [ROTATION, Function.from_matrix(["0100", "0010", "0001", "1000"])]
)
def test_the_file_says_where_each_output_ends(tmp_path, source, suffix):
    circuit = revtool.synthesize(source, clean=True, any_order=True)
    assert (len(circuit), circuit.output_lines) == (0, [1, 2, 3, 0])
    revtool.write(circuit, path := tmp_path / f"c.{suffix}")
    assert revtool.verify(revtool.read(path), source).proved
    assert revtool.verify(revtool.read(path), source, clean=True, any_order=True).proved
    assert revtool.verify(revtool.read(path), source, clean=True).counterexample


def test_the_swaps_of_a_python_function_are_left_out():
    def round_of(x: UInt[12], y: UInt[12]) -> tuple[UInt[12], UInt[12]]:
        return y, (x + y) % 4096

    options = {"clean": True, "library": "nct", "optimize": False}
    fixed, loose = (revtool.synthesize(round_of, any_order=x, **options) for x in (False, True))
    assert len(loose) <= len(fixed) - 3 * 12
    assert loose.evaluate(3000, 2000) == (2000, 904)
    assert loose.work_lines == fixed.work_lines


@pytest.mark.parametrize("seed", range(4))
def test_optimize_follows_the_values_to_their_new_lines(seed):
    draw = random.Random(seed)
    gates = [x for _ in range(5) for x in (*random_cnots(draw, 7, 20), random_gate(draw, 7, 3))]
    circuit = Circuit(plain_lines(7), [Gate(0b101), *gates])
    fixed, loose = (revtool.optimize(circuit, passes="cnots", any_order=x) for x in (False, True))
    assert len(loose) < len(fixed)
    assert values(loose) == values(circuit)
    assert revtool.verify(loose, circuit, any_order=True).proved


@pytest.mark.parametrize("options", [{"oracle": True}, {"controls": 1}])
def test_a_contract_that_places_each_line_refuses(options):
    with pytest.raises(InputError, match="leave out any_order"):
        revtool.synthesize(ROTATION, any_order=True, **options)


@pytest.mark.parametrize("library", ["mct", "ncv"])
def test_three_lines_take_the_best_of_all_orders(library):
    images = [7, 1, 4, 3, 0, 2, 6, 5]
    circuit = revtool.synthesize(images, library=library, any_order=True)
    orders = (
        [sum((x >> bit & 1) << i for i, bit in enumerate(order)) for x in images]
        for order in itertools.permutations(range(3))
    )
    assert len(circuit) == min(len(revtool.synthesize(x, library=library)) for x in orders)
    assert (values(circuit), circuit.report.is_optimal) == (images, True)
    assert library == "ncv" or len(circuit) == 5


@pytest.mark.parametrize("clean", [False, True])
@pytest.mark.parametrize("width", [4, 7])
def test_a_reversal_of_the_outputs_is_free(width, clean):
    images = [int(f"{(x + 1) % (1 << width):0{width}b}"[::-1], 2) for x in range(1 << width)]
    circuit = revtool.synthesize(images, library="mct", any_order=True, clean=clean, effort=0)
    assert (values(circuit), len(circuit)) == (images, width)


def test_optimize_makes_a_narrow_circuit_afresh():
    fixed = revtool.synthesize([7, 1, 4, 3, 0, 2, 6, 5], library="mct")
    free = revtool.optimize(fixed, any_order=True)
    assert (len(fixed), len(free), values(free)) == (6, 5, values(fixed))


def test_another_order_may_use_spare_lines():
    images = [int(f"{(x + 1) % 32:05b}"[::-1], 2) for x in range(32)]
    circuit = revtool.synthesize(images, any_order=True, lines="max", effort=0)
    assert (values(circuit), len(circuit)) == (images, 5)

import random
from itertools import product

import pytest

import revtool
from revtool.analysis.costs import measure
from revtool.formats import pla
from revtool.model.errors import InputError
from tests import support
from tests.support import permutation_of


def with_core(core, width, draw):
    """The low bits are permuted, and add a random function of themselves to the rest."""
    low = draw.sample(range(1 << core), 1 << core)
    added = [draw.getrandbits(width - core) << core for _ in low]
    return [x >> core << core ^ added[x % len(low)] ^ low[x % len(low)] for x in range(1 << width)]


@pytest.mark.slow
@pytest.mark.parametrize("objective", support.OBJECTIVES)
@pytest.mark.parametrize(("core", "width"), [(0, 4), (2, 5), (3, 7), (4, 8), (5, 6)])
def test_a_core_between_any_cnots(core, width, objective):
    draw = random.Random(core)
    values = support.mixed(with_core(core, width, draw), draw, 40)
    circuit = revtool.synthesize(values, method="linear", objective=objective, optimize=False)
    assert permutation_of(circuit) == values


@pytest.mark.slow
def test_auto_finds_a_core_that_dense_maps_hide():
    draw = random.Random(0)
    values = support.mixed(with_core(4, 12, draw), draw, 200)
    assert len(revtool.synthesize(values, effort=0).gates) <= 110


@pytest.mark.parametrize("library", support.LIBRARIES)
def test_sums_of_inputs_inside_the_products_of_a_wide_function(library):
    odd = ["".join(bits) for bits in product("01", repeat=5) if bits.count("1") % 2]
    rows = [f"{a}{b}{'1-0-' * 5} 10" for a, b in product(odd, odd)]
    rows += [f"{'-' * 5}{b}{'0' * 20} 01" for b in odd]
    order = random.Random(0).sample(range(30), 30)
    rows = ["".join(row[i] for i in order) + row[30:] for row in rows]
    function = pla.read("\n".join([".i 30", ".o 2", *rows]), support.no_warning)
    circuit = revtool.synthesize(function, library=library, effort=0)
    assert revtool.verify(circuit, function).proved
    assert measure(circuit).gates_by_size["t2"] == 8
    assert sum(gate.size > 2 for gate in circuit.gates) == 2


def test_an_esop_that_is_too_large_does_not_stop_it():
    rows = ["--" * i + pair + "--" * (23 - i) + " 1" for i in range(24) for pair in ("01", "10")]
    function = pla.read("\n".join([".i 48", ".o 1", *rows]), support.no_warning)
    circuit = revtool.synthesize(function)
    assert (len(circuit.lines), len(circuit.gates)) == (49, 25)


def test_other_functions_are_refused():
    with pytest.raises(InputError, match="linear needs cubes, or a permutation"):
        revtool.synthesize(random.Random(0).sample(range(64), 64), method="linear")

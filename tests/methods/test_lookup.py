import random
from itertools import pairwise

import pytest

import revtool
from revtool.analysis.equivalence.addends import adds_table
from revtool.methods.lookup.shapes import Guard, Prices, shapes_for
from revtool.methods.lookup.writing import Writer
from revtool.model.bits import reed_muller
from revtool.model.circuit import Circuit
from revtool.model.errors import VerificationError
from revtool.model.line import unnamed_lines
from revtool.model.options import SynthOptions
from revtool.model.pins import stored
from revtool.pipeline.synthesize import planned
from tests import support

TOFFOLIS = Prices(2, 2, 1)
COUNTED = {"oracle": True, "library": "nct", "objective": "toffoli"}


def random_table(bits, outputs, density=1):
    draw = random.Random(bits)
    values = [draw.getrandbits(outputs) * (draw.random() < density) for _ in range(1 << bits)]
    return revtool.Function.from_callable(values.__getitem__, bits, outputs)


def written(table, shape, work):
    data = table.inputs + len(table.on)
    writer, form = Writer(table.inputs, len(table.on)), reed_muller(table.on, table.inputs)
    if shape:
        writer.on_work_lines(form, shape, range(data, data + work))
    else:
        writer.on_no_work_line(form, TOFFOLIS)
    frame = Circuit(unnamed_lines(data), ()).with_work_lines(work)
    return frame.with_gates(stored(writer.gates, data + work))


@pytest.mark.parametrize("density", [1, 0.1])
@pytest.mark.parametrize(("bits", "outputs"), [(1, 1), (2, 3), (5, 1), (7, 2), (7, 5)])
def test_every_shape_fits_its_lines_and_adds_the_table(bits, outputs, density):
    table, guards = random_table(bits, outputs, density).table, set()
    assert adds_table(written(table, None, 0), table)
    for work in (1, 2, 3, 5, 12):
        for shape in shapes_for(bits, outputs, work, TOFFOLIS):
            assert adds_table(written(table, shape, work), table)
            guards.add(shape.guard)
    assert guards == set(Guard) or bits == 1


@pytest.mark.parametrize("work", [0, 1, 2, 6])
def test_an_independent_check_agrees_for_every_value_of_the_outputs(work):
    function = random_table(5, 3)
    circuit = revtool.synthesize(function, method="lookup", lines=8 + work, **COUNTED)
    zeros = "0" * (len(circuit.lines) - 8)
    for word in support.words(8):
        added = int(word[5:], 2) ^ function(int(word[:5], 2))
        assert support.run(circuit, word + zeros) == f"{word[:5]}{added:03b}{zeros}"


@pytest.mark.parametrize("work", [0, 3])
def test_the_proof_misses_no_dropped_gate(work):
    table = random_table(4, 3).table
    circuit = written(table, shapes_for(4, 3, work, TOFFOLIS)[0] if work else None, work)
    gates, refused = circuit.gates, 0
    for at in range(len(gates)):
        try:
            refused += not adds_table(circuit.with_gates([*gates[:at], *gates[at + 1 :]]), table)
        except VerificationError:
            refused += 1
    assert refused == len(gates)


def test_the_price_rises_gently_as_lines_are_taken_away():
    function, counts = random_table(10, 8), []
    for work in (0, 1, 2, 4, 8, 16, 24, 32, 64, 128):
        figures = revtool.stats(revtool.synthesize(function, lines=18 + work, **COUNTED))
        assert figures["lines"] <= 18 + work
        counts.append(figures["gates_by_size"]["t3"])
    assert all(b <= a <= 2 * b for a, b in pairwise(counts))
    assert counts[0] < 4 << 10
    assert counts[-1] <= 260


@pytest.mark.parametrize(("lines", "t_gates"), [(27, 4052), (49, 1200)])
def test_the_t_gates_with_measurement(lines, t_gates):
    options = {"oracle": True, "library": "clifford+t", "measure": True}
    figures = revtool.stats(revtool.synthesize(random_table(10, 8), lines=lines, **options))
    assert figures["t_count"] <= t_gates
    assert figures["lines"] <= lines


def test_only_a_table_with_no_structure_is_left_to_it_alone():
    def methods(function):
        options = SynthOptions(contract="oracle", objective="toffoli", lines="any")
        return {x.name for each in planned(function, options)[0].portfolios for x in each.methods}

    total = revtool.Function.from_callable(lambda x: (x >> 6) + (x & 63), 12, 7)
    assert methods(random_table(12, 7)) == {"lookup"}
    assert "network" in methods(total)

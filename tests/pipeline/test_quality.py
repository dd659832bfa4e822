"""Today's gates and quantum costs. When a change improves one, put the better figures here."""

import pytest

import revtool
from benchmarks.functions import irreversible, nth_prime, permutations
from revtool.analysis.objectives.gates import GATES
from revtool.analysis.objectives.quantum_cost import QUANTUM_COST

FUNCTIONS = dict([*permutations(), *irreversible()])


@pytest.mark.parametrize(
    ("name", "options", "gates", "cost"),
    [
        ("4_49", {}, 9, 55),
        ("hwb5", {"library": "mct"}, 23, 135),
        ("hwb6", {"method": "bsssn"}, 68, 1204),
        ("hwb7", {"method": "benes", "library": "mct"}, 142, 2582),
        ("hwb10", {"effort": 0}, 1202, 115_638),
        ("nth_prime6_inc", {"objective": "quantum-cost"}, 48, 228),
        ("rd53", {"library": "mct"}, 10, 50),
        ("rd73", {"method": "search"}, 17, 88),
        ("rd84", {"oracle": True}, 35, 580),
        ("gf2_3mult", {"lines": 9, "library": "mct"}, 11, 47),
        ("adder4", {"method": "esop", "lines": "max"}, 14, 153),
        ("sym6", {"effort": 0, "library": "mct"}, 16, 320),
    ],
)
def test_synthesize(name, options, gates, cost):
    assert GATES.rank(revtool.synthesize(FUNCTIONS[name], **options)) == (gates, cost)


@pytest.mark.parametrize(
    ("name", "options", "gates", "cost"),
    [("hwb6", {}, 26, 126), ("nth_prime7_inc", {"passes": "useless,templates"}, 152, 6835)],
)
def test_optimize(name, options, gates, cost):
    sorted_only = revtool.synthesize(FUNCTIONS[name], method="bsssn", effort=0, optimize=False)
    assert GATES.rank(revtool.optimize(sorted_only, **options)) == (gates, cost)


def test_a_spare_line_goes_to_the_circuit_that_gains_from_it():
    """On its own nine lines a walk is the cheapest, but a tenth line helps only the large gates."""

    def cost(**options):
        circuit = revtool.synthesize(nth_prime(9), objective="quantum-cost", effort=0, **options)
        return QUANTUM_COST.rank(circuit)[0]

    assert cost(lines=10) <= cost(lines=10, method="benes") < cost(lines=9)

"""The quality of the circuits, as geometric means over several functions and seeds.

One count would record luck. Each bound is 3% over the mean that was measured, so that a
harmless change passes. When a change improves a mean, lower its bound.
"""

import random
from statistics import geometric_mean

import pytest

import revtool
from benchmarks.functions import nth_prime
from revtool.analysis.objectives.registry import OBJECTIVES

SEEDS = range(2)


def permutations(bits):
    return [random.Random(k).sample(range(1 << bits), 1 << bits) for k in range(3)]


def arithmetic():
    rules = [
        (lambda x: (x >> 3) + (x & 7), 6, 4),
        (lambda x: (x >> 3) * (x & 7), 6, 6),
        (lambda x: x % 5, 6, 3),
        (int.bit_count, 6, 3),
    ]
    return [revtool.Function.from_callable(*rule) for rule in rules]


def mean(circuits, objective="gates"):
    return geometric_mean(OBJECTIVES[objective].rank(each)[0] for each in circuits)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("functions", "options", "bound"),
    [
        (permutations(6), {}, 48.5),
        (permutations(6), {"method": "bsssn", "library": "mct"}, 106),
        (permutations(9), {"effort": 0}, 567),
        (arithmetic(), {"library": "mct"}, 19.4),
        (arithmetic(), {"objective": "quantum-cost", "lines": "max", "effort": 0}, 89.8),
        (arithmetic(), {"oracle": True}, 20.3),
        (
            arithmetic(),
            {"library": "nct", "objective": "toffoli", "lines": "any", "effort": 0},
            6.71,
        ),
    ],
)
def test_synthesize(functions, options, bound):
    circuits = [revtool.synthesize(x, seed=seed, **options) for x in functions for seed in SEEDS]
    assert mean(circuits, options.get("objective", "gates")) <= bound


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "bound"), [({}, 49.9), ({"passes": "useless,templates"}, 81.6)]
)
def test_optimize(options, bound):
    sorted_only = [
        revtool.synthesize(each, method="bsssn", effort=0, optimize=False)
        for each in permutations(6)
    ]
    assert (
        mean(revtool.optimize(x, seed=seed, **options) for x in sorted_only for seed in SEEDS)
        <= bound
    )


def test_a_spare_line_goes_to_the_circuit_that_gains_from_it():
    """On its own nine lines a walk is the cheapest, but a tenth line helps only the large gates."""

    def cost(**options):
        circuit = revtool.synthesize(nth_prime(9), objective="quantum-cost", effort=0, **options)
        return mean([circuit], "quantum-cost")

    assert cost(lines=10) <= cost(lines=10, method="benes") < cost(lines=9)

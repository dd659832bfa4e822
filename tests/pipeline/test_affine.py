"""Carries are found whatever the constant, the width, and the CNOTs around them."""

import random

import pytest

from revtool.analysis.costs import measure
from revtool.model.options import SynthOptions
from revtool.pipeline.synthesize import synthesize
from tests.support import behaviour, mixed, permutation_function


@pytest.mark.slow
@pytest.mark.parametrize(("width", "constant", "cnots"), [(8, 45, 0), (9, 107, 6), (10, 333, 100)])
def test_adding_a_constant_keeps_each_carry_on_a_spare_line(width, constant, cnots):
    values = [(x + constant) % (1 << width) for x in range(1 << width)]
    values = mixed(values, random.Random(0), cnots)
    options = SynthOptions(objective="quantum-cost", lines=2 * width - 1)
    circuit = synthesize(permutation_function(values), options, share=0.05).circuit
    assert [int("".join(row.values()), 2) for row in behaviour(circuit)] == values
    assert measure(circuit).quantum_cost <= 8 * width + min(2 * cnots, 60)

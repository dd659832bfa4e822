"""On up to five inputs, more lines and negative controls never give a worse circuit."""

import random
from dataclasses import replace

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import revtool
from revtool.embedding.line_limit import fewest_lines
from revtool.model.circuit import Circuit
from revtool.model.function import Function
from revtool.model.gate import Library
from revtool.model.options import SynthOptions
from revtool.pipeline.synthesize import synthesize
from tests import support
from tests.support import permutation_function, permutation_of, plain_lines, random_gate


@st.composite
def functions(draw):
    """Too large for the exact method, and so open to luck."""
    inputs, chance = draw(st.integers(4, 5)), random.Random(draw(st.integers(0, 99)))
    if outputs := draw(st.integers(0, 3)):
        return Function.from_callable(lambda _: chance.getrandbits(outputs), inputs, outputs)
    return permutation_function(chance.sample(range(1 << inputs), 1 << inputs))


def options(libraries):
    return st.builds(
        SynthOptions,
        library=st.sampled_from(libraries),
        objective=st.sampled_from(support.OBJECTIVES),
        effort=st.sampled_from([0, 0, 0, 1]),
        seed=st.integers(0, 9),
    )


def cost(function, given, **changes):
    return synthesize(function, replace(given, **changes), share=0.005).cost


@settings(max_examples=6, phases=[Phase.generate])
@given(functions(), options(support.LIBRARIES), st.integers(1, 30))
def test_more_lines_give_at_least_what_min_and_max_do(function, given, spare):
    ports = len(function.inputs) + len(function.outputs)
    inner = max(ports - 1, fewest_lines(function))
    least, between, most, more = (
        cost(function, given, lines=lines) for lines in ("min", inner, "max", ports + spare)
    )
    assert more <= most <= least >= between


@pytest.mark.slow
@settings(max_examples=15, phases=[Phase.generate])
@given(functions(), options([Library.MPMCT]), st.sampled_from(["min", "max", "any"]))
def test_negative_controls_give_at_least_what_positive_ones_do(function, given, lines):
    assert cost(function, given, lines=lines) <= cost(
        function, given, lines=lines, library=Library.MCT
    )


@pytest.mark.parametrize("objective", support.OBJECTIVES)
def test_positive_controls_are_kept_to(objective):
    function = permutation_function(random.Random(0).sample(range(64), 64))
    given = SynthOptions(library=Library.MCT, objective=objective, lines="any")
    result = synthesize(function, given, share=0.005)
    assert result.verdict.proved
    assert not result.circuit.has_negative_controls


@pytest.mark.parametrize("width", [3, 4])
def test_a_tie_goes_to_positive_controls(width):
    draw, ties = random.Random(width), 0
    for _ in range(12):
        gates = [random_gate(draw, width, draw.randint(0, 2)) for _ in range(3)]
        values = permutation_of(Circuit(plain_lines(width), gates))
        mixed, positive = (revtool.synthesize(values, library=x) for x in ("mpmct", "mct"))
        assert mixed.has_negative_controls == (len(mixed) < len(positive))
        assert mixed.report.is_optimal
        ties += len(mixed) == len(positive)
    assert ties

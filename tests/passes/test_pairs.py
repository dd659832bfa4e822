from itertools import permutations

from hypothesis import given
from hypothesis import strategies as st

from revtool.model.gate import moved
from revtool.passes.templates.pairs import Pairs
from revtool.passes.templates.rules import completions, readings
from tests.support import circuits


@given(circuits(), st.sampled_from([1, 40]))
def test_no_reading_that_could_match_is_ruled_out(circuit, spacing):
    gates = [moved(gate, range(0, 5 * spacing, spacing)) for gate in circuit.gates[:6]]
    pairs = Pairs(gates, growth=0)
    toffolis = [node for node, gate in enumerate(gates) if not gate.is_fredkin]
    for first, second in permutations(toffolis, 2):
        for number, reading in enumerate(readings()):
            rests = completions(reading, gates[first], gates[second])
            if any(len(rest) <= 2 or rest[0] in gates for rest in rests):
                assert pairs.partners(first) >> second & 1
                assert number in pairs.readings(first, second, followers=-1)

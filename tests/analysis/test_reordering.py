from itertools import permutations

from hypothesis import given
from hypothesis import strategies as st

from revtool.analysis.equivalence.checks import verify
from revtool.analysis.simulation.tabulate import permutation_of
from revtool.model.circuit import Circuit
from revtool.model.gate import Gate
from revtool.model.line import Line
from tests import support
from tests.support import table_function, three_lines


@given(support.circuits(), st.data())
def test_any_order_passes_exactly_when_some_order_fits(circuit, data):
    columns = range(len(circuit.lines))
    actual = [support.run(circuit, word) for word in support.words(len(columns))]
    order = data.draw(st.permutations(columns))
    rows = ["".join(data.draw(st.sampled_from(row[j] + "-")) for j in order) for row in actual]
    rows[0] = data.draw(st.sampled_from(support.words(len(columns))))
    fits = any(
        all(
            row[j] in ("-", got[p[j]])
            for row, got in zip(rows, actual, strict=True)
            for j in columns
        )
        for p in permutations(columns)
    )
    assert verify(circuit, table_function(rows), any_order=True).proved == fits


def test_outputs_that_differ_only_rarely_find_their_lines():
    inputs = [Line(f"x{i}", f"x{i}", "g", garbage=True) for i in range(40)]
    lines = (*inputs, *(Line(f"f{j}", "0", f"f{j}", 0) for j in range(3)))

    def minterms(*values):
        gates = (Gate(1 << 40 + j, x, x ^ (1 << 40) - 1) for j, x in enumerate(values))
        return Circuit(lines, tuple(gates))

    a, b, c = 0x5555555555, 0x3333333333, 0x0F0F0F0F0F
    assert verify(minterms(b, c, a), minterms(a, b, c), any_order=True).found_on == (42, 40, 41)
    assert verify(minterms(b, b, a), minterms(a, b, c), any_order=True).counterexample


def test_no_order_takes_an_output_from_a_garbage_line():
    header = ".outputs g g f/.garbage 11-"
    spec = permutation_of(three_lines(header, "t2 a c"))
    assert verify(three_lines(header, "t2 c a"), spec, any_order=True).counterexample

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from revtool.model.netlist import Builder
from revtool.model.table import Table
from revtool.network.shrinking import Prices, shrunk
from tests.support import netlists, rows_of

FEW_ANDS = Prices(24, 1)


@settings(max_examples=150)
@given(netlists(8, 120), st.sampled_from([FEW_ANDS, Prices(2, 2)]), st.booleans())
def test_the_function_stays_and_the_price_does_not_rise(netlist, prices, is_whole):
    result = shrunk(netlist, netlist.tabulate() if is_whole else None, prices, 2000, 0)
    assert rows_of(result) == rows_of(netlist)
    assert prices.total(result) <= prices.total(netlist)


@given(st.integers(0, 0xFFFF))
def test_four_inputs_take_at_most_three_ands(ones):
    builder = Builder(4)
    level = [ones >> row & 1 for row in range(16)]
    for select in builder.inputs:
        level = [builder.choice(select, *level[i : i + 2]) for i in range(0, len(level), 2)]
    assert shrunk(builder.finish(level), None, FEW_ANDS, 300, 0).ands <= 3


def test_a_majority_of_ands_and_ors_takes_one_and():
    builder = Builder(3)
    pairs = (builder.both(a, b) for a, b in ((2, 4), (2, 6), (4, 6)))
    assert shrunk(builder.finish([builder.any_of(pairs)]), None, FEW_ANDS, 0, 0).ands == 1


@pytest.mark.parametrize(("rows", "ands"), [("0001", 1), ("00-1", 0)])
def test_dont_cares_are_used(rows, ands):
    builder = Builder(2)
    netlist = builder.finish([builder.both(2, 4)])
    assert shrunk(netlist, Table.from_rows(rows), FEW_ANDS, 200, 0).ands == ands

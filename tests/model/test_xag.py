from itertools import product

from hypothesis import given

from revtool.model.xag import Builder
from tests.support import netlists, rows_of


@given(netlists())
def test_a_table_has_the_rows_that_the_nodes_give(netlist):
    assert netlist.tabulate().rows() == rows_of(netlist)


@given(netlists())
def test_a_second_copy_adds_no_node(netlist):
    builder = Builder(netlist.inputs)
    outputs = builder.include(netlist, builder.inputs)
    assert builder.include(netlist, builder.inputs) == outputs
    assert rows_of(builder.finish(outputs)) == rows_of(netlist)


def test_a_multiplexer_of_any_literals_has_at_most_one_and():
    for literals in product(range(8), repeat=3):
        builder = Builder(3)
        netlist = builder.finish([*literals, builder.mux(*literals)])
        assert netlist.ands <= 1
        assert all(row[3] == row[2 - int(row[0])] for row in rows_of(netlist))


def test_a_table_of_several_blocks():
    builder = Builder(18)
    table = builder.finish([builder.all_of([2, 5, *builder.inputs[2:]])]).tabulate()
    assert table.on == (1 << 0b10_1111_1111_1111_1111,)

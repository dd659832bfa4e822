from hypothesis import given, settings
from hypothesis import strategies as st

from revtool.formats import files
from revtool.model.function import Function
from revtool.network.starts import first_graphs
from tests import support

CUBES = st.lists(
    st.tuples(st.text("01--", min_size=5, max_size=5), st.text("01", min_size=2, max_size=2)),
    min_size=1,
)


def check_every_start(function):
    wanted = "".join(function.table.rows())
    for graph in first_graphs(function):
        got = "".join(support.rows_of(graph))
        assert all(bit in ("-", other) for bit, other in zip(wanted, got, strict=True))


@settings(max_examples=50)
@given(support.tables(most_inputs=5))
def test_from_a_table(rows):
    check_every_start(support.table_function(rows))


@settings(max_examples=50)
@given(CUBES, st.sampled_from(["f", "r", "esop"]))
def test_from_cubes(cubes, kind):
    text = "\n".join([".i 5", ".o 2", f".type {kind}", *map(" ".join, cubes), ".e"])
    check_every_start(files.parse(text.encode(), "in"))


@settings(max_examples=30)
@given(support.netlists())
def test_from_a_netlist(netlist):
    check_every_start(Function.from_xag(netlist))


def test_counting_seven_inputs_takes_four_ands():
    function = support.table_function([f"{x.bit_count():03b}" for x in range(128)])
    assert min(graph.ands for graph in first_graphs(function)) == 4

from hypothesis import given

from revtool.model.function import Function
from revtool.model.table import Table
from tests.support import plain_lines, tables


@given(tables())
def test_rows_survive_a_round_trip(rows):
    assert Table.from_rows(rows).rows() == rows


def test_garbage_columns_and_rows_against_a_constant_are_not_required():
    b, a = plain_lines(2)
    lines = (b._replace(constant=1), a._replace(garbage=True))
    function = Function.on_lines(lines, Table.from_rows(["00", "01", "11", "00"]))
    assert function.required.rows() == ["--", "--", "1-", "0-"]

import pytest
from hypothesis import given
from hypothesis import strategies as st

import revtool
from revtool.formats import spec
from revtool.model.errors import InputError
from revtool.model.function import Function
from revtool.model.table import Table
from tests.support import circuits, no_warning


def test_constants_garbage_and_dont_cares():
    text = ".numvars 2\n.constants -0\n.garbage 1-\n.begin\n01\n11\n1-\n00\n.end"
    function = spec.read(text, no_warning)
    assert function.table.rows() == ["01", "11", "1-", "00"]
    assert function.required.rows() == ["-1", "--", "--", "--"]
    assert function.unpinned.table.rows() == ["1", "-"]


@given(circuits(marked=True), st.data())
def test_write_then_read_is_the_identity(circuit, data):
    width = len(circuit.lines)
    row = st.text("01-", min_size=width, max_size=width)
    rows = data.draw(st.lists(row, min_size=1 << width, max_size=1 << width))
    function = Function.on_lines(circuit.lines, Table.from_rows(rows))
    assert spec.read(spec.write(function), lambda *_: None) == function


@pytest.mark.parametrize("directive", [".constants", ".garbage"])
def test_a_miscounted_row_of_dashes_is_only_a_warning(directive):
    seen = []
    text = f".numvars 1\n{directive} ---\n.begin\n1\n0\n.end"
    function = spec.read(text, lambda *warning: seen.append(warning))
    assert function.required.rows() == ["1", "0"]
    assert seen == [(f"{directive} has 3 dashes but .numvars is 1", 2)]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (".numvars 1\n.begin\n1\n.end", 4, "has 1 rows but 1 lines need 2"),
        (".numvars 1\n.begin\n1\nx\n.end", 4, "the row has 'x'"),
        (".numvars 1\n.begin\n01\n10\n.end", 3, "has 2 characters"),
        (".numvars 60\n.begin\n.end", 2, "over the limit"),
    ],
)
def test_errors(text, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        spec.read(text, no_warning)
    assert caught.value.line == line


def test_a_bad_row_among_thousands_is_named_by_its_line(tmp_path):
    rows = [f"{x:012b}" for x in range(4096)]
    rows[3000] += "1"
    (tmp_path / "f.spec").write_text("\n".join([".numvars 12", ".begin", *rows, ".end"]))
    with pytest.raises(revtool.InputError, match=r"f\.spec:3003: the row has 13 characters"):
        revtool.read(tmp_path / "f.spec")

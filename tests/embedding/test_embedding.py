from collections import Counter
from itertools import product

import pytest
from hypothesis import given

from revtool.embedding.embedding import embed, embeddings
from revtool.model.errors import LimitError
from revtool.model.function import Function
from revtool.model.table import Table
from tests import support
from tests.support import permutation_function, plain_lines, table_function


def results(embedding):
    rows = embedding.table.rows()
    assert sorted(rows) == support.words(len(embedding.lines))
    return support.kept_outputs(embedding.lines, lambda word: rows[int(word, 2)])


@given(support.tables(most_inputs=4, most_outputs=4))
def test_every_embedding_is_a_permutation_that_computes_the_function(rows):
    found = embeddings(table_function(rows), most_lines=8)
    assert found
    assert all(support.fits(results(embedding), rows) for embedding in found)


@given(support.tables(most_inputs=2, most_outputs=2))
def test_no_filling_of_the_dont_cares_needs_fewer_lines(rows):
    choices = [list(product(*(bit.replace("-", "01") for bit in row))) for row in rows]
    multiplicity = min(max(Counter(filling).values()) for filling in product(*choices))
    fewest = max(len(rows).bit_length() - 1, len(rows[0]) + (multiplicity - 1).bit_length())
    assert len(embed(table_function(rows)).lines) == fewest


def test_the_papers_constructions():
    assert embed(table_function(list("0110"))).table.rows() == ["00", "01", "11", "10"]
    toffoli = [0, 1, 2, 3, 4, 5, 7, 6]
    assert [int(row, 2) for row in embed(table_function(list("0001"))).table.rows()] == toffoli


def test_matching_takes_over_where_copying_the_inputs_is_no_bijection():
    rows = list("00010111")  # majority is balanced, but no input can simply be overwritten
    embedding = embed(table_function(rows))
    assert len(embedding.lines) == 3
    assert support.fits(results(embedding), rows)


def test_a_permutation_keeps_its_columns():
    rows = ["00", "10", "01", "11"]
    assert embed(table_function(rows)).table.rows() == rows
    function = permutation_function([0, 2, 1, 3])
    assert embed(function) == function


def test_an_irreversible_spec_gains_constant_lines_last():
    function = Function.on_lines(plain_lines(2), Table.from_rows(["00", "00", "00", "11"]))
    embedding = embed(function)
    assert embedding.lines[:2] == function.lines
    assert [(line.constant, line.garbage) for line in embedding.lines[2:]] == [(0, True)] * 2
    assert [row["b"] + row["a"] for row in results(embedding)] == function.table.rows()


def test_a_specs_own_constants_and_garbage_are_used_first():
    b, a = plain_lines(2)
    lines = (b._replace(garbage=True), a._replace(constant=1))
    embedding = embed(Function.on_lines(lines, Table.from_rows(["00"] * 4)))
    assert embedding.lines == lines
    assert results(embedding) == [{"a": "0"}, {"a": "0"}]


def test_line_names_are_distinct_and_labels_are_kept():
    function = Function(("c0", "a[1]"), ("g",), Table.from_rows(list("0001")))
    lines = embed(function).lines
    assert [line.name for line in lines] == ["c0", "x1", "c0_"]
    assert [line.input for line in lines] == ["c0", "a[1]", "0"]


def test_the_limit_is_named():
    with pytest.raises(LimitError, match="at least 3 lines, and the limit is 2"):
        embeddings(table_function(list("0001")), most_lines=2)

import pytest

from revtool.model.errors import InputError, InputWarning, LimitError


@pytest.mark.parametrize(
    "text",
    [
        "p cnf 3 2/1 -2 0/2 3 0/",
        "c a comment/p  cnf 3 2/1/c another/ -2 0 2/3 0",
        "p cnf 3 2/ 1 -2 0/2 3 0/%/0//",
    ],
)
def test_clauses_may_be_laid_out_freely(read, text):
    assert "".join(read(text).table.rows()) == "01000111"


@pytest.mark.parametrize(("text", "rows"), [("p cnf 1 0", "11"), ("p cnf 1 1/0", "00")])
def test_no_clause_is_true_and_an_empty_one_is_false(read, text, rows):
    assert "".join(read(text).table.rows()) == rows


@pytest.mark.parametrize(
    ("text", "cause"),
    [("p cnf 2 2/1 0/2", "does not end with 0"), ("p cnf 2 1/1 0/2 0", "all are read")],
)
def test_warnings(read, text, cause):
    with pytest.warns(InputWarning, match=cause):
        assert "".join(read(text).table.rows()) == "0001"


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("p cnf 2 1/1 -3 0", 2, "no variable 3"),
        ("p cnf 2 2/1 2 0", 2, "promises 2 clauses, but there are 1"),
        ("p cnf 2 1/x1 2 0", 2, "unexpected"),
    ],
)
def test_errors(read, text, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read(text)
    assert caught.value.line == line


def test_a_header_past_the_limit_is_refused(read):
    with pytest.raises(LimitError, match="1,048,576"):
        read("p cnf 99999999999 1/1 0")

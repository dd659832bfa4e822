import warnings
from typing import NamedTuple

import pytest

from revtool.formats import files
from revtool.model.errors import InputError
from revtool.model.function import Function
from revtool.model.hints import checked_hints


class Reading(NamedTuple):
    function: Function
    warnings: str

    @property
    def rows(self):
        return " ".join(self.function.table.rows())

    @property
    def values(self):
        return [int(row, 2) for row in self.function.table.rows()]


@pytest.fixture
def read():
    """Read a text with `/` for each line end, unless it has line ends of its own."""

    def run(text, **hints):
        text = text if "\n" in text else text.replace("/", "\n")
        with warnings.catch_warnings(record=True, action="always") as caught:
            function = files.parse(text.encode(), "-", checked_hints(**hints))
        return Reading(function, "; ".join(each.message.cause for each in caught))

    return run


@pytest.fixture
def refusal(read):
    """The line and the cause, as in "2: ..."."""

    def run(text, **hints):
        with pytest.raises(InputError) as caught:
            read(text, **hints)
        return f"{caught.value.line}: {caught.value.cause}"

    return run

"""What `make bench` asks beyond `revtool bench`: it goes by the times of files, as make does.

make itself never sees the names in a suite, since it and the shell would run parts of them.
"""

import os
from functools import cache
from pathlib import Path

from revtool.bench.results import Result
from revtool.formats.resources import locate
from revtool.words import files as programs


def is_out_of_date(result: Result, out: Path) -> bool:
    """Whether its function, or revtool's own source, is newer than its circuit."""
    try:
        return os.path.getmtime(out / result.circuit) < max(
            os.path.getmtime(programs.split(result.file)[0]), _edited()
        )
    except OSError:  # The row has a printable form of the name, which may be no file's.
        return True


@cache
def _edited() -> float:
    sources = [*Path(__file__).parents[1].rglob("*.py"), *locate("grammars").glob("*.lark")]
    return max(map(os.path.getmtime, sources))

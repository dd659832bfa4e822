import gc
import io
import shlex
import sys
from typing import NamedTuple

import pytest
from hypothesis import settings

from revtool.cli.app import main
from tests.support import ADDER

settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
settings.load_profile("seeded")


class Result(NamedTuple):
    status: int
    out: str
    err: str


def pytest_collection_modifyitems(items):
    """The longest go first, so that no core is left idle at the end."""
    items.sort(key=lambda item: not item.get_closest_marker("install"))
    gc.freeze()  # or every collection of garbage would scan Qiskit and the other imports again
    gc.set_threshold(100_000)


@pytest.fixture
def revtool(tmp_path, monkeypatch, capsys):
    """Run a command line in a folder that holds adder.pla."""
    (tmp_path / "adder.pla").write_text(ADDER.read_text())
    monkeypatch.chdir(tmp_path)

    def run(command, stdin=""):
        monkeypatch.setattr(sys, "argv", ["revtool", *shlex.split(command)])
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        with pytest.raises(SystemExit) as caught:
            main()
        return Result(caught.value.code, *capsys.readouterr())

    return run

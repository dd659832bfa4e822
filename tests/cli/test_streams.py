"""Where the output goes, tried through a real shell."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from revtool._api import building

pytestmark = pytest.mark.skipif(os.name != "posix", reason="uses a POSIX shell")


@pytest.fixture
def shell(revtool):
    revtool("synth adder.pla -o adder.real")
    Path("wrong.real").write_text(
        Path("adder.real").read_text().replace(".end", "t1 cin\nt1 c0\n.end")
    )
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"

    def run(line, **streams):
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
        return subprocess.run(
            line, shell=True, env=os.environ | {"PATH": path}, text=True, **streams
        )

    return run


@pytest.mark.parametrize(
    "redirection", ["/dev/stdout >> log", "/dev/stderr 2>> log", "/dev/fd/5 5>> log", "link >> log"]
)
def test_an_open_stream_is_appended_to(shell, redirection):
    Path("log").write_text("earlier\n")
    Path("link").symlink_to("/dev/stdout")
    assert shell(f"revtool convert adder.real -o {redirection}").returncode == 0
    assert Path("log").read_text() == "earlier\n" + Path("adder.real").read_text()


@pytest.mark.parametrize(
    ("command", "status"),
    [
        ("verify adder.real adder.pla", 0),
        ("verify wrong.real adder.pla", 1),
        ("synth adder.pla", 0),
        ("stats missing.real adder.real", 2),
        ("--help", 0),
    ],
)
def test_a_closed_pipe_changes_no_status(shell, command, status):
    reader, writer = os.pipe()
    os.close(reader)
    done = shell(f"revtool {command}", stdout=writer, stderr=writer)
    os.close(writer)
    assert done.returncode == status


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    [
        "verify adder.real adder.pla >&-",
        "synth adder.pla >&-",
        "synth adder.pla --json -o new.real >&-",
        "synth adder.pla --json -o new.real 1< adder.pla",
        "draw adder.real >&-",
        "stats - <&-",
        "synth - -o adder.pla < adder.pla",
    ],
)
def test_an_unusable_stream_is_one_line_of_error(shell, command):
    done = shell(f"revtool {command}")
    assert (done.returncode, done.stderr[:7], done.stderr.count("\n")) == (2, "error: ", 1)
    assert not Path("new.real").exists()


def test_streams_that_are_not_needed_may_be_closed(shell):
    assert shell("revtool synth adder.pla -o new.real <&- >&- 2>&-").returncode == 0
    wanted = Path("adder.real").read_text()
    assert shell("revtool synth adder.pla 2>&-").stdout == Path("new.real").read_text() == wanted


@pytest.mark.parametrize(
    ("output", "cause"),
    [
        ("locked.real", "read-only"),
        ("new/", "names a folder"),
        ("new.real/.", "names a folder"),
        ("loop.real", "symbolic links"),
        ("nowhere.real", "No such file"),
        (f"{'x' * 300}.real", "too long"),
        ("/dev/fd/99", "Bad file descriptor"),
        ("wide.spec", "over the limit"),
    ],
)
def test_an_output_that_cannot_be_written_is_refused_before_the_work(
    revtool, monkeypatch, output, cause
):
    monkeypatch.delattr(building, "synthesis")
    Path("locked.real").write_text("earlier")
    Path("locked.real").chmod(0o444)
    Path("loop.real").symlink_to("loop.real")
    Path("nowhere.real").symlink_to("no/such.real")
    before = sorted(os.listdir())
    status, _, err = revtool(f"synth - -o {output}", ".i 30\n.o 1\n")
    assert (status, cause in err) == (2, True)
    assert (sorted(os.listdir()), Path("locked.real").read_text()) == (before, "earlier")


def test_a_table_in_place_of_the_gates_is_pointed_out(revtool):
    status, _, err = revtool("synth adder.pla -o out.pla")
    assert (status, "out.pla holds the circuit's truth table" in err) == (0, True)
    assert revtool("stats out.pla").status == 0

import sys

import pytest

from revtool.cli import terminal


@pytest.mark.parametrize("is_terminal", [True, False])
def test_the_progress_bar_shows_on_a_terminal_only(revtool, monkeypatch, is_terminal):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setattr(terminal, "_PATIENCE", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    _, out, err = revtool("synth adder.pla")
    assert ("trying 0 gates" in err) == is_terminal
    assert out.startswith(".version")


def test_users_text_stays_text(capsys):
    terminal.answer("[bold]größe\x1b[2J")
    assert capsys.readouterr().out == "[bold]größe\\x1b[2J\n"

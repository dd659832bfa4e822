import json

import pytest

from tests.support import real_text


def library(revtool, text):
    return json.loads(revtool("stats - --json", text).out)["library"]


@pytest.mark.parametrize(
    ("gates", "name"),
    [
        ("t3 a b c", "mct"),
        ("t3 a -b c", "mpmct"),
        ("f3 a b c/t1 a", "mct+mcf"),
        ("f3 -a b c/p a b c", "mpmct+mcf+p"),
        ("p a b c", "mct+p"),
        ("v a c/t2 a b/v a c", "ncv"),
        ("v a c/v a c/t3 a b c", "mct+v"),
    ],
)
def test_stats_names_the_library_that_the_gates_are_in(revtool, gates, name):
    assert library(revtool, real_text("", gates)) == name


@pytest.mark.parametrize("name", ["mpmct", "mct", "nct"])
@pytest.mark.parametrize(
    "command", ["convert - --keep-peres", "optimize - --objective quantum-cost"]
)
def test_a_library_that_is_asked_for_is_kept_to(revtool, command, name):
    for gates in ("f3 a b c", "p a b c", "f2 a b/pi a b c", "v a c/t2 a b/v+ b c/t2 a b/v b c"):
        done = revtool(f"{command} --library {name} -o out.real", real_text("", gates))
        assert json.loads(revtool("stats out.real --json").out)["library"] in (name, "mct")
        assert "+" not in done.err
        assert revtool("verify - out.real", real_text("", gates)).out.startswith("equivalent: ")
    done = revtool(f"{command} --library {name}", real_text("", "v a b/t2 b c"))
    assert (done.status, "V gate" in done.err) == (2, True)


def test_optimize_keeps_a_fredkin_gate_if_no_library_is_asked_for(revtool):
    done = revtool("optimize -", real_text("", "f3 a b c"))
    assert (library(revtool, done.out), "(mct+mcf, " in done.err) == ("mct+mcf", True)


def test_convert_counts_the_gates_that_it_writes(revtool):
    figures = json.loads(revtool("convert - -o out.real --json", real_text("", "p a b c")).out)
    assert (figures["library"], figures["gates"]) == ("mct", 2)

"""bench takes what synth takes, and records it."""

import re
from dataclasses import replace
from pathlib import Path

import pytest

from revtool.bench import results
from revtool.model.hints import BitOrder, Hints
from revtool.model.options import Inverse, SynthOptions
from revtool.pipeline.checking import checked_options


def flags(revtool, command):
    return set(re.findall(r"^  (?:-\w, )?(--[a-z-]+)", revtool(f"{command} --help").out, re.M))


def test_bench_has_every_flag_of_synth(revtool):
    assert flags(revtool, "synth") - flags(revtool, "bench") == {
        "--output",
        "--expression",
        "--explain",
    }


def test_every_flag_that_shapes_the_circuit_is_recorded(revtool):
    options = checked_options(
        lines=5, passes="nots", plugin=["json"], select="first", direction="both"
    )
    switches = checked_options(
        oracle=True,
        optimize=False,
        reduce_controls=False,
        hints=Hints(2, 3, BitOrder.LSB, True, "m", ("a", "b"), True),
    )
    quantum = checked_options(
        library="clifford+t", clean=True, measure=True, qasm=2, any_order=True
    )
    quantum = replace(quantum, inverse=Inverse(None, "back.pla"))
    phase = checked_options(phase=True, controls=1)
    commands = " ".join(each.command() for each in (options, switches, quantum, phase))
    recorded = set(re.findall(r"--[a-z-]+", commands))
    assert flags(revtool, "synth") - recorded == {
        *("--output", "--expression", "--explain", "--draw", "--verbose", "--json", "--help")
    }


def test_the_record_reads_as_in_earlier_results_files():
    start = "synth --method auto --library mpmct --objective gates"
    assert SynthOptions().command() == f"{start} --effort 1 --seed 0"
    options = checked_options(lines="max", select="first", optimize=False, reduce_controls=False)
    assert options.command() == (
        f"{start} --lines max --effort 1 --seed 0 --select first --no-optimize --no-reduce-controls"
    )


@pytest.mark.parametrize(
    "options", ["--select first --passes templates,useless", "--oracle --no-optimize --seed 3"]
)
def test_the_recorded_options_repeat_the_case(revtool, options):
    err = revtool(f"bench adder.pla --out run --effort 0 -v --draw {options}").err
    [row] = results.read("run/results.csv")
    _, circuit, summary = revtool(f"{row.options} -v --draw {row.file}")
    assert circuit == Path("run/adder.real").read_text()
    picture, _, passes = re.split(r"(<stdout>(?:.*\n)+?.*the minimum is.*\n)", summary)
    assert ("before the passes" in passes, "cout" in picture) == (True, True)
    assert passes + picture in err


def test_the_passes_are_counted_in_toffoli_gates_under_clifford_t(revtool):
    options = "adder.pla --library clifford+t --effort 0 -v"
    errors = (revtool(f"{command} {options}").err for command in ("synth", "bench --out run"))
    first, second = (re.search(r"before the passes +(\d+)", each)[1] for each in errors)
    assert first == second

"""`synth --explain` prints the plan, and does nothing else."""

import json
import re
from pathlib import Path

from revtool.methods.registry import METHODS


def test_every_method_has_a_job_or_a_reason(revtool):
    status, out, err = revtool("synth adder.pla --explain -o adder.real")
    assert (status, err, Path("adder.real").exists()) == (0, "", False)
    assert re.search(r"^  esop +4 +mpmct +gates +500,000,000$", out, re.MULTILINE)
    assert re.search(r"^  walk +needs a permutation", out, re.MULTILINE)
    figures = json.loads(revtool("synth adder.pla --explain --json").out)
    running = {job["method"] for job in figures["jobs"]}
    assert running ^ set(figures["left_out"]) == {each.name for each in METHODS}


def test_the_plan_follows_the_options(revtool):
    def jobs(flags):
        return json.loads(revtool(f"synth adder.pla --explain --json {flags}").out)["jobs"]

    assert {job["method"] for job in jobs("--method benes")} == {"benes"}
    assert {job["method"] for job in jobs("--oracle --lines any")} == {"esop", "network"}
    assert {job["lines"] for job in jobs("--lines max")} == {4, 5}
    steps = [jobs(f"--method esop --effort {effort}")[0]["steps"] for effort in range(4)]
    assert steps == sorted(set(steps))

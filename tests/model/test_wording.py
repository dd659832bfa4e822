"""An error in Python names keywords, and one on the command line names flags."""

import re

import pytest

import revtool as api
from revtool.model.wording import naming, worded
from tests.support import ROOT


@pytest.mark.parametrize(
    ("flags", "keywords"),
    [
        ("give --lines 4 or more", "give lines=4 or more"),
        ("give --lines 30, or max", 'give lines=30, or "max"'),
        ("--lines is for lowering; give --library nct or clifford+t too",
         'lines is for lowering; give library="nct" or "clifford+t" too'),
        ("use --method auto, esop or network", 'use method="auto", "esop" or "network"'),
        ("--no-optimize or --passes", "optimize=False or passes"),
        ("don't give '--clean', but --oracle", "don't give '--clean', but oracle=True"),
    ],
)  # fmt: skip
def test_flags_become_keywords(flags, keywords):
    with naming(keywords=True):
        assert worded(flags) == keywords
    assert worded(flags) == flags


def test_each_caller_reads_its_own_words(revtool):
    assert "give --lines 4 or more" in revtool("synth adder.pla --lines 3").err
    with pytest.raises(api.InputError, match="give lines=4 or more"):
        api.synthesize(api.read("adder.pla"), lines=3)


def test_every_flag_in_a_message_has_a_keyword():
    others = {"cli", "bench"}  # Only the command line reaches their messages.
    sources = [x for x in (ROOT / "revtool").rglob("*.py") if x.parent.name not in others]
    texts = (
        re.findall(r"(?<![`\w-])(?<!stats )--[a-z][a-z-]+\b(?![-{])", x.read_text("utf-8"))
        for x in sources
    )
    with naming(keywords=True):
        left = {flag for each in texts for flag in each if "--" in worded(flag)}
    assert left == {"--plugin"}  # It is in no message, but in the command that bench records.

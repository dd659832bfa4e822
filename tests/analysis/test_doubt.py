from pathlib import Path

import pytest

from revtool.analysis.matching.doubt import as_reference
from tests.support import real_text, three_lines

MIRRORED = ".inputs 0 b c/.outputs f b c/.constants 0--/.garbage 11-"


@pytest.mark.parametrize(
    ("header", "gates", "garbage"),
    [
        (MIRRORED, "t3 b c a/t1 c", "-11"),
        (MIRRORED, "t2 b c/t2 c a/t2 b c", "-11"),
        (".outputs g g f", "", "11-"),
        (".outputs g f g/.garbage -11", "", "1-1"),
        # In doubt.
        (MIRRORED, "t3 b c a/t2 a c", "-1-"),
        (".outputs g f g/.garbage 11-", "", "1--"),
        # No slip.
        (".outputs garbage f g/.garbage 1--", "", "1--"),
        (".outputs spare f g/.garbage 1--", "", "1--"),
        (".outputs g g g/.garbage 1--", "", "1--"),
        (".inputs 0 b c/.outputs carry b c/.constants 0--/.garbage 1--", "", "1--"),
    ],
)
def test_garbage_is_overridden_only_for_a_known_slip(header, gates, garbage):
    lines = as_reference(three_lines(header, gates)).lines
    assert "".join("1" if line.garbage else "-" for line in lines) == garbage


@pytest.mark.parametrize("reference", ["right.real", "right.pla", "right.spec"])
@pytest.mark.parametrize(
    ("header", "right", "wrong"),
    [
        (".outputs garbage f g/.constants --0/.garbage 1--", "t3 a b c/t2 a b", "t2 a b"),
        (MIRRORED, "t3 b c a", "t2 b a"),
        (".outputs g f g/.garbage 11-", "t2 a b/t2 a c", "t2 a c"),
    ],
)
def test_no_output_is_taken_for_garbage(revtool, header, right, wrong, reference):
    Path("first.real").write_text(real_text(header, right))
    revtool(f"convert first.real -o {reference}")
    assert revtool(f"verify first.real {reference}").status == 0
    assert revtool(f"verify - {reference}", real_text(header, wrong)).status == 1


def test_a_table_with_mirrored_marks_keeps_its_result(revtool):
    Path("and.spec").write_text(real_text(MIRRORED, "000/001/010/111/100/101/110/011"))
    assert revtool("verify - and.spec", real_text(MIRRORED, "t3 b c a")).status == 0
    assert revtool("verify - and.spec", real_text(MIRRORED, "t2 b a")).status == 1

import json

import revtool as api


def test_the_summary_says_when_more_lines_save_over_half(revtool):
    function = api.Function.from_callable(lambda x: (x >> 5) * (x & 31) % 32 ^ x >> 7, 10, 5)
    api.write(function, "f.pla")
    figures = json.loads(revtool("synth f.pla -o a.real --effort 0 --json").out)
    more = figures["more_lines"]
    assert 2 * more["cost"] < figures["gates"]
    assert (
        f"{more['flag']} takes the gates from {figures['gates']} to {more['cost']}"
        in revtool("synth f.pla --effort 0").err
    )
    assert len(api.synthesize(api.read("f.pla"), lines="max", effort=0).gates) <= more["cost"]
    assert "more lines" not in revtool("synth f.pla --effort 0 --lines min").err
    assert json.loads(revtool("synth adder.pla -o a.real --json").out)["more_lines"] is None

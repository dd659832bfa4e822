"""The proof of each template.

A capital stands for controls on lines that the template never changes, so all that matters is
whether they hold. One more Boolean variable per capital therefore covers every set of controls.
Inverting a line throughout conjugates the identity by a NOT gate, which is the identity again.
"""

from itertools import product

import pytest

from revtool.passes.templates.identities import TEMPLATES
from revtool.passes.templates.rules import parse_template


def does_nothing(patterns):
    letters = {p.target for p in patterns}
    letters |= {name for p in patterns for name in (*p.sets, *dict(p.controls))}
    for values in product([False, True], repeat=len(letters)):
        start = dict(zip(letters, values, strict=True))
        state = dict(start)
        for target, controls, sets in patterns:
            holds = all(state[name] != primed for name, primed in controls)
            state[target] ^= holds and all(state[name] for name in sets)
        if state != start:
            return False
    return True


@pytest.mark.parametrize("name", TEMPLATES)
def test_the_template_does_nothing(name):
    patterns = parse_template(TEMPLATES[name])
    assert len(patterns) == TEMPLATES[name].count("T(")
    assert does_nothing(patterns)
    assert not does_nothing(patterns[1:])

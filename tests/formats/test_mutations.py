"""A damaged file gives a result or a clean error, and a result can be used."""

import random
import warnings
from contextlib import suppress

import pytest

from revtool.analysis import costs, equivalence
from revtool.formats import files
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError
from revtool.pipeline import export
from tests.support import ADDER

SAMPLES = {
    "pla": ADDER.read_text(),
    "real": ".numvars 3\n.variables a b c\n.inputs a b 0\n.constants --0\n.garbage 1--\n"
    ".inputbus n a b\n.define m x y\nt -x y\n.enddefine\n"
    ".begin\nm a b\np a b c\nv a b\nv a b\nf3 -a b c\n.end\n",
    "spec": ".numvars 2\n.variables a b\n.constants -0\n.garbage 1-\n.begin\n01\n1-\n11\n00\n.end",
    "tfc": ".v a,b,c\n.i a,b\n.o c,a\n.ol s,t\n.c 0\n#real .inputs p q 0\nBEGIN\nt3 a',b,c\nEND\n",
    "list": "s = [3, 0x2,\n0, 1]",
    "pairs": "2 2\n00 11\n01 1-\n10 00\n11 01\n",
}
PIECES = [*"01-29 \n#.,'\"[]|~é", "999999999", ".end", ".e\n", "BEGIN\n", "g"]


def mutated(text, generator):
    for _ in range(generator.randint(1, 3)):
        start = generator.randrange(len(text) + 1)
        other = generator.randrange(len(text) + 1)
        piece = generator.choice(["", generator.choice(PIECES), text[other : other + 9]])
        text = text[:start] + piece + text[start + generator.choice([0, 1, 1, 6]) :]
    return text


@pytest.mark.parametrize("name", SAMPLES)
def test_mutations(tmp_path, name):
    generator, path, read = random.Random(name), tmp_path / f"in.{name}", 0
    for _ in range(600):
        path.write_text(mutated(SAMPLES[name], generator), encoding="utf-8")
        with warnings.catch_warnings(action="ignore"), suppress(InputError):
            item = files.read(str(path))
            read += 1
            if isinstance(item, Circuit):
                assert costs.measure(item).gates == len(item.gates)
                assert equivalence.verify(item, item).counterexample is None
            export.write(item, str(tmp_path / "out.pla"))
    assert 0 < read < 600

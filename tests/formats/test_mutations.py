"""A damaged file gives a result or a clean error, and a result can be used."""

import random
import warnings
from contextlib import suppress

import pytest

from revtool.analysis import costs
from revtool.analysis.equivalence import checks
from revtool.bench import compare, page, tables, typed
from revtool.bench.sources import Kind, Source
from revtool.formats import files
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError
from revtool.model.hints import NO_HINTS, BitOrder, Hints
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
    "qc": ".v a b c\n.i a b\n.o c\n#revtool starts at 1: c\nBEGIN\nX c\ntof a' b c\nswap a b\nEND",
    "loose": ".v a,b,c\n.i x,y\n.o f\nBEGIN\nt3 a,b,c\nEND\n",
    "code": "S: list[int] = np.array([[3, 0], # a\n[np.int64(1), 2],], dtype=int)",
    "mapping": "{0: 3, 1: 0, 3: 1}",
    "cycles": "(0 3)(1 2 5)",
    "bits": "f = 0001 0x11",
    "hex": "C56B90AD3EF84712",
    "words": "box\n  0 1 2 3\n0 c 5 6 b\n1 9 0 a d\n",
    "rows": "x 0 1 2 3\nS(x) 3 0 0 2\n",
    "csv": 'n,A,"B",,F\n0,0,0,,TRUE\n1,0,1,,x\n2,1,0,,0\n3,1,1,,1\n',
    "markdown": "| a | b | f |\n|---|---|---|\n| 0 | - | 1 |\n| 1 | 0 | 0 |\n",
    "logisim": "A[1..0] c | Y\n~~~~\n00 0 | 1\n1- 1 | 0\n",
    "decimal": "0,3\n1,0\n3,1\n",
    "aag": "aag 7 2 0 2 3\n2\n4\n6\n12\n6 13 15\n12 2 4\n14 3 5\ni0 a\no1 k\nc\nnote\n",
    "aig": "aig 5 2 0 2 3\n10\n6\n\x02\x02\x03\x02\x01\x02i0 a\no1 k\nc\nnote\n",
    "blif": ".model m\n.inputs a \\\nb\n.outputs f g\n.names t b f\n1- 1\n-0 1\n.names a t\n0 0\n"
    ".names g\n.exdc\n.names a f\n1 1\n.end\n",
    "bristol": "4 7\n2 1 1\n1 2\n\n2 1 0 1 2 XOR\n1 1 1 3 EQ\n1 1 2 4 INV\n4 2 0 1 3 4 5 6 MAND\n",
    "bench": "INPUT(a)\nINPUT(2)\nOUTPUT(f)\nf = NAND(t, a, k) # x\nt = LUT 0x6 (a, 2)\nk = vdd\n",
    "cnf": "c note\np cnf 3 2\n1 -2 0\n2\n3 0\n",
    "expr": "_p = a ^ b; s = not (_p == c)\nk = a & b' | (c ? _p : 0) # carry\n",
    "qasm": 'OPENQASM 3.0;\ninclude "stdgates.inc";\ngate g(k) a,b { h b; cp(k*pi/2) a,b; h b; }\n'
    "qubit[2] q;\nqreg r[1];\ncx q[0], r[0];\nnegctrl(1) @ pow(3) @ g(2) r, q[1], q[0];\nx q;\n",
    "spelled.qc": ".v a b c\nBEGIN\nH c\nZ a b c\ntof a b\nT c\nT* c\nH b\nH c\nZd b a\nH b\nEND\n",
    "spelled.qasm": "OPENQASM 2.0;\nqreg q[2];\nqreg anc[1];\ncreg m[1];\nccx q[0],q[1],anc[0];\n"
    "h anc[0];\nmeasure anc[0] -> m[0];\nreset anc[0];\nif (m==1) cz q[0],q[1];\nh q[0];\n"
    "s q[0];\ncx q[1],q[0];\nsdg q[0];\ncx q[1],q[0];\ns q[1];\nh q[0];\nmeasure q[0] -> m;\n",
    "pairs": "2 2\n00 11\n01 1-\n10 00\n11 01\n",
}
PIECES = [*"01-29 \n#.,'\"[](){}|~é²xaT;:=\t", "999999999", ".end", ".e\n", "BEGIN\n", "g"]

HINTS = [
    *[NO_HINTS] * 6,
    *(Hints(inputs=1), Hints(inputs=3), Hints(outputs=2), Hints(2, 1)),
    *(Hints(bit_order=BitOrder.LSB), Hints(cycles=True)),
]


def mutated(text, generator):
    for _ in range(generator.randint(1, 3)):
        start = generator.randrange(len(text) + 1)
        other = generator.randrange(len(text) + 1)
        piece = generator.choice(["", generator.choice(PIECES), text[other : other + 9]])
        text = text[:start] + piece + text[start + generator.choice([0, 1, 1, 6]) :]
    return text


@pytest.mark.slow
@pytest.mark.parametrize("name", SAMPLES)
def test_mutations(tmp_path, name):
    generator, path, read = random.Random(name), tmp_path / f"in.{name}", 0
    for _ in range(600):
        path.write_text(mutated(SAMPLES[name], generator), encoding="utf-8")
        with warnings.catch_warnings(action="ignore"), suppress(InputError):
            item = files.read(str(path), generator.choice(HINTS))
            read += 1
            if isinstance(item, Circuit):
                assert costs.measure(item).gates == len(item.gates)
                assert checks.verify(item, item).counterexample is None
            export.write(item, str(tmp_path / "out.pla"))
    assert 0 < read < 600


TABLES = {
    "csv": 'Benchmark,n,GC,QC\nrd32,4,4,"1,406"\nhwb4,4,N/A,23\n',
    "md": "| Circuit | Cost |\n|---|--:|\n| **rd32** | 12* |\n| hwb4 | - |\n",
    "tex": "\\begin{tabular}{lrr}\nName & \\multicolumn{2}{c}{A} \\\\\n & GC & Time (s) \\\\\n"
    "rd32 & $1{,}406$ & 0.5 \\\\ \\hline\n\\end{tabular}",
}


@pytest.mark.parametrize("name", TABLES)
def test_mutations_of_a_typed_table(name):
    generator, read = random.Random(name), 0
    for _ in range(600):
        with suppress(InputError):
            rows = typed.read(mutated(TABLES[name], generator), {}, "gates").results
            read += 1
            comparison = compare.compared([Source(x, rows, Kind.TYPED) for x in "ab"])
            assert not comparison.regressions
            assert all(write(comparison) for write in (tables.as_latex, page.as_html))
    assert read > 20

"""Print a digest of circuits that take every kernel to make, so that loaders can be compared."""

import gc
import sys
import tempfile
from hashlib import sha256
from pathlib import Path
from random import Random

import revtool
from revtool.gf2.fields import field
from revtool.methods.exact import four_lines
from revtool.model.gate import Library
from revtool.model.line import unnamed_lines as lines
from revtool.runtime.jit import Kernel


def permutation(width):
    return Random(width).sample(range(1 << width), 1 << width)


def sparse_table(folder):
    draw, path = Random(0), folder / "sparse.pla"
    rows = [f"{row:014b} {draw.getrandbits(2):02b}\n" for row in draw.sample(range(1 << 14), 40)]
    path.write_text(".i 14\n.o 2\n.type fr\n" + "".join(rows))
    return revtool.read(path)


def comparison(width):
    steps = [f"c{i + 1} = a{i} & ~b{i} | ~(a{i} ^ b{i}) & c{i}" for i in range(width)]
    return revtool.expression("; ".join(steps))


def random_circuit(width, count):
    draw = Random(0)
    triples = (draw.sample(range(width), 3) for _ in range(count))
    return revtool.Circuit(
        lines(width), [revtool.Gate(1 << t, 1 << a | 1 << b) for t, a, b in triples]
    )


def mixing(width):
    return revtool.Function.from_matrix(f"{row:0{width}b}" for row in permutation(width)[:width])


def field_product(bits):
    return [field(bits).times(*divmod(row, 1 << bits)) for row in range(1 << 2 * bits)]


def circuits(folder):
    yield revtool.synthesize(permutation(4), library="mct")
    yield revtool.Circuit(lines(4), four_lines.table(Library.MCT).shortest([*range(1, 16), 0], 4))
    yield revtool.synthesize(permutation(4), method="cosets", objective="quantum-cost")
    yield revtool.synthesize(permutation(6))
    yield from (
        revtool.synthesize(permutation(n), library="ncv", lines=2 * n - 3, effort=0) for n in (3, 4)
    )
    yield revtool.synthesize([row.bit_count() for row in range(128)], lines="any")
    yield revtool.synthesize(permutation(5), oracle=True, library="nct")
    yield revtool.synthesize(sparse_table(folder))
    yield revtool.synthesize(comparison(12), lines="any", library="nct")
    yield revtool.synthesize(permutation(16), method="benes", effort=0, optimize=False)
    yield revtool.optimize(random_circuit(20, 3000), passes="useless")
    yield revtool.synthesize(mixing(12), effort=0)
    yield revtool.synthesize(mixing(12), effort=0, objective="depth")
    yield revtool.synthesize(field_product(5), oracle=True, objective="toffoli", method="bilinear")


with tempfile.TemporaryDirectory() as name:
    for circuit in circuits(Path(name)):
        revtool.write(circuit, path := Path(name, "circuit.real"))
        print(circuit, sha256(path.read_bytes()).hexdigest())

kernels = [each for each in gc.get_objects() if isinstance(each, Kernel)]
if idle := [each.function.__name__ for each in kernels if not each.compiled]:
    sys.exit(f"no case runs the kernels {', '.join(idle)}; add one that does")

import random
from functools import reduce

import pytest

import revtool
from revtool import Function, InputError, UInt
from revtool.gf2.functions import as_affine
from revtool.gf2.spans import Span
from revtool.model.xag import Builder


def random_rows(outputs, inputs, seed=0):
    draw = random.Random(seed)
    while Span(rows := [draw.getrandbits(inputs) for _ in range(outputs)]).rank < min(
        inputs, outputs
    ):
        pass
    return [f"{row:0{inputs}b}" for row in rows]


def times(rows, word):
    return int("".join(str((int(row, 2) & word).bit_count() % 2) for row in rows), 2)


def check(circuit, rows, constant=0):
    assert circuit.report.verdict.proved
    assert all(gate.size <= 2 for gate in circuit.gates)
    for word in (random.Random(k).getrandbits(len(rows[0])) for k in range(20)):
        value = circuit.evaluate(word) >> len(rows[0]) * circuit.is_oracle
        assert value == times(rows, word) ^ constant


@pytest.mark.slow
@pytest.mark.parametrize("options", [{}, {"lines": "min"}, {"oracle": True}, {"library": "nct"}])
@pytest.mark.parametrize(
    "rows",
    [
        *(random_rows(*size) for size in [(1, 30), (4, 4), (3, 9), (12, 6), (30, 30), (9, 70)]),
        random_rows(20, 24) * 2,
        ["0" * 30] * 2,
    ],
    ids=lambda rows: f"{len(rows)}x{len(rows[0])}",
)
def test_a_matrix_of_any_shape_takes_only_cnots(rows, options):
    circuit = revtool.synthesize(Function.from_matrix(rows), effort=0, **options)
    check(circuit, rows)
    if "lines" in options:
        rank = Span(int(row, 2) for row in rows).rank
        assert len(circuit.lines) == len(rows[0]) + len(rows) - rank


def test_an_invertible_matrix_keeps_each_output_on_its_own_line():
    circuit = revtool.synthesize(Function.from_matrix(random_rows(24, 24)), effort=0)
    assert circuit.output_lines == list(range(24))


@pytest.mark.parametrize("library", ["mpmct", "mct"])
def test_a_table_is_recognised_with_its_constant(library):
    rows = random_rows(9, 9)
    circuit = revtool.synthesize([times(rows, x) ^ 0x155 for x in range(512)], library=library)
    check(circuit, rows, 0x155)
    assert len(circuit.gates) <= 26 + 3 * (library == "mct")


def test_constants_and_garbage_of_a_spec_stay_where_they_are(tmp_path):
    rows = [f"{x >> 1 & 7 ^ 5:03b}{x.bit_count() % 2}{x >> 3 & 1}" for x in range(32)]
    header = ".numvars 5\n.variables a b c d e\n.constants 1---0\n.garbage -1--1\n.begin\n"
    (path := tmp_path / "f.spec").write_text(header + "\n".join(rows) + "\n.end\n")
    circuit = revtool.synthesize(function := revtool.read(path), method="affine")
    assert [line.constant for line in circuit.lines] == [1, None, None, None, 0]
    assert [circuit.evaluate(x) for x in range(8)] == [function(x) for x in range(8)]


def test_a_python_function_is_recognised_through_its_branches():
    def checksum(word: UInt[32]) -> UInt[32]:
        for _ in range(32):
            word = word >> 1 ^ 0xEDB88320 if word & 1 else word >> 1
        return word

    circuit = revtool.synthesize(checksum, clean=True, effort=0)
    assert len(circuit.lines) == 32
    assert all(gate.size <= 2 for gate in circuit.gates)
    assert circuit.evaluate(0xCAFE1234) == checksum(0xCAFE1234)


@pytest.mark.parametrize("is_spoiled", [False, True])
def test_parities_that_are_spelled_as_cubes_are_recognised(is_spoiled):
    builder = Builder(40)
    outputs = [
        builder.any_of(
            builder.all_of(x ^ row >> i & 1 for i, x in enumerate(builder.inputs[k : k + 5]))
            for row in range(32)
            if row.bit_count() % 2 == 0
        )
        for k in range(36)
    ]
    rare = reduce(builder.and_, (x ^ i % 2 for i, x in enumerate(builder.inputs))) * is_spoiled
    affine = as_affine(Function.from_xag(builder.finish(builder.xor(x, rare) for x in outputs)))
    assert affine == (None if is_spoiled else (40, [31 << k for k in range(36)], 0))


def test_a_singular_matrix_is_no_permutation():
    rows = [*random_rows(39, 39), "0" * 39]
    with pytest.raises(InputError, match=f"{'0' * 40} and {'0' * 39}1 give the same"):
        revtool.synthesize(Function.from_matrix([row + "0" for row in rows]), clean=True)

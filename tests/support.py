"""Builders, strategies, and a one-input-at-a-time checker that shares no code with revtool's."""

import re
from pathlib import Path

from hypothesis import strategies as st

from revtool.formats import real
from revtool.model.circuit import Circuit
from revtool.model.function import Function
from revtool.model.gate import Gate, Kind, Library
from revtool.model.line import Line
from revtool.model.table import Table
from revtool.model.xag import AND, XOR, Xag

ROOT = Path(__file__).parent.parent
ADDER = ROOT / "benchmarks" / "adder.pla"

# Those that every method and pass can work towards.
LIBRARIES = (Library.MPMCT, Library.MCT)
OBJECTIVES = ("gates", "quantum-cost")


def no_warning(cause, line):
    raise AssertionError(f"unexpected warning on line {line}: {cause}")


def plain_lines(width):
    """Named as in the BSSSN paper, where `a` is the last line and the least significant bit."""
    return tuple(Line(name, name, name) for name in "abcdefghijklmnopqrstuvwxyz"[:width][::-1])


def paper_circuit(width, text):
    """A circuit from the paper's notation, such as "T(a,b':c) T(:a)". Two targets swap."""

    def mask(names):
        return sum(1 << (width - 1 - (ord(name[0]) - ord("a"))) for name in names)

    gates = []
    for controls, targets in re.findall(r"\((.*?):(.*?)\)", text):
        positive, negative = re.findall(r"\w(?!')", controls), re.findall(r"\w'", controls)
        gates.append(Gate(mask(targets.split(",")), mask(positive), mask(negative)))
    return Circuit(plain_lines(width), tuple(gates))


def real_text(header, body):
    """A file on the lines a, b and c, with `/` for each line end."""
    return f".numvars 3/.variables a b c/{header}/.begin/{body}/.end/".replace("/", "\n")


def three_lines(header, gates):
    return real.read(real_text(header, gates), lambda *_: None)


def permutation_function(values):
    width = len(values).bit_length() - 1
    rows = [f"{value:0{width}b}" for value in values]
    return Function.on_lines(plain_lines(width), Table.from_rows(rows))


def table_function(rows):
    """A function with no lines yet, as a PLA gives, from its output words in order."""
    table = Table.from_rows(rows)
    inputs = tuple(f"x{i}" for i in range(table.inputs))
    return Function(inputs, tuple(f"f{j}" for j in range(len(rows[0]))), table)


def words(width):
    return [f"{value:0{width}b}" if width else "" for value in range(1 << width)]


def run(circuit, word):
    """The output word for an input word, with line 0 leftmost."""
    turns = [2 * int(bit) for bit in word]  # A V gate adds a quarter turn, and a NOT gate two.
    lines = range(len(turns))
    for targets, positive, negative, kind, _ in circuit.without_peres().gates:
        controls = [i for i in lines if (positive | negative) >> i & 1]
        assert not any(turns[i] % 2 for i in controls)
        if all(turns[i] // 2 == positive >> i & 1 for i in controls):
            first, *second = (i for i in lines if targets >> i & 1)
            if second:
                turns[first], turns[second[0]] = turns[second[0]], turns[first]
            else:
                turns[first] = (turns[first] + {Kind.V: 1, Kind.V_INVERSE: 3}.get(kind, 2)) % 4
    return "".join({0: "0", 2: "1"}[each] for each in turns)


def permutation_of(circuit):
    return [int(run(circuit, word), 2) for word in words(len(circuit.lines))]


def kept_outputs(lines, evaluate):
    """For each input that the constants allow, the outputs that are not garbage, by label."""
    results = []
    for word in words(sum(line.constant is None for line in lines)):
        free = iter(word)
        start = "".join(next(free) if x.constant is None else str(x.constant) for x in lines)
        ends = zip(lines, evaluate(start), strict=True)
        results.append({line.output: bit for line, bit in ends if not line.garbage})
    return results


def behaviour(circuit):
    return kept_outputs(circuit.lines, lambda word: run(circuit, word))


def fits(results, rows):
    """Whether kept outputs f0, f1, ... agree with the rows wherever those are not `-`."""
    return all(
        bit in ("-", result[f"f{j}"])
        for result, row in zip(results, rows, strict=True)
        for j, bit in enumerate(row)
    )


def random_gate(draw, width, controls):
    """`draw` is a seeded `random.Random`."""
    target, *lines = draw.sample(range(width), controls + 1)
    mask = sum(1 << line for line in lines)
    negative = mask & draw.getrandbits(width)
    return Gate(1 << target, mask ^ negative, negative)


def random_cnots(draw, width, count):
    pairs = (draw.sample(range(width), 2) for _ in range(count))
    return [Gate(1 << target, 1 << control) for target, control in pairs]


def mixed(values, draw, count):
    """The permutation between two runs of random CNOTs."""
    width = len(values).bit_length() - 1
    before, after = (
        permutation_of(Circuit(plain_lines(width), random_cnots(draw, width, count))) for _ in "ab"
    )
    return [after[values[x]] for x in before]


@st.composite
def gates(draw, width, negative=True, fredkin=True):
    count = draw(st.sampled_from([1, 1, 1, 2])) if fredkin and width > 1 else 1
    targets = sum(1 << i for i in draw(st.permutations(range(width)))[:count])
    masks = st.integers(0, (1 << width) - 1)
    controls = draw(masks) & ~targets
    inverted = draw(masks) & controls if negative else 0
    return Gate(targets, controls ^ inverted, inverted)


@st.composite
def circuits(draw, negative=True, marked=False):
    """Drawn from a small pool of gates, so that passes find something to do."""
    width = draw(st.integers(1, 5))
    pool = draw(st.lists(gates(width, negative), min_size=1, max_size=10))
    lines = plain_lines(width)
    if marked:
        constants = st.sampled_from([None, None, 0, 1])
        lines = tuple(
            line._replace(constant=draw(constants), garbage=draw(st.booleans())) for line in lines
        )
    return Circuit(lines, tuple(draw(st.lists(st.sampled_from(pool), max_size=30))))


def permutations(most_lines=4):
    return st.integers(1, most_lines).flatmap(lambda width: st.permutations(range(1 << width)))


@st.composite
def tables(draw, most_inputs=3, most_outputs=3):
    """Rows of outputs, with don't-cares."""
    count, outputs = 1 << draw(st.integers(1, most_inputs)), draw(st.integers(1, most_outputs))
    row = st.text(draw(st.sampled_from(["01", "01-"])), min_size=outputs, max_size=outputs)
    return draw(st.lists(row, min_size=count, max_size=count))


def random_netlist(draw, inputs, nodes, outputs):
    """Its nodes may be equal, constant or unused. Most read recent ones, so that it is deep."""

    def literal(below):
        return 2 * draw.choice(range(below)[-draw.choice([4, 12, below]) :]) + draw.getrandbits(1)

    end = inputs + 1 + nodes
    rows = [(draw.choice([AND, AND, XOR]), literal(n), literal(n)) for n in range(inputs + 1, end)]
    return Xag(inputs, tuple(rows), tuple(literal(end) for _ in range(outputs)))


def netlists(most_inputs=7, most_nodes=60):
    sizes = (st.integers(1, most_inputs), st.integers(0, most_nodes), st.integers(1, 5))
    return st.builds(random_netlist, st.randoms(use_true_random=True), *sizes)


def rows_of(netlist):
    """Its output words in order."""
    rows = []
    for word in words(netlist.inputs):
        values = [0, *map(int, word)]
        for kind, *literals in netlist.nodes:
            a, b = (values[x // 2] ^ x % 2 for x in literals)
            values.append(a ^ b if kind == XOR else a & b)
        rows.append("".join(str(values[x // 2] ^ x % 2) for x in netlist.outputs))
    return rows

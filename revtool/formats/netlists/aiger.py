"""AIGER, as text (`.aag`) and binary (`.aig`): Biere's format for graphs of ANDs."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice

from lark import Token

from revtool.formats import storage
from revtool.formats.netlists.nets import Nets, latch_error, port_names
from revtool.formats.syntax import Warn, counted, line_of, parse, shown
from revtool.model.errors import InputError
from revtool.model.function import Function
from revtool.model.labels import numbered
from revtool.model.xag import FALSE, XOR, Builder, Xag, check_size

BINARY = re.compile(rb"aig( +[0-9]{1,18}){5,9} *\r?\n")

_UNFIT = r"[\r\n]"
_CUT = "is the file cut short, or was it copied as text?"


def read(text: str, warn: Warn) -> Function:
    if text.lstrip().startswith("aig"):
        raise InputError(f"this binary AIGER file is damaged; {_CUT}", 1)
    inputs, outputs, ands = _sizes(text)
    _, *rest = parse("aiger", text)
    rows = [each for each in rest if each.type == "ROW"]
    if len(rows) != inputs + outputs + ands:
        cause = f"the header calls for {inputs + outputs + ands} rows, but there are {len(rows)}"
        raise InputError(f"{cause}; mend it, or is the file cut short?", line_of([_, *rows][-1]))
    nets = Nets([_defined(row, 1)[0] for row in rows[:inputs]], 2, lambda net: str(2 * net))

    def both(a: int, b: int, x: int, y: int) -> int:
        return nets.builder.and_(x ^ a & 1, y ^ b & 1)

    nets.define(0, (), lambda: FALSE, 1)
    for row in rows[inputs + outputs :]:
        net, a, b = _defined(row, 3)
        nets.define(net, (a >> 1, b >> 1), partial(both, a, b), line_of(row))
    nets.check_all()
    ends = [(_literals(row, 1)[0], line_of(row)) for row in rows[inputs : inputs + outputs]]
    literals = [nets.literal(end >> 1, line) ^ end & 1 for end, line in ends]
    return _named(nets.builder.finish(literals), rest)


def read_binary(data: bytes) -> Function:
    inputs, outputs, ands = _sizes(data.decode("latin-1"))
    *head, body = data.split(b"\n", outputs + 1)
    builder, stream = Builder(inputs), iter(body)
    images = [FALSE, *builder.inputs]
    if len(head) <= outputs:
        raise InputError(f"the file stops among its outputs; {_CUT}", len(head))
    for gate in range(ands):
        a = 2 * len(images) - _number(stream)
        b = a - _number(stream)
        if b < 0 or a == 2 * len(images):
            raise InputError(f"gate {gate} is damaged; {_CUT}", outputs + 2)
        images.append(builder.and_(images[a >> 1] ^ a & 1, images[b >> 1] ^ b & 1))
    # Other tools keep binary data of their own among the notes.
    symbols = re.split(rb"(?m)^c", bytes(stream), maxsplit=1)[0]
    storage.check_unicode(text := storage.decode(b"\n".join([*head, symbols])))
    _, *rest = parse("aiger", text)
    ends = [_literals(row, 1)[0] for row in rest if row.type == "ROW"]
    if len(ends) != outputs or max(ends) >= 2 * len(images):
        raise InputError(f"the outputs do not fit the header; {_CUT}", 2)
    return _named(builder.finish(images[end >> 1] ^ end & 1 for end in ends), rest)


def write_text(function: Function, netlist: Xag) -> bytes:
    graph = _only_ands(netlist)
    rows = [
        *range(2, 2 * graph.first, 2),
        *graph.outputs,
        *(f"{2 * node} {b} {a}" for node, (_, a, b) in enumerate(graph.nodes, graph.first)),
    ]
    return _head("aag", graph, rows) + _symbols(function, netlist)


def write_binary(function: Function, netlist: Xag) -> bytes:
    graph, body = _only_ands(netlist), bytearray()
    for node, (_, a, b) in enumerate(graph.nodes, graph.first):
        for step in (2 * node - b, b - a):
            while step >= 0x80:
                body.append(step & 0x7F | 0x80)
                step >>= 7
            body.append(step)
    return _head("aig", graph, graph.outputs) + body + _symbols(function, netlist)


def _sizes(text: str) -> tuple[int, int, int]:
    """The inputs, outputs and ANDs, checked before the rest is read."""
    header = re.match(r"\s*(.*)", text)
    assert header
    _, inputs, latches, outputs, ands, *properties = map(
        int, parse("aiger", header[1])[0].split()[1:]
    )
    if latches:
        named = re.search(r"l0 ([ -~]+)$", text, re.MULTILINE)
        raise latch_error(named[1] if named else "l0", 1)
    if any(properties):
        raise InputError("properties and constraints are not supported; make them outputs", 1)
    if not outputs:
        raise InputError("there is no output; declare one", 1)
    check_size(inputs + ands, outputs, 1)
    return inputs, outputs, ands


def _literals(row: Token, count: int) -> list[int]:
    if len(literals := list(map(int, row.split()))) != count:
        cause = f"by the header this row has {counted(count, 'number')}, not {shown(row)}"
        raise InputError(f"{cause}; mend one of the two", line_of(row))
    return literals


def _defined(row: Token, count: int) -> list[int]:
    """The row, with the node that it defines in place of that node's literal."""
    first, *rest = _literals(row, count)
    if first % 2 or not first:
        raise InputError(f"{first} cannot be defined; give an even number above 0", line_of(row))
    return [first >> 1, *rest]


def _number(stream: Iterator[int]) -> int:
    """Seven bits to a byte, the lowest first."""
    number = 0
    for place, byte in enumerate(islice(stream, 5)):
        number |= (byte & 0x7F) << 7 * place
        if byte < 0x80:
            return number
    raise InputError(f"the file stops among its gates; {_CUT}")


def _named(netlist: Xag, found: Sequence[Token]) -> Function:
    names = {"i": [*numbered("x", netlist.inputs)], "o": [*numbered("f", len(netlist.outputs))]}
    for symbol in (each for each in found if each.type == "SYMBOL"):
        port, name = symbol.split(" ", 1)
        if int(port[1:]) >= len(names[port[0]]):
            raise InputError(f"there is no {port} to name; remove this line", line_of(symbol))
        names[port[0]][int(port[1:])] = name.strip() or names[port[0]][int(port[1:])]
    return Function(tuple(names["i"]), tuple(names["o"]), netlist)


def _only_ands(netlist: Xag) -> Xag:
    builder = Builder(netlist.inputs)
    images = [FALSE, *builder.inputs]
    for kind, left, right in netlist.nodes:
        a, b = images[left >> 1] ^ left & 1, images[right >> 1] ^ right & 1
        both = builder.and_(a, b)
        images.append(builder.and_(both ^ 1, builder.or_(a, b)) if kind == XOR else both)
    return builder.finish(images[x >> 1] ^ x & 1 for x in netlist.outputs)


def _head(word: str, graph: Xag, rows: Sequence[object]) -> bytes:
    ands = len(graph.nodes)
    header = f"{word} {graph.inputs + ands} {graph.inputs} 0 {len(graph.outputs)} {ands}"
    return "".join(f"{row}\n" for row in (header, *rows)).encode()


def _symbols(function: Function, netlist: Xag) -> bytes:
    ends = zip("io", port_names(function, netlist, _UNFIT), strict=True)
    rows = (f"{end}{k} {name}\n" for end, names in ends for k, name in enumerate(names))
    return "".join(rows).encode(errors="backslashreplace")

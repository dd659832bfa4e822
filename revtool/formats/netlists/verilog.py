"""Combinational Verilog. Yosys breaks it into simple gates, which are read from its JSON."""

import re
from collections.abc import Callable, Iterator
from typing import Any

from revtool.formats.netlists import yosys
from revtool.formats.netlists.design import Fetch, design_of
from revtool.formats.netlists.nets import Nets, latch_error
from revtool.formats.syntax import Warn, shown
from revtool.model.errors import InputError
from revtool.model.function import Function
from revtool.model.xag import FALSE, TRUE, Builder

Bit = int | str  # a signal's number, or "0", "1", "x" or "z"

_STORAGE = re.compile(r"dff|latch|_sr_|_ff_|mem", re.IGNORECASE)


def read(text: str, warn: Warn, fetch: Fetch, top: str | None) -> Function:
    design = design_of(text, fetch, top, warn)
    if not (forms := yosys.gates_of(design, warn)):
        raise InputError(f"the module {shown(design.top)} has no logic; give it some", 1)
    for with_z in forms[:-1]:  # Building this form raises an error if an output depends on a z.
        _function(with_z, design.top)
    return _function(forms[-1], design.top)


def _function(module: dict[str, Any], top: str) -> Function:
    names = {
        bit: name
        for wire, net in sorted(module["netnames"].items(), key=lambda x: -x[1]["hide_name"])
        for name, bit in _bits(wire, net)
    }
    ports: dict[str, list[tuple[str, Bit]]] = {"input": [], "output": []}
    for name, port in module["ports"].items():
        if port["direction"] not in ports:
            raise InputError(f"the port {shown(name)} is inout; make it an input or an output", 1)
        ports[port["direction"]] += _bits(name, port)
    (inputs, starts), (outputs, ends) = (
        (tuple(name for name, _ in each), [bit for _, bit in each]) for each in ports.values()
    )
    nets = Nets(starts, _line(module), lambda bit: names.get(bit, str(bit)))
    for bit, value in (("0", FALSE), ("1", TRUE), ("x", FALSE)):
        nets.define(bit, (), value.__int__, None)
    rules = _rules(nets.builder)
    for cell in module["cells"].values():
        wires = cell["connections"]
        if cell["type"] in rules:
            operands = [wires[pin][0] for pin in "SBA" if pin in wires]
            nets.define(wires["Y"][0], operands, rules[cell["type"]], _line(cell))
        elif _STORAGE.search(cell["type"]):
            raise latch_error(names.get(wires.get("Q", [""])[0], cell["type"]), _line(cell))
        elif cell["type"] != "$scopeinfo":
            raise InputError(f"{shown(cell['type'])} is no plain logic; remove it", _line(cell))
    netlist = nets.xag(ends, _line(module))
    return Function(inputs, outputs, netlist, read_as=f"the Verilog module {top}")


def _rules(builder: Builder) -> dict[str, Callable[..., int]]:
    return {
        "$_BUF_": int,
        "$_NOT_": lambda a: a ^ 1,
        "$_AND_": builder.and_,
        "$_OR_": builder.or_,
        "$_XOR_": builder.xor,
        "$_XNOR_": lambda a, b: builder.xor(a, b) ^ 1,
        "$_MUX_": builder.mux,
    }


def _bits(name: str, wire: dict[str, Any]) -> Iterator[tuple[str, Bit]]:
    """As declared, from the left: so the most significant first."""
    bits, offset = wire["bits"][::-1], wire.get("offset", 0)
    indices = range(offset, offset + len(bits))[:: 1 if wire.get("upto") else -1]
    for index, bit in zip(indices, bits, strict=True):
        yield (f"{name}[{index}]" if len(bits) > 1 or offset else name), bit


def _line(item: dict[str, Any]) -> int | None:
    return yosys.line_in(item["attributes"].get("src", ""))

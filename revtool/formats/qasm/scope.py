"""What a program declares: its registers, its constants, and its other names for qubits."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from lark import Token

from revtool.formats.qasm.registers import DATA, WORK
from revtool.formats.qasm.values import Known, integer, number
from revtool.formats.syntax import line_of, shown
from revtool.model import limits
from revtool.model.errors import InputError, LimitError

Registers = dict[str, range]  # the line of each qubit

_PHYSICAL = "$"


def laid_out(sizes: Mapping[str, int], is_named: bool = False) -> Registers:
    """revtool's own registers stay in order. Any others run from the last qubit to the first."""
    is_own = is_named or (list(sizes) == [DATA, WORK] and sizes[DATA])
    registers, rest = {}, range(sum(sizes.values()))[:: 1 if is_own else -1]
    for name, size in sizes.items():
        if size:
            registers[name], rest = (
                rest[:size][:: -1 if is_own and name != WORK else 1],
                rest[size:],
            )
    return registers


class Scope:
    def __init__(self, statements: Sequence[Any], is_named: bool = False) -> None:
        self.constants: dict[str, float] = {}
        trees = [each for each in statements if not isinstance(each, Token)]
        self.registers = laid_out(self._sizes(trees), is_named)
        self._qubits: dict[str, Sequence[int]] = dict(self.registers)
        self._lone_bits = set(_lone_bits(trees))
        self._room = limits.MACRO_GATES  # for the qubits of names that join several parts
        for tree in (each for each in trees if each.data == "alias"):
            self._add_alias(*tree.children)

    def line(self, name: str, index: int, at: int | None = None) -> int:
        if not -(size := len(self._named(name, at))) <= index < size:
            raise InputError(f"{name}[{index}] is out of range; give 0 to {size - 1}", at)
        return self._qubits[name][index]

    def bit(self, name: str, index: int | None) -> str:
        """A register of one bit is the same as that bit."""
        return name if index is None and name not in self._lone_bits else f"{name}[{index or 0}]"

    def lines(self, operand: Any, known: Known, at: int) -> Sequence[int]:
        """Those of one qubit, of a part of a register, or of a whole one."""
        name, choice = operand.children
        if name.startswith(_PHYSICAL):
            return [self.line(_PHYSICAL, int(name[1:]), at)]
        if choice is None:
            return self._named(name, at)
        if isinstance(choice, Token) and choice.type == "INDEX":
            return [self.line(name, int(choice[1:-1]), at)]
        if isinstance(choice, Token) or choice.data != "range":
            return [self.line(name, index, at) for index in _listed(choice, known, at)]
        qubits, (first, step, last) = self._named(name, at), _bounds(choice, known, at)
        ends = zip((first, last), (0, -1)[:: 1 if step > 0 else -1], strict=True)
        first, last = (usual if end is None else end for end, usual in ends)
        for end in (first, last):
            self.line(name, end, at)
        first, last = first % len(qubits), last % len(qubits)
        if (last - first) * step < 0:
            raise InputError(f"this part of {shown(name)} has no qubit; mend its range", at)
        return qubits[first::step][: (last - first) // step + 1]

    def _named(self, name: str, at: int | None) -> Sequence[int]:
        if name not in self._qubits:
            raise InputError(f"{shown(name)} is no register of qubits; declare it", at)
        return self._qubits[name]

    def _sizes(self, trees: Sequence[Any]) -> dict[str, int]:
        sizes: dict[str, int] = {}
        for tree in trees:
            if tree.data in ("register", "old_register"):
                size, name = tree.children[:: 1 if tree.data == "register" else -1]
                _check_new(name, sizes)
                sizes[str(name)] = (
                    1 if size is None else integer(size, self.constants, line_of(name))
                )
                if sizes[name] < 0:
                    raise InputError(f"{shown(name)} has a negative size; mend it", line_of(name))
            elif tree.data == "constant":
                self._add_constant(*tree.children)
            elif tree.data in ("call", "loop", "measure", "reset", "conditional"):
                for name in (x for x in _operand_names(tree) if x.startswith(_PHYSICAL)):
                    sizes[_PHYSICAL] = max(sizes.get(_PHYSICAL, 0), int(name[1:]) + 1)
        if sum(sizes.values()) > limits.LINES:
            raise LimitError(f"the registers are over the limit of {limits.LINES:,} qubits", 1)
        return sizes

    def _add_constant(self, kind: Token, width: Any, name: Token, expression: Any) -> None:
        _check_new(name, self.constants)
        at = line_of(name)
        if kind not in ("int", "uint", "float"):
            raise InputError(f"a constant of type {shown(kind)} is not read; use int or float", at)
        value = (number if kind == "float" else integer)(expression, self.constants, at)
        bits = 64 if width is None else integer(width, self.constants, at)
        if kind != "float" and not _fits(int(value), kind, bits):
            raise InputError(f"{value} does not fit the type of {shown(name)}; mend one", at)
        self.constants[str(name)] = value

    def _add_alias(self, name: Token, *operands: Any) -> None:
        _check_new(name, self._qubits)
        parts = [self.lines(each, self.constants, line_of(name)) for each in operands]
        self._room -= sum(map(len, parts)) * (len(parts) > 1)
        if self._room < 0:
            cause = (
                f"the names that `let` joins are over the limit of {limits.MACRO_GATES:,} qubits"
            )
            raise LimitError(cause, line_of(name))
        self._qubits[str(name)] = [x for part in parts for x in part] if parts[1:] else parts[0]


def parts_of_loop(loop: Any, known: Known) -> tuple[Token, Sequence[int], Sequence[Any]]:
    """Its variable, the values of that, and its statements."""
    variable, choice, *body = loop.children
    at = line_of(name := variable.children[-1])
    if choice.data == "set":
        return name, _listed(choice, known, at), body
    first, step, last = _bounds(choice, known, at)
    if first is None or last is None:
        raise InputError("the range of a loop needs both its ends, as in [0:3]", at)
    if abs(last - first) // abs(step) > limits.MACRO_GATES:
        raise LimitError(f"the loop is over the limit of {limits.MACRO_GATES:,} turns", at)
    return name, range(first, last + (1 if step > 0 else -1), step), body


def _bounds(choice: Any, known: Known, at: int) -> tuple[int | None, int, int | None]:
    """The first value, the step, and the last value, which belongs to the range too."""
    first, *steps, last = (None if x is None else integer(x, known, at) for x in choice.children)
    if steps == [0]:
        raise InputError("a range cannot have the step 0; give another", at)
    return first, (steps and steps[0]) or 1, last


def _listed(choice: Any, known: Known, at: int) -> list[int]:
    is_set = not isinstance(choice, Token) and choice.data == "set"
    return [integer(each, known, at) for each in (choice.children if is_set else [choice])]


def _operand_names(tree: Any) -> Iterator[Token]:
    operands = tree.children[-1].children if tree.data == "call" else tree.find_data("operand")
    return (operand.children[0] for operand in operands)


def _fits(value: int, kind: str, bits: int) -> bool:
    if kind == "uint":
        return value >= 0 and value.bit_length() <= bits
    return max(value, ~value).bit_length() < bits


def _check_new(name: Token, taken: Mapping[str, object]) -> None:
    if name in taken:
        raise InputError(f"{shown(name)} is declared twice; rename one", line_of(name))


def _lone_bits(trees: Sequence[Any]) -> Iterator[str]:
    """The names of the classical registers that have one bit."""
    for tree in (each for each in trees if each.data in ("bits", "old_bits")):
        # Version 3 has the size first, as in bit[2] c, and version 2 the name, as in creg c[2].
        size, name = tree.children if tree.data == "bits" else tree.children[::-1]
        if size in (None, "1"):
            yield name

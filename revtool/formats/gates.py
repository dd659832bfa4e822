"""One gate from its name and operands, and back. `.real` and `.tfc` differ only in punctuation."""

import re
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache

from revtool.formats.syntax import shown
from revtool.model import limits
from revtool.model.bits import members, ones
from revtool.model.errors import InputError, LimitError
from revtool.model.gate import Gate, Kind
from revtool.model.pins import Pins, WideGates

_NAME = re.compile(r"(t|f|pi|p|v\+|v)([0-9]{0,9})", re.IGNORECASE)
_FIXED = {
    "p": (Kind.PERES, 3),
    "pi": (Kind.PERES_INVERSE, 3),
    "v": (Kind.V, 2),
    "v+": (Kind.V_INVERSE, 2),
}

# The line that a word stands for, counted from 1, and negated if the word asks for the line at 0.
Operands = Mapping[str, int]


def operands_of(names: Sequence[str], negated: str) -> Operands:
    """`negated` is the format of a negative control, such as `-{}`."""
    plain = {name: number for number, name in enumerate(names, 1)}
    return {negated.format(name): -number for name, number in plain.items()} | plain


def resolve(words: Sequence[str], operands: Operands, line: int) -> list[int]:
    try:
        numbers = [operands[word] for word in words]
    except KeyError as error:
        raise InputError(
            f"there is no line {shown(error.args[0])}; name a declared one", line
        ) from None
    if len(set(map(abs, numbers))) < len(numbers):
        twice = next(w for i, w in enumerate(words) if abs(numbers[i]) in map(abs, numbers[:i]))
        raise InputError(f"the gate names {shown(twice)} twice; use a line once", line)
    return numbers


def read_gate(name: str, words: Sequence[str], operands: Operands, line: int) -> Pins:
    shape = _shape(name)
    if shape is None:
        raise InputError(f"the gate {shown(name)} is not supported; use tK, fK, p, pi, v, v+", line)
    kind, size, written = shape
    if size is not None and size != len(words):
        raise InputError(f"{name} needs {size} lines but names {len(words)}", line)
    if len(words) < written:
        raise InputError(f"{name} names too few lines to have its targets", line)
    if len(words) > limits.GATE_LINES:
        raise LimitError(f"the gate is over the limit of {limits.GATE_LINES} lines", line)
    numbers = resolve(words, operands, line)
    if min(numbers[-written:]) < 0:
        word = words[-1] if numbers[-1] < 0 else words[-2]
        raise InputError(f"the target {shown(word)} is negated; only controls can be", line)

    is_peres = kind in (Kind.PERES, Kind.PERES_INVERSE)
    first_target = len(numbers) - written + is_peres  # its middle line is also a control
    controls = sorted(numbers[:first_target], key=abs)
    return Pins(
        tuple(sorted([number - 1 for number in numbers[first_target:]])),
        tuple([number - 1 for number in controls if number > 0]),
        tuple([~number for number in controls if number < 0]),
        kind,
        (numbers[1] - 1,) if is_peres else (),
    )


def write_gates(
    gates: Sequence[Gate], names: Sequence[str], negated: str, separator: str
) -> list[str]:
    width = len(names)

    @cache
    def listed(signs: int) -> str:
        """The positive controls are the low bits, and the negative ones follow."""
        return "".join(
            (names[i] if signs >> i & 1 else negated.format(names[i])) + separator
            for i in members((signs | signs >> width) & ones(width))
        )

    def row(gate: Gate) -> str:
        parts = gate.positive ^ gate.middle | gate.negative << width, gate.middle, gate.targets
        return f"{gate.name} {''.join(map(listed, parts)).removesuffix(separator)}"

    def wide_row(pins: Pins) -> str:
        zeros = set(pins.negative)
        controls = sorted(zeros.union(pins.positive).difference(pins.middle))
        lines = (*controls, *pins.middle, *pins.targets)
        words = (negated.format(names[i]) if i in zeros else names[i] for i in lines)
        return f"{pins.shape.name} {separator.join(words)}"

    if isinstance(gates, WideGates):
        return list(map(wide_row, gates.pins))
    # Each half of a Toffoli gate's controls recurs far more often than the whole.
    low = ones(width // 2) | ones(width // 2) << width
    high, ends = ~low, {1 << i: name for i, name in enumerate(names)}
    starts = [f"t{controls + 1} " for controls in range(width)]
    return [
        f"{starts[signs.bit_count()]}{listed(signs & low)}{listed(signs & high)}{ends[targets]}"
        if not kind and targets in ends
        else row(Gate(targets, positive, negative, kind, middle))
        for targets, positive, negative, kind, middle in gates
        for signs in [positive | negative << width]
    ]


@lru_cache(maxsize=256)
def _shape(name: str) -> tuple[Kind, int | None, int] | None:
    """The gate's kind, its size if the name fixes one, and the number of lines that it writes."""
    match = _NAME.fullmatch(name)
    if not match:
        return None
    family, stated = match[1].lower(), int(match[2]) if match[2] else None
    if family not in _FIXED:
        return Kind.PLAIN, stated, 2 if family == "f" else 1
    kind, size = _FIXED[family]
    return (kind, size, size - 1) if stated in (None, size) else None

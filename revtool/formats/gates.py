"""One gate from its name and operands, and back. `.real` and `.tfc` differ only in punctuation."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache

from revtool.formats.syntax import shown
from revtool.model.bits import members
from revtool.model.errors import InputError
from revtool.model.gate import Gate, Kind

_NAME = re.compile(r"(t|f|pi|p|v\+|v)([0-9]{0,9})", re.IGNORECASE)
_FIXED = {
    "p": (Kind.PERES, 3),
    "pi": (Kind.PERES_INVERSE, 3),
    "v": (Kind.V, 2),
    "v+": (Kind.V_INVERSE, 2),
}

# The mask of the line that a word stands for, negated if the word asks for the line at 0.
Operands = Mapping[str, int]


def operands_of(names: Sequence[str], negated: str) -> Operands:
    """`negated` is the format of a negative control, such as `-{}`."""
    plain = {name: 1 << i for i, name in enumerate(names)}
    return {negated.format(name): -mask for name, mask in plain.items()} | plain


def resolve(words: Sequence[str], operands: Operands, line: int) -> list[int]:
    try:
        masks = [operands[word] for word in words]
    except KeyError as error:
        raise InputError(
            f"there is no line {shown(error.args[0])}; name a declared one", line
        ) from None
    if len(set(map(abs, masks))) < len(masks):
        twice = next(w for i, w in enumerate(words) if abs(masks[i]) in map(abs, masks[:i]))
        raise InputError(f"the gate names {shown(twice)} twice; use a line once", line)
    return masks


def read_gate(name: str, words: Sequence[str], operands: Operands, line: int) -> Gate:
    shape = _shape(name)
    if shape is None:
        raise InputError(f"the gate {shown(name)} is not supported; use tK, fK, p, pi, v, v+", line)
    kind, size, written = shape
    if size is not None and size != len(words):
        raise InputError(f"{name} needs {size} lines but names {len(words)}", line)
    if len(words) < written:
        raise InputError(f"{name} names too few lines to have its targets", line)
    masks = resolve(words, operands, line)
    if min(masks[-written:]) < 0:
        word = words[-1] if masks[-1] < 0 else words[-2]
        raise InputError(f"the target {shown(word)} is negated; only controls can be", line)

    positive = negative = 0
    for mask in masks[:-written]:
        if mask > 0:
            positive |= mask
        else:
            negative -= mask
    if kind in (Kind.PERES, Kind.PERES_INVERSE):
        return Gate(masks[2], positive | masks[1], negative, kind, masks[1])
    return Gate(sum(masks[-written:]), positive, negative, kind)


def write_gates(
    gates: Sequence[Gate], names: Sequence[str], negated: str, separator: str
) -> list[str]:
    @lru_cache(maxsize=1 << 20)
    def listed(positive: int, negative: int) -> str:
        return "".join(
            (negated.format(names[i]) if negative >> i & 1 else names[i]) + separator
            for i in members(positive | negative)
        )

    def row(gate: Gate) -> str:
        # Each half of the controls recurs far more often than the whole.
        ones, zeros = gate.positive ^ gate.middle, gate.negative
        words = listed(ones & low, zeros & low) + listed(ones & ~low, zeros & ~low)
        words += listed(gate.middle, 0) + listed(gate.targets, 0)
        return f"{gate.name} {words.removesuffix(separator)}"

    low = (1 << len(names) // 2) - 1
    return list(map(row, gates))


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

"""Gates of any kind, each a base gate under controls, and the names that need no definition."""

import cmath
import math
import re
from collections.abc import Callable, Sequence
from enum import Enum, auto
from functools import cache
from typing import NamedTuple

from revtool.model.depth import longest_path
from revtool.model.gate import Kind
from revtool.model.pins import Pins

Matrix = tuple[complex, ...]  # by rows: 2 x 2, or 1 x 1 for a gate with no target

Z: Matrix = (1, 0, 0, -1)
TOLERANCE = 1e-7  # Cirq writes angles with ten digits.


class Action(Enum):
    GATE = auto()
    MEASURE = auto()
    RESET = auto()


class UnreadableError(Exception):
    """The gates have left the states that can be followed, or do not end as a permutation."""


class Step(NamedTuple):
    """A NOT gate or a swap, unless it has a matrix."""

    pins: Pins
    matrix: Matrix = ()
    name: str = ""  # as it was written, and on which line of the file
    line: int | None = None
    action: Action = Action.GATE
    bit: str | None = None  # where a measurement goes; for a gate, the one that it waits for

    @property
    def is_global_phase(self) -> bool:
        return not self.pins.lines

    @property
    def is_unitary(self) -> bool:
        """Whether it is a gate that waits for no measurement."""
        return self.action is Action.GATE and self.bit is None

    def inverse(self) -> "Step":
        order = (0, 2, 1, 3)[: len(self.matrix)]
        return self._replace(matrix=tuple(self.matrix[i].conjugate() for i in order))

    def placed(self, lines: Sequence[int], signs: Sequence[bool] = ()) -> "Step":
        """On these lines, after one more control for each sign."""
        targets, positive, negative, *_ = self.pins.moved(lines[len(signs) :])
        for line, sign in zip(lines, signs, strict=False):
            positive, negative = positive + (line,) * sign, negative + (line,) * (not sign)
        return self._replace(pins=Pins(targets, tuple(sorted(positive)), tuple(sorted(negative))))


def idle(line: int) -> Step:
    """A step that does nothing. It replaces another, so that later steps keep their numbers."""
    return Step(Pins((line,)), (1, 0, 0, 1))


def t_depth(steps: Sequence[Step]) -> int:
    """A T gate is any phase on one qubit by an odd number of eighths of a turn."""
    is_t = cache(lambda m: len(m) == 4 and not m[1] and abs((m[3] / m[0]) ** 4 + 1) < TOLERANCE)
    if not any(step.matrix for step in steps):
        return 0
    return longest_path(
        ((*x.pins.lines, *filter(None, [x.bit])), len(x.pins.lines) == 1 and is_t(x.matrix))
        for x in steps
    )


def raised(steps: list[Step], power: int) -> list[Step]:
    return steps and (steps if power > 0 else [x.inverse() for x in reversed(steps)]) * abs(power)


def _turn(angle: float) -> complex:
    return cmath.exp(1j * angle)


def _u(theta: float, phi: float, lam: float, gamma: float = 0) -> Matrix:
    cos, sin = math.cos(theta / 2), math.sin(theta / 2)
    entries = (cos, -sin * _turn(lam), sin * _turn(phi), cos * _turn(phi + lam))
    return tuple(entry * _turn(gamma) for entry in entries)


_RIGHT = math.pi / 2
_BASES: dict[str, tuple[int, Callable[..., Matrix]]] = {  # the number of angles, and the matrix
    **dict.fromkeys(("u", "U", "u3"), (3, _u)),
    **dict.fromkeys(("p", "phase", "u1"), (1, lambda angle: _u(0, 0, angle))),
    **dict.fromkeys(("sx", "sqrtx"), (0, lambda: _u(_RIGHT, -_RIGHT, _RIGHT, _RIGHT / 2))),
    **dict.fromkeys(("x", "swap"), (0, tuple)),
    "sxdg": (0, lambda: _u(-_RIGHT, -_RIGHT, _RIGHT, -_RIGHT / 2)),
    "u2": (2, lambda phi, lam: _u(_RIGHT, phi, lam)),
    "rx": (1, lambda angle: _u(angle, -_RIGHT, _RIGHT)),
    "ry": (1, lambda angle: _u(angle, 0, 0)),
    "rz": (1, lambda angle: _u(0, 0, angle, -angle / 2)),
    "h": (0, lambda: _u(_RIGHT, 0, math.pi)),
    "y": (0, lambda: (0, -1j, 1j, 0)),
    "z": (0, lambda: Z),
    "s": (0, lambda: (1, 0, 0, 1j)),
    "sdg": (0, lambda: (1, 0, 0, -1j)),
    "t": (0, lambda: _u(0, 0, _RIGHT / 2)),
    "tdg": (0, lambda: _u(0, 0, -_RIGHT / 2)),
    "gphase": (1, lambda angle: (_turn(angle),)),
}
_ALIASES = {
    "CX": "cx",
    "cnot": "cx",
    "ccnot": "ccx",
    "toffoli": "ccx",
    "fredkin": "cswap",
    "mcx_gray": "mcx",
}
_NAME = re.compile(r"(?:(mc)|c([0-9]{1,5})|(c*))(.+)")
# Qiskit writes these two into its other gates without defining them. Digits are controls.
_RELATIVE = {"rccx": "h t 1 tdg 0 t 1 tdg h", "rc3x": "h t 2 tdg h 0 t 1 tdg 0 t 1 tdg h t 2 tdg h"}
_V_GATES = {Kind.V: _BASES["sx"][1](), Kind.V_INVERSE: _BASES["sxdg"][1]()}


def as_gate(step: Step) -> Pins | None:
    """None unless it is classical, or a V gate under one control."""
    if not step.is_unitary:
        return None
    if not step.matrix:
        return step.pins
    if (len(step.pins.lines), len(step.matrix)) != (2, 4):
        return None
    for kind, matrix in _V_GATES.items():
        if all(map(cmath.isclose, step.matrix, matrix)):
            return step.pins._replace(kind=kind)
    return None


def built_in(name: str, angles: Sequence[float], qubits: int) -> list[Step] | None:
    """None if no gate of this name has so many angles and qubits."""
    if (name, len(angles), qubits) in (("id", 0, 1), ("i", 0, 1), ("u0", 1, 1)):
        return []
    if (name, len(angles), qubits) in (("rccx", 0, 3), ("rc3x", 0, 4)):
        return [
            Step(Pins((qubits - 1,), (int(x),)))
            if x.isdigit()
            else Step(Pins((qubits - 1,)), _BASES[x][1]())
            for x in _RELATIVE[name].split()
        ]
    match = _NAME.fullmatch(_ALIASES.get(name, name))
    if not match or match[4] not in _BASES:
        return None
    count, matrix = (4, _u) if name == "cu" else _BASES[match[4]]
    controls = qubits - {"swap": 2, "gphase": 0}.get(match[4], 1)
    named = max(controls, 0) if match[1] else int(match[2] or len(match[3]))
    if (len(angles), controls) != (count, named):
        return None
    return [Step(Pins(tuple(range(controls, qubits)), tuple(range(controls))), matrix(*angles))]

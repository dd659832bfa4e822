"""`.qc` circuits, as QCViewer, T-par, Feynman and PyZX use them: a `.tfc` with other gate names.

Toffoli gates may be spelled with H, Z and T gates.

Those tools take every line that is no input as 0. So a constant 1 is written as an opening X gate,
and a comment lets revtool put it back. Feynman takes only letters and digits in a name, and
comments only before the header.
"""

import json
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from lark import Token

from revtool.formats import marks, ports, tfc
from revtool.formats.gates import Operands, operands_of, read_gate
from revtool.formats.spelled.decoding import NOT_CLASSICAL, NotClassicalError, decoded
from revtool.formats.spelled.steps import Step, Z, built_in, t_depth
from revtool.formats.syntax import Warn, line_of, shown
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError
from revtool.model.labels import without_repeats
from revtool.model.line import unnamed_lines
from revtool.model.pins import Pins, pins_of, rows_of

# A bare T or P is a phase here, though a .tfc has a Toffoli and a Peres gate of those names.
_GATES = {
    **dict.fromkeys(("tof", "toffoli", "x", "not", "cnot"), "t"),
    **dict.fromkeys(("swap", "fredkin", "f"), "f"),
    **{"cx": "t2", "ccx": "t3", "ccnot": "t3", "cswap": "f3"},
}
# These have the names of OpenQASM on the right. Any lines before the last are controls.
_QUANTUM = {
    **{name: name for name in ("h", "y", "s", "t")},
    **dict.fromkeys(("z", "zd", "z*", "cz", "ccz"), "z"),
    **dict.fromkeys(("s*", "sd", "p*", "pd"), "sdg"),
    **{"p": "s", "t*": "tdg", "td": "tdg"},
}
_ADVICE = "use tof, cnot, X and swap, or spell them with H, Z, T and P"
_SIZED = re.compile(r"[tf][0-9]+", re.IGNORECASE)
_OWN_GATE = re.compile(
    rf"^[ \t]*({'|'.join(_GATES.keys() - {'f'})}|[hyzs]|[tpsz][*d]|c+z|r[xyz]\S*)[ \t]",
    re.MULTILINE | re.IGNORECASE,
)
_PHASE = re.compile(r"^[ \t]*[TP][ \t]+[^\s,#]+[ \t]*(#|$)", re.MULTILINE)
_SUBCIRCUIT = re.compile(r"^[ \t]*begin[ \t]+([^\s#(]+)", re.MULTILINE | re.IGNORECASE)
_ONES = "#revtool starts at 1:"
_NAMES = "#revtool lines:"


def has_own_gates(text: str, suffix: str) -> bool:
    """Whether a file that lists its lines with `.v` has a gate that only a `.qc` could."""
    return bool(_OWN_GATE.search(text) or (suffix != "tfc" and _PHASE.search(text)))


def read(text: str, warn: Warn) -> Circuit:
    if found := _SUBCIRCUIT.search(text):
        cause = (
            f"the subcircuit {shown(found[1])} is not supported; write its gates where it is used"
        )
        raise InputError(cause, text.count("\n", 0, found.start()) + 1)
    steps: list[Step] = []
    circuit = tfc.read_dialect(text, warn, partial(_gates, steps), expects_constants=False)
    ones = re.search(rf"^{_ONES} (.*)", text, re.MULTILINE)
    circuit = _with_ones(circuit, ones[1].split()) if ones else circuit
    circuit = marks.read_roles(_with_names(circuit, text, warn), text)
    return circuit.with_spelled_t_depth(t_depth(steps))


def write(circuit: Circuit) -> str:
    """The gates must be Toffoli gates with positive controls."""
    names, own = _plain_names(circuit), [line.name for line in circuit.lines]
    ones = [i for i, line in enumerate(circuit.lines) if line.constant]
    nots = (_row(Pins((i,)), names) for i in ones)
    rows = rows_of(circuit.gates, lambda gate: _row(gate, names))
    head = [
        *tfc.write_carried(circuit, names, ports.implied_labels(names, tfc.kept_lines(circuit))),
        *[" ".join([_ONES, *(names[i] for i in ones)])] * bool(ones),
        *[f"{_NAMES} {json.dumps(own)}"] * (names != own),
    ]
    ends = tfc.write_ports(circuit, names, " ")
    return "\n".join([*head, *ends, "BEGIN", *nots, *rows, "END", ""])


def _plain_names(circuit: Circuit) -> list[str]:
    """Of letters and digits alone. PyZX finds BEGIN and END anywhere, so those go in lower case."""
    own = [line.name for line in circuit.lines]
    letters = (re.sub("[^A-Za-z0-9]", "", name) or "x" for name in own)
    plain = [re.sub("BEGIN|END", lambda found: found[0].lower(), name) for name in letters]
    return without_repeats(plain, own, "x")


def _with_names(circuit: Circuit, text: str, warn: Warn) -> Circuit:
    """With the names that its lines had before they were made plain."""
    if not (found := re.search(rf"^{_NAMES} (.*)", text, re.MULTILINE)):
        return circuit
    with suppress(ValueError, TypeError, RecursionError):
        pairs = zip(circuit.lines, json.loads(found[1]), strict=True)
        named = replace(circuit, lines=tuple(line._replace(name=name) for line, name in pairs))
        if _plain_names(named) == [line.name for line in circuit.lines]:
            return named
    line = text.count("\n", 0, found.start()) + 1
    warn("these names are ignored, since they no longer fit .v", line)
    return circuit


def _gates(steps: list[Step], rows: Sequence[Token], names: Sequence[str]) -> list[Pins]:
    """The steps that they are found in are added to `steps`."""
    operands = operands_of(names, tfc.NEGATED)
    steps += (_step(row, operands) for row in rows)
    try:
        return decoded(steps, unnamed_lines(len(names)), len(rows))
    except NotClassicalError as error:
        name = shown(tfc.words_of(rows[error.at])[0])
        raise InputError(
            f"the gate {name} {NOT_CLASSICAL}; {_ADVICE}", line_of(rows[error.at])
        ) from None


def _step(row: Token, operands: Operands) -> Step:
    (name, *words), at = tfc.words_of(row), line_of(row)
    if _SIZED.fullmatch(name) or name.lower() in _GATES:
        return Step(read_gate(_GATES.get(name.lower(), name), words, operands, at))
    if name.lower() not in _QUANTUM:
        raise InputError(f"the gate {shown(name)} is not classical, or not known; {_ADVICE}", at)
    [step] = built_in(_QUANTUM[name.lower()], (), 1) or []
    # All the lines of a Z gate are alike, and some benchmarks name one of them twice.
    lines = list(dict.fromkeys(words)) if step.matrix == Z else words
    return step._replace(pins=read_gate("t", lines, operands, at))


def _row(gate: Pins, names: Sequence[str]) -> str:
    return " ".join(["tof" if gate.positive else "X", *(names[i] for i in gate.lines)])


def _with_ones(circuit: Circuit, names: Sequence[str]) -> Circuit:
    """If the file was edited and the comment no longer fits, its gates say all there is to say."""
    wanted = set(names)
    ones = [i for i, line in enumerate(circuit.lines) if line.name in wanted and line.constant == 0]
    if list(pins_of(circuit.gates[: len(ones)])) != [Pins((i,)) for i in ones]:
        return circuit
    lines = list(circuit.lines)
    for i in ones:
        lines[i] = lines[i]._replace(
            constant=1, input="1" if lines[i].input == "0" else lines[i].input
        )
    return replace(circuit, lines=tuple(lines), gates=circuit.gates[len(ones) :])

"""The figures that runs can be compared by, and the names that papers give them."""

import re

from revtool.bench.results import BEFORE, Result
from revtool.formats.syntax import shown
from revtool.model.errors import InputError

# Each figure's title, and its other names in lower case and without punctuation.
_FIGURES = {
    "lines": ("Lines", "line l width wires bits variables vars numvars qubit"),
    "gates": ("Gates", "gate gc gatecount gatecost size length mct"),
    "quantum_cost": ("Quantum cost", "qc qcost qcosts quantumcosts ncvcost"),
    "toffolis": ("Toffolis", "toffoli toffolicount toffoligates tof ccx and ands andcount"),
    "t_gates": ("T gates", "tcount tgate"),
    "cnots": ("CNOTs", "cnot cnotcount cnotgates cx xor xors"),
    "depth": ("Depth", "levels"),
    "toffoli_depth": ("Toffoli depth", "anddepth tofdepth multiplicativedepth"),
    "t_depth": ("T-depth", ""),
    "qubits": ("Qubits", ""),
    "constants": ("Constants", "constant const ci constantinputs ancilla ancillae ancillas anc"),
    "garbage": ("Garbage", "go garbages garbageoutputs garbagebits garbagelines"),
    "transistor_cost": ("Transistor cost", "trc transistor transistors transistorcosts"),
    "seconds": ("Seconds", "s sec time times timesec runtime runtimes cpu cputime cputimes ts"),
}
TITLES = {name: title for name, (title, _) in _FIGURES.items()}
TITLES |= {name: f"{TITLES[name.removesuffix('_before')]} before" for name in BEFORE}
# These say what a circuit is like, so they go with the circuit that is best in another figure.
DESCRIPTIVE = ("lines", "qubits", "constants", "garbage", "seconds", *BEFORE)


def plain(heading: str) -> str:
    """Without case and punctuation, and without an opening such as "number of"."""
    words = re.sub(r"^\W*(number of|no\.? of|no\.|num\b\.?|total\b)", "", heading.lower())
    return re.sub(r"[\W_]", "", words)


_BY_NAME = {word: name for name, (_, words) in _FIGURES.items() for word in words.split()}
_BY_NAME |= {plain(name): name for name in TITLES}


def named(heading: str) -> str | None:
    return _BY_NAME.get(plain(heading))


def listed(text: str | None, flag: str) -> list[str]:
    """The figures that an option lists. `cost` is quantum cost, as the tables have it."""
    found = []
    for word in text.split(",") if text is not None else ():
        if not (name := "quantum_cost" if plain(word) == "cost" else named(word)):
            raise InputError(f"{flag} has no figure {shown(word)}; use {', '.join(TITLES)}")
        found.append(name)
    return found


def value(result: Result, name: str) -> float | None:
    """None if it was not recorded. A line is a qubit, where only one of the two is given."""
    if name == "seconds":
        seconds = result.seconds.replace(",", ".")
        return float(seconds) if re.fullmatch(r"[0-9]{1,18}(\.[0-9]*)?", seconds) else None
    figure: int | None = getattr(result, name)
    return result.lines if figure is None and name == "qubits" else figure

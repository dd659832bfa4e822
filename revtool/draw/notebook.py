"""Let a notebook show a circuit. The model cannot import drawing, so the method is added here."""

from revtool.draw.diagram import diagram_of
from revtool.draw.svg import as_svg
from revtool.model.circuit import Circuit

_MOST_GATES, _MOST_LINES = 300, 100  # a larger picture is unreadable, and bloats the notebook


def _picture(circuit: Circuit) -> str | None:
    fits = len(circuit.lines) <= _MOST_LINES and len(circuit.gates) <= _MOST_GATES
    return as_svg(diagram_of(circuit)) if fits else None


def show_circuits() -> None:
    Circuit._repr_svg_ = _picture  # type: ignore[attr-defined]

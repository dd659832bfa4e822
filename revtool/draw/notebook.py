"""The circuit that the API hands out: the model's, which a notebook can also show."""

from revtool.draw.diagram import diagram_of
from revtool.draw.svg import as_svg
from revtool.model import circuit as model
from revtool.model.quantum import CliffordT

_MOST_GATES, _MOST_LINES = 300, 100  # a larger picture is unreadable, and bloats the notebook


class Circuit(model.Circuit):
    """Gates in order of application, on named lines. Line 0 is the most significant bit."""

    _spelled: CliffordT | None = None  # what is written for it, if it was made for Clifford+T

    def _repr_svg_(self) -> str | None:
        fits = len(self.lines) <= _MOST_LINES and len(self.gates) <= _MOST_GATES
        return as_svg(diagram_of(self)) if fits else None


def showable(item: model.Circuit | CliffordT) -> Circuit:
    """It was checked when it was made, so its gates are not gone through again."""
    shown = Circuit.__new__(Circuit)
    vars(shown).update(
        vars(item.source) | {"_spelled": item} if isinstance(item, CliffordT) else vars(item)
    )
    return shown


def as_made(circuit: model.Circuit) -> model.Circuit | CliffordT:
    return vars(circuit).get("_spelled") or circuit

"""Synthesize, shrink and verify reversible logic circuits.

    revtool.write(revtool.synthesize(revtool.read("adder.pla")), "adder.real")

Only the names in `__all__` are public. The subpackages are private, and may change.
"""

from revtool._api.building import embed, optimize, synthesize
from revtool._api.files import dumps, expression, from_qiskit, read, to_qiskit, write
from revtool._api.studying import dependency_graph, stats, verify
from revtool.draw import notebook as _notebook
from revtool.model.circuit import Circuit
from revtool.model.errors import (
    InputError,
    InputWarning,
    LimitError,
    RevtoolError,
    VerificationError,
)
from revtool.model.function import Function
from revtool.model.gate import Gate
from revtool.model.line import Line
from revtool.model.signature import Array, Int, UInt
from revtool.model.verdict import Verdict

_notebook.show_circuits()

__version__ = "0.1.0"
__all__ = [
    "Array",
    "Circuit",
    "Function",
    "Gate",
    "InputError",
    "InputWarning",
    "Int",
    "LimitError",
    "Line",
    "RevtoolError",
    "UInt",
    "Verdict",
    "VerificationError",
    "dependency_graph",
    "dumps",
    "embed",
    "expression",
    "from_qiskit",
    "optimize",
    "read",
    "stats",
    "synthesize",
    "to_qiskit",
    "verify",
    "write",
]

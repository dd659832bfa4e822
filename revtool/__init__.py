"""Synthesize, shrink and verify reversible logic circuits.

    revtool.write(revtool.synthesize(revtool.read("adder.pla")), "adder.real")

Only the names in `__all__` are public. The subpackages are private, and may change.
"""

from importlib import import_module as _import_module

# Python binds a subpackage's name here when it first loads. These two share their names with
# functions, so they load before the functions take the names.
_import_module("revtool.embed")
_import_module("revtool.optimize")

from revtool._api import embed, optimize, read, synthesize, verify, write  # noqa: E402
from revtool.analysis.verdict import Verdict  # noqa: E402
from revtool.model.circuit import Circuit, Line  # noqa: E402
from revtool.model.errors import (  # noqa: E402
    InputError,
    InputWarning,
    LimitError,
    RevtoolError,
    VerificationError,
)
from revtool.model.function import Function  # noqa: E402
from revtool.model.gate import Gate  # noqa: E402

__version__ = "0.1.0"
__all__ = [
    "Circuit",
    "Function",
    "Gate",
    "InputError",
    "InputWarning",
    "LimitError",
    "Line",
    "RevtoolError",
    "Verdict",
    "VerificationError",
    "embed",
    "optimize",
    "read",
    "synthesize",
    "verify",
    "write",
]

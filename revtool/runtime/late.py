"""The libraries that are slow to import. Each loads when its name here is first used.

So `late.networkx.DiGraph()` inside a function costs nothing until that function runs, and the
modules of revtool can import one another freely.
"""

import threading
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

# Threads that import parts of one package at the same time can each get half of it.
LOCK = threading.RLock()
_MODULES = {
    "csgraph": "scipy.sparse.csgraph",
    "distributed": "distributed",
    "filelock": "filelock",
    "llvm": "llvmlite.binding",
    "metadata": "importlib.metadata",
    "networkx": "networkx",
    "numpy": "numpy",  # for the layers that the quick commands use
    "oxidd": "oxidd",
    "qiskit_circuits": "qiskit.circuit",
    "qiskit_gates": "qiskit.circuit.library",
    "rich_console": "rich.console",
    "rich_progress": "rich.progress",
    "sat_counting": "pysat.card",
    "sat_solvers": "pysat.solvers",
    "scipy_optimize": "scipy.optimize",
    "sparse": "scipy.sparse",
}

if TYPE_CHECKING:
    from importlib import metadata

    import distributed
    import filelock
    import networkx
    import numpy
    import oxidd
    from llvmlite import binding as llvm
    from pysat import card as sat_counting
    from pysat import solvers as sat_solvers
    from qiskit import circuit as qiskit_circuits
    from qiskit.circuit import library as qiskit_gates
    from rich import console as rich_console
    from rich import progress as rich_progress
    from scipy import optimize as scipy_optimize
    from scipy import sparse
    from scipy.sparse import csgraph
else:

    def __getattr__(name: str) -> ModuleType:
        if name not in _MODULES:
            raise AttributeError(f"{name} is not among the libraries that load late")
        with LOCK:
            module = globals()[name] = import_module(_MODULES[name])
        return module

"""The objectives. Importing one here registers it."""

# ruff: noqa: F401, I001
from revtool.model.target import CostModel

from revtool.analysis.objectives.gates import GATES
from revtool.analysis.objectives.quantum_cost import QUANTUM_COST
from revtool.analysis.objectives.toffolis import TOFFOLI
from revtool.analysis.objectives.t_count import T_COUNT
from revtool.analysis.objectives.depths import DEPTH, TOFFOLI_DEPTH, T_DEPTH

OBJECTIVES = {each.name: each for each in [*globals().values()] if isinstance(each, CostModel)}

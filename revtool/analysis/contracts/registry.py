"""The contracts. Importing one here registers it."""

# ruff: noqa: F401, I001
from revtool.model.spec import Contract

from revtool.analysis.contracts.embed import EMBED
from revtool.analysis.contracts.oracle import ORACLE
from revtool.analysis.contracts.clean import CLEAN
from revtool.analysis.contracts.phase import PHASE

CONTRACTS = {each.name: each for each in [*globals().values()] if isinstance(each, Contract)}

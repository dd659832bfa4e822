"""From a user's flags or keywords to one contract."""

from revtool.analysis.contracts.registry import CONTRACTS
from revtool.model import values
from revtool.model.circuit import CLEAN_NAME, EMBED_NAME, ORACLE_NAME, PHASE_NAME
from revtool.model.errors import InputError


def take_contract(given: dict[str, object], in_synthesis: bool = False) -> str:
    """The contract that these options name, or whose flag they set. Both are taken out of them."""
    names = [x for x in CONTRACTS if values.flag(given.pop(x.replace("-", "_"), None), x)]
    if (named := given.pop("contract", None)) is not None and named not in names:
        names.append(values.one_of(CONTRACTS, "contract", named))
    if in_synthesis and CLEAN_NAME in names and {ORACLE_NAME, PHASE_NAME} & set(names):
        names.remove(CLEAN_NAME)  # An oracle's work lines are clean too.
    if len(names) > 1:
        raise InputError(f"a circuit has one contract; give --{names[0]} or --{names[1]}")
    return names[0] if names else EMBED_NAME

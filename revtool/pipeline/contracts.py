"""From a user's flags or keywords to one contract."""

from revtool.analysis.contracts.registry import CONTRACTS
from revtool.model import values
from revtool.model.circuit import CLEAN_NAME, EMBED_NAME, ORACLE_NAME
from revtool.model.errors import InputError


def named_contracts(contract: object = None, **flags: object) -> list[str]:
    """The one that is named, and those whose flags are set."""
    names = [name for name, value in flags.items() if values.flag(value, name)]
    names += [] if contract is None else [values.one_of(CONTRACTS, "contract", contract)]
    return list(dict.fromkeys(names))


def one_contract(names: list[str]) -> str:
    if len(names) > 1:
        raise InputError(f"a circuit has one contract; give --{names[0]} or --{names[1]}")
    return names[0] if names else EMBED_NAME


def contract_to_make(names: list[str]) -> str:
    """An oracle's work lines are clean too, so synthesis takes the two together."""
    return one_contract([x for x in names if not (x == CLEAN_NAME and ORACLE_NAME in names)])

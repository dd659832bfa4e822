"""From a user's flags or keywords to one contract, and the check under it."""

from revtool.analysis.contracts.positions import as_declared, by_registers, wanted_of
from revtool.analysis.contracts.registry import CONTRACTS
from revtool.analysis.controls import controlled
from revtool.model import limits, values
from revtool.model.circuit import CLEAN_NAME, EMBED_NAME, ORACLE_NAME, PHASE_NAME, Circuit
from revtool.model.errors import InputError
from revtool.model.function import Function
from revtool.model.phase import as_classical
from revtool.model.verdict import Verdict


def take_contract(given: dict[str, object], in_synthesis: bool = False) -> str:
    """The contract that these options name, or whose flag they set. Both are taken out of them."""
    names = [x for x in CONTRACTS if values.flag(given.pop(x.replace("-", "_"), None), x)]
    if (named := given.pop("contract", None)) is not None and named not in names:
        names.append(values.one_of(CONTRACTS, "contract", named))
    if in_synthesis and CLEAN_NAME in names and {ORACLE_NAME, PHASE_NAME} & set(names):
        names.remove(CLEAN_NAME)  # An oracle's work lines are clean too.
    if len(names) > 1:
        raise InputError(f"a circuit has one contract; give --{names[0]} or --{names[1]}")
    name = names[0] if names else EMBED_NAME
    # A circuit with garbage cannot be controlled, so only a permutation is left.
    return CLEAN_NAME if name == EMBED_NAME and checked_controls(given.get("controls")) else name


def checked_controls(given: object) -> int | None:
    count = 0 if given is None else values.integer(given, "controls")
    if not 0 <= count <= limits.CONTROLS:
        raise InputError(f"controls cannot be {count}; give 0 to {limits.CONTROLS}")
    return count or None


def under_controls(function: Function, contract: str, controls: int | None) -> Function:
    in_place = CONTRACTS[contract].needs_permutation
    return controlled(function, controls, in_place) if controls else function


def verified(
    circuit: Circuit,
    reference: Circuit | Function,
    contract: str,
    controls: int | None,
    any_order: bool,
) -> Verdict:
    if controls and isinstance(reference, Circuit):
        reference = _function_of(reference)
    if isinstance(reference, Function):
        reference = under_controls(reference, contract, controls)
        circuit = by_registers(circuit, reference) if reference.program else circuit
    return CONTRACTS[contract].verify(circuit, reference, any_order)


def _function_of(circuit: Circuit) -> Function:
    """An oracle stands for what it adds, and not for the inputs that it keeps."""
    ports = as_declared(as_classical(circuit))
    wanted = wanted_of(ports)
    return Function(wanted.inputs, wanted.outputs, ports.xag)

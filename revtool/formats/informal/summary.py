"""How a list or a table was read, in words."""

from collections.abc import Iterable, Sequence

from revtool.formats.syntax import counted
from revtool.model.function import Function
from revtool.model.hints import BitOrder

_NAMED = 8  # columns on each side, which keeps the summary to a line or two


def described(
    function: Function,
    kind: str,
    remarks: Iterable[str],
    bit_order: BitOrder | None,
    with_names: bool = False,
) -> str:
    """`bit_order` is None if no integer was read."""
    sides = (
        counted(len(names), noun) + f" ({_some(names)})" * with_names
        for names, noun in ((function.inputs, "input"), (function.outputs, "output"))
    )
    end = "least" if bit_order is BitOrder.LSB else "most"
    order = f"the {end} significant bit comes first" if bit_order else ""
    return "; ".join(filter(None, [f"{kind}: {', '.join(sides)}", *remarks, order]))


def _some(names: Sequence[str]) -> str:
    return ", ".join(names if len(names) <= _NAMED else (names[0], "...", names[-1]))

"""What the `.i`, `.o`, `.ol` and `.c` of a `.tfc` or `.qc` file say about its lines.

`.i` and `.o` should pick lines from `.v`. Some writers put the function's own names there instead,
and those become the lines' labels.
"""

import re
from collections.abc import Mapping, Sequence
from functools import reduce
from operator import or_

from revtool.formats.syntax import Directive, Warn, find_lines, require_distinct, shown
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError
from revtool.model.gate import Gate
from revtool.model.line import GARBAGE_LABEL, Line

Labels = dict[int, str]  # by line, in the order of the function's columns


def circuit(
    names: Sequence[str],
    found: Mapping[str, Directive],
    gates: Sequence[Gate],
    warn: Warn,
    expects_constants: bool,
) -> Circuit:
    """Without `.c`, the lines that `.i` leaves out start at 0. A `.qc` means just that."""
    positions = {name: i for i, name in enumerate(names)}
    starts = _labels(found.get(".i"), positions, None, warn)
    ends = _labels(found.get(".o"), positions, gates, warn)
    digits = {"0", "1"} - set(names)
    stated = {i: int(word) for i, word in starts.items() if word in digits}
    inputs = tuple(i for i in starts if i not in stated)
    others = sorted(set(positions.values()) - set(inputs))
    if expects_constants and ".c" not in found and (count := len(others) - len(stated)):
        warn(
            f"there is no .c, so the lines that .i leaves out ({count}) start at 0",
            found[".i"].line,
        )
    constants = dict(zip(others, _constants(found.get(".c"), others, stated, warn), strict=True))
    if all(word in positions for word in ends.values()):
        ends = dict(zip(ends, implied_labels(names, list(ends)), strict=True))
    elif list(ends.values()).count(GARBAGE_LABEL) > 1:  # one alone may be a real name
        ends = {i: word for i, word in ends.items() if word != GARBAGE_LABEL}
    if labels := found.get(".ol"):
        if len(labels.words) != len(ends):
            raise InputError(
                f".ol has {len(labels.words)} labels for {len(ends)} outputs; give one for each",
                labels.line,
            )
        ends = dict(zip(ends, labels.words, strict=True))
    lines = tuple(
        Line(
            name,
            str(constants[i]) if i in constants else starts[i],
            ends.get(i, GARBAGE_LABEL),
            constants.get(i),
            i not in ends,
        )
        for i, name in enumerate(names)
    )
    labelled = not found.keys().isdisjoint((".i", ".o", ".ol"))
    return Circuit(lines, gates, (), inputs, tuple(ends), labelled)


def implied_labels(names: Sequence[str], ends: Sequence[int]) -> list[str]:
    """Numbered labels keep the order of `.o` known in formats that have no such list."""
    in_order = list(ends) == sorted(ends)
    return [names[line] if in_order else f"f{j}" for j, line in enumerate(ends)]


def _labels(
    directive: Directive | None,
    positions: Mapping[str, int],
    writers: Sequence[Gate] | None,
    warn: Warn,
) -> Labels:
    """The word for each line that the list picks. Outputs come with the gates that write them."""
    if directive is None:
        return dict(enumerate(positions))
    words = directive.words
    strangers = [word for word in words if word not in positions]
    if not strangers or len(words) > len(positions):
        return dict(zip(find_lines(words, positions, directive), words, strict=True))
    opening = f"{directive.name} has {shown(strangers[0])}, which is no line"
    if len(words) == len(positions):
        if any(positions.get(word, i) != i for i, word in enumerate(words)):
            warn(f"{opening}, so its words label the lines in the order of .v", directive.line)
        return dict(enumerate(words))

    require_distinct(words, directive)
    left = [positions[name] for name in positions.keys() - set(words)]
    if writers is None:
        left = sorted(left)[: len(strangers)]
    else:
        written = reduce(or_, (gate.targets | gate.middle for gate in writers), 0)
        left = sorted(i for i in left if written >> i & 1)
    if len(left) != len(strangers):
        raise InputError(f"{opening}; name the lines there, and label them in .ol", directive.line)
    warn(f"{opening}; it is taken as the name of {shown(list(positions)[left[0]])}", directive.line)
    guessed = {**dict(zip(strangers, left, strict=True)), **positions}
    return {guessed[word]: word for word in words}


def _constants(
    directive: Directive | None, lines: Sequence[int], stated: Mapping[int, int], warn: Warn
) -> list[int]:
    if directive is None:
        return [stated.get(i, 0) for i in lines]
    words = directive.words
    if len(words) != len(lines):
        raise InputError(
            f".i leaves {len(lines)} lines constant but .c has {len(words)} values; "
            "give one for each",
            directive.line,
        )
    if odd := [word for word in words if word not in ("0", "1")]:
        # Some published files have 02, 03, ...: a zero with an index left behind.
        if stray := [word for word in odd if not re.fullmatch("0[0-9]+", word) or word == "01"]:
            raise InputError(f".c has {shown(stray[0])}; use 0 or 1", directive.line)
        warn(f".c has {shown(odd[0])}, which is read as 0", directive.line)
    values = [int(word[0]) for word in words]
    if any(stated.get(i, value) != value for i, value in zip(lines, values, strict=True)):
        raise InputError(".c contradicts the constants in .i; mend one of them", directive.line)
    return values

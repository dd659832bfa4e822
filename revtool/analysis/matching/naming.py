"""Find a reference's names among the labels of a circuit's lines.

Every label that matches is used: exactly if it can be, and otherwise whatever its case. Position
decides only among the names and the lines that are left, so it never contradicts a label.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from string import ascii_lowercase

Labels = Mapping[int, str]  # by line, in the order of the function's columns


def by_label(names: Sequence[str], labels: Labels) -> dict[int, int]:
    """The line for each column whose name is a label."""
    if _are_lettered(names, labels):
        return {}
    labels, lines = _renumbered(names, labels), list(labels)
    found: dict[int, int] = {}
    for spelling in (str, str.casefold):
        taken = set(found.values())
        offered = _grouped(((i, labels[i]) for i in lines if i not in taken), spelling)
        wanted = _grouped((each for each in enumerate(names) if each[0] not in found), spelling)
        for name, columns in wanted.items():
            found |= _among_namesakes(columns, offered[name], lines)
    return found


def among_the_rest(
    names: Sequence[str], found: Mapping[int, int], labels: Labels
) -> dict[int, int]:
    """The same, for the columns not yet found and some other lines."""
    missing = [column for column in range(len(names)) if column not in found]
    named = by_label([names[column] for column in missing], labels)
    return {missing[k]: line for k, line in named.items()}


def by_position(found: Mapping[int, int], columns: int, lines: Iterable[int]) -> dict[int, int]:
    """The same pairs, and as many more as there are columns and lines left, taken in order."""
    taken = set(found.values())
    waiting = (column for column in range(columns) if column not in found)
    return {**found, **dict(zip(waiting, (i for i in lines if i not in taken), strict=False))}


def rule(labelled: int, columns: int) -> str:
    """How the columns were matched, in words."""
    return "label" if labelled == columns else "label and position" if labelled else "position"


def _grouped(
    items: Iterable[tuple[int, str]], spelling: Callable[[str], str]
) -> defaultdict[str, list[int]]:
    groups = defaultdict(list)
    for number, text in items:
        groups[spelling(text)].append(number)
    return groups


def _among_namesakes(columns: list[int], offered: list[int], lines: list[int]) -> dict[int, int]:
    """Where one side repeats a name more often than the other, position picks among them."""
    found = {}
    if len(columns) != len(offered):
        namesakes = set(offered)
        found = {j: lines[j] for j in columns if j < len(lines) and lines[j] in namesakes}
    taken = set(found.values())
    left = (j for j in columns if j not in found), (i for i in offered if i not in taken)
    return found | dict(zip(*left, strict=False))


def _are_lettered(names: Sequence[str], labels: Labels) -> bool:
    """Whether both sides only count through the alphabet, from different letters.

    RevLib's 4mod7 has the inputs `a b c d`, and its circuits take them on the lines `b c d e`.
    """
    return (
        len(names) == len(labels)
        and set(names) != set(labels.values())
        and f" {' '.join(names)} " in f" {' '.join(ascii_lowercase)} "
        and all(label == ascii_lowercase[line : line + 1] for line, label in labels.items())
    )


def _renumbered(names: Sequence[str], labels: Labels) -> Labels:
    """Unnamed columns count from x0 or f0. Against x1 to xn, the shared names are an accident."""
    folded = [name.casefold() for name in names], [label.casefold() for label in labels.values()]
    for prefix in "xf":
        counted = [f"{prefix}{k}" for k in range(len(names) + 1)]
        for theirs, ours in ((counted[:-1], counted[1:]), (counted[1:], counted[:-1])):
            if (sorted(theirs), sorted(ours)) == tuple(map(sorted, folded)):
                shifted = dict(zip(ours, theirs, strict=True))
                return {line: shifted[label.casefold()] for line, label in labels.items()}
    return labels

"""A gate of k controls in 8k - 8 T gates, on half as many borrowed lines as Toffoli gates need.

As in the ladder of Toffoli gates, each rung adds the change of the borrowed line below it to its
own. But here a rung takes in two controls, and is right only up to a phase, which the second half
of the circuit takes back (Maslov, "Advantages of using relative-phase Toffoli gates with an
application to multiple control Toffoli optimization", 2016). Such a rung is no sequence of
classical gates, so the ladder is written and read as a whole.

Cost: 8k - 8 T gates, and about as many CNOTs.
"""

from functools import cache

from revtool.model.quantum import Operation

# With more, over 12 lines would stand between Hadamard gates, which a sparse simulator cannot bear.
CONTROLS = range(4, 25)


def borrowed_lines(controls: int) -> int:
    return (controls - 1) // 2


def controls_among(lines: int) -> int:
    """Of the ladder that has so many lines in all."""
    return next(k for k in CONTROLS if k + 1 + borrowed_lines(k) == lines)


@cache
def ladder(controls: int) -> tuple[Operation, ...]:
    """On the controls, then the target, and then the borrowed lines."""
    target, top = controls, controls + 1
    rungs = _rungs(list(range(1, controls)), top)
    undone = [x._replace(name={"t": "tdg", "tdg": "t"}.get(x.name, x.name)) for x in rungs[::-1]]
    turn, half = Operation("h", (target,)), _half(top, 0, target)
    # These take back the phase that the two halves leave on the top line and the first control.
    t, tdg = Operation("t", (top,)), Operation("tdg", (top,))
    first, second = [tdg, *_around(0, top, [t])], [t, *_around(0, top, [tdg])]
    return *rungs, turn, *half, *first, *undone, *half, *second, turn


def _rungs(controls: list[int], line: int) -> list[Operation]:
    """These add the product to the line, up to a phase, and spoil the later borrowed lines."""
    turn = [Operation("h", (line,))]
    if len(controls) > 2:
        first, *controls = controls
        turn = [*turn, *_between_t_gates(first, line), *turn]
    if len(controls) == 2:
        a, b = controls
        middle = [*_half(a, b, line), *_between_t_gates(b, line)]
    else:
        half = _half(line + 1, controls[0], line)
        middle = [*half, *_rungs(controls[1:], line + 1), *half]
    return [*turn, *middle, *turn]


def _half(a: int, b: int, line: int) -> list[Operation]:
    """Two of these leave a Z on the line just if b is 1 and a has changed between them."""
    return _around(a, line, _between_t_gates(b, line))


def _between_t_gates(control: int, line: int) -> list[Operation]:
    """A CNOT between a T gate and its inverse."""
    return [Operation("t", (line,)), Operation("cx", (control, line)), Operation("tdg", (line,))]


def _around(control: int, line: int, gates: list[Operation]) -> list[Operation]:
    return [cnot := Operation("cx", (control, line)), *gates, cnot]

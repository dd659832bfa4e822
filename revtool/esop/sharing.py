"""One gate for each cube, with CNOT gates that hand it on to its other outputs.

The circuit is built from its end. Each cube still to be placed has a vector: the lines that it
must be added to at that point. A CNOT between two output lines changes every vector, and a cube
takes one gate when its vector has one line. So the next cube is the one with the shortest vector
and, for positive controls, the fewest NOT gates; the CNOTs that shorten it are those that help the
other vectors most. Lines that start at 0 need no CNOT undone.

Cost: cubes^2 x outputs, in array operations.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from revtool.model.bits import members, ones
from revtool.model.cover import Cube
from revtool.model.gate import Gate, moved

Matrix = NDArray[np.int8]
_CHUNK = 4096  # cubes looked at together
_MOST_OUTPUTS, _GROUP = 1024, 128  # a cube can take outputs^3 steps, so more are shared in groups


def separate(terms: Sequence[Cube], inputs: Sequence[int], outputs: Sequence[int]) -> list[Gate]:
    """A gate for each cube and output. `inputs` and `outputs` give the lines."""
    return [
        product._replace(targets=1 << outputs[j])
        for term in terms
        for product in [_product(term, inputs)]
        for j in members(term.outputs)
    ]


def shared(
    terms: Sequence[Cube],
    inputs: Sequence[int],
    outputs: Sequence[int],
    count_nots: bool,
    clean: bool,
) -> list[Gate]:
    """The gates for output lines that are `clean`, or else may hold anything."""
    if len(outputs) > _MOST_OUTPUTS:
        groups = (
            shared(_part(terms, first), inputs, outputs[first : first + _GROUP], count_nots, clean)
            for first in range(0, len(outputs), _GROUP)
        )
        return [gate for gates in groups for gate in gates]
    backwards: list[Gate] = []
    undo = np.eye(len(outputs), dtype=np.int8)  # what the CNOTs so far do to each single line

    def cnot(control: int, target: int, *matrices: Matrix) -> None:
        backwards.append(Gate(1 << outputs[target], 1 << outputs[control]))
        for matrix in matrices:
            matrix[:, target] ^= matrix[:, control]

    for start in range(0, len(terms), _CHUNK):
        chunk = terms[start : start + _CHUNK]
        wanted = _matrix([term.outputs for term in chunk], len(outputs))
        vectors = np.asfortranarray((wanted.astype(np.int64) @ undo % 2).astype(np.int8))
        signs = _matrix([term.positive for term in chunk], len(inputs))
        signs -= _matrix([term.negative for term in chunk], len(inputs))
        polarity = np.ones(len(inputs), np.int8)
        nots = (signs < 0).sum(axis=1) * count_nots
        lengths = vectors.sum(axis=1, dtype=np.int64)
        for _ in chunk:
            chosen = int(np.argmin(np.where(lengths > 0, lengths + nots, 1 << 30)))
            while len(lines := np.flatnonzero(vectors[chosen])) > 1:
                control, target = lines[_best_pair(vectors[:, lines], lengths)]
                lengths += vectors[:, control] * (1 - 2 * vectors[:, target])
                cnot(control, target, vectors, undo)
            target_mask = 1 << outputs[lines[0]]
            backwards.append(_product(chunk[chosen], inputs)._replace(targets=target_mask))
            vectors[chosen] = lengths[chosen] = 0
            for line in np.flatnonzero(signs[chosen] * polarity < 0).tolist() if count_nots else ():
                nots += signs[:, line] * polarity[line]
                polarity[line] *= -1

    for line in range(0 if clean else len(outputs)):  # Gaussian elimination
        if not undo[line, line]:
            cnot(line + int(np.argmax(undo[line, line:])), line, undo)
        for other in np.flatnonzero(undo[line]).tolist():
            if other != line:
                cnot(line, other, undo)
    return backwards[::-1]


def _part(terms: Sequence[Cube], first: int) -> list[Cube]:
    """The terms of the group of outputs that starts here."""
    masks = (term.outputs >> first & ones(_GROUP) for term in terms)
    return [term._replace(outputs=mask) for term, mask in zip(terms, masks, strict=True) if mask]


def _best_pair(columns: Matrix, lengths: NDArray[np.int64]) -> list[int]:
    """The control and target that shorten the vectors most. Short ones, being next, count more."""
    plain = columns.astype(np.int64)
    together = (plain * (4096 // np.maximum(lengths, 1) ** 2)[:, None]).T @ plain
    gains = 2 * together - together.diagonal()[:, None]
    np.fill_diagonal(gains, -(1 << 60))
    return list(divmod(int(np.argmax(gains)), len(gains)))


def _matrix(masks: Sequence[int], width: int) -> Matrix:
    data = b"".join(mask.to_bytes(width // 8 + 1, "little") for mask in masks)
    rows = np.frombuffer(data, np.uint8).reshape(len(masks), -1)
    return np.unpackbits(rows, axis=1, count=width, bitorder="little").astype(np.int8)


def _product(term: Cube, inputs: Sequence[int]) -> Gate:
    return moved(Gate(0, term.positive, term.negative), inputs)

"""A dense simulator with measurements, which shares no code with revtool's check."""

import numpy as np

from tests import support

TURNS = {"t": 1, "s": 2, "z": 4, "cz": 4, "sdg": 6, "tdg": 7}


def evolved(state, operations, width, draw):
    """Line 0 is the first axis."""
    state, bits = state.reshape((2,) * width).copy(), {}
    for name, lines, bit in operations:
        if bit is not None and name != "measure" and not bits[bit]:
            continue
        index = [1 if line in lines[:-1] else slice(None) for line in range(width)]
        low, high = (state[(*index[: lines[-1]], x, *index[lines[-1] + 1 :], ...)] for x in (0, 1))
        if name in TURNS:
            high *= np.exp(0.25j * np.pi * TURNS[name])
        elif name == "h":
            low[...], high[...] = (low + high) / 2**0.5, (low - high) / 2**0.5
        elif name in ("x", "cx"):
            low[...], high[...] = high.copy(), low.copy()
        else:
            outcome = draw.random() < np.linalg.norm(high) ** 2
            (low if outcome else high)[...] = 0
            state /= np.linalg.norm(state)
            if name == "measure":
                bits[bit] = outcome
            elif outcome:
                low[...], high[...] = high.copy(), 0
    return state.ravel()


def assert_exact(decomposed, reference, known=()):
    """On a superposition of all that the known lines allow. Unmeasured, even its phase is kept."""
    draw, width = np.random.default_rng(0), len(decomposed.source.lines)
    zeros = "0" * (width - len(reference.lines))
    start, wanted = np.zeros((2, 1 << width), complex)
    for word in support.words(len(reference.lines)):
        if all(int(word[line]) == reference.lines[line].constant for line in known):
            amplitude = np.exp(2j * np.pi * draw.random())
            start[int(word + zeros, 2)] = amplitude
            wanted[int(support.run(reference, word) + zeros, 2)] = amplitude
    start, wanted = start / np.linalg.norm(start), wanted / np.linalg.norm(wanted)
    for _ in range(3 if decomposed.bits else 1):
        overlap = np.vdot(wanted, evolved(start, decomposed.operations, width, draw))
        assert np.isclose(abs(overlap) if decomposed.bits else overlap, 1)

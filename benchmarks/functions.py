"""The standard benchmark functions, written from their definitions.

`python -m benchmarks.functions FOLDER` writes them there. A file that is already right is left
alone, so that make does not redo its circuit.
"""

import sys
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from revtool.formats import pla, spec
from revtool.model.function import Function

# These are defined by their values.
LISTED = {
    "3_17": [7, 1, 4, 3, 0, 2, 6, 5],
    "ham3": [0, 7, 4, 3, 2, 5, 1, 6],
    "4_49": [15, 1, 12, 3, 5, 6, 8, 7, 0, 10, 13, 9, 2, 4, 14, 11],
    "4b15g_1": [1, 5, 0, 8, 9, 11, 2, 15, 3, 12, 4, 6, 10, 14, 13, 7],
    "4b15g_2": [1, 9, 0, 4, 10, 8, 2, 11, 3, 15, 5, 12, 7, 14, 13, 6],
    "4b15g_3": [3, 1, 7, 13, 11, 0, 8, 15, 2, 5, 10, 6, 9, 14, 12, 4],
    "4b15g_4": [3, 1, 11, 7, 8, 0, 9, 5, 2, 6, 15, 13, 14, 4, 10, 12],
    "4b15g_5": [3, 5, 11, 1, 8, 0, 9, 7, 2, 6, 14, 13, 10, 4, 12, 15],
    # From the BSSSN paper.
    "paper_example": [1, 0, 3, 2, 5, 7, 4, 6],
    "paper_fredkin": [0, 1, 2, 3, 4, 6, 5, 7],
    "paper_exchange": [0, 1, 2, 4, 3, 5, 6, 7],
    "paper_decrement": [7, 0, 1, 2, 3, 4, 5, 6],
}


def hidden_weighted_bit(width: int) -> list[int]:
    """hwb: each word is rotated left by the number of its ones."""
    size = 1 << width
    return [(word * size + word >> width - word.bit_count()) % size for word in range(size)]


def nth_prime(width: int) -> list[int]:
    """0, then the primes in order, then the other values in order."""
    values = range(1, 1 << width)
    return [0, *sorted(values, key=lambda x: x < 2 or any(x % d == 0 for d in range(2, x)))]


def field_product(word: int, width: int, modulus: int) -> int:
    """The product of the word's halves in GF(2^width)."""
    a, b = divmod(word, 1 << width)
    product = 0
    for bit in reversed(range(width)):
        product = min(product << 1, product << 1 ^ modulus) ^ a * (b >> bit & 1)
    return product


def permutations() -> Iterator[tuple[str, Sequence[int]]]:
    yield from LISTED.items()
    yield from ((f"hwb{n}", hidden_weighted_bit(n)) for n in range(4, 13))
    yield from ((f"nth_prime{n}_inc", nth_prime(n)) for n in range(3, 12))
    yield "graycode6", [x ^ x >> 1 for x in range(64)]
    yield "cycle10_2", [x & ~1023 | (x + (x >> 10)) % 1024 for x in range(4096)]
    for step, size in ((63, 4096), (63, 8192), (127, 8192)):
        yield f"plus{step}mod{size}", [(x + step) % size for x in range(size)]


def irreversible() -> Iterator[tuple[str, Function]]:
    def tabulate(inputs: int, outputs: int, rule: Callable[[int], int]) -> Function:
        return Function.from_callable(rule, inputs, outputs)

    for inputs, outputs in ((3, 2), (5, 3), (7, 3), (8, 4)):
        yield f"rd{inputs}{outputs}", tabulate(inputs, outputs, int.bit_count)
    for bound in (4, 5, 10, 11, 12, 13):
        yield f"4gt{bound}", tabulate(4, 1, bound.__lt__)
    yield "2of5", tabulate(5, 1, lambda x: x.bit_count() == 2)
    yield "sym6", tabulate(6, 1, lambda x: 2 <= x.bit_count() <= 4)
    yield "sym9", tabulate(9, 1, lambda x: 3 <= x.bit_count() <= 6)
    yield "xor5", tabulate(5, 1, lambda x: x.bit_count() % 2)
    yield "4mod5", tabulate(4, 1, lambda x: x % 5 == 0)
    yield "5mod5", tabulate(5, 1, lambda x: x % 5 == 0)
    yield "4mod7", tabulate(4, 3, lambda x: x % 7)
    yield "decod24", tabulate(2, 4, lambda x: 1 << x)
    yield "gf2_3mult", tabulate(6, 3, lambda x: field_product(x, 3, 0b1011))
    yield "gf2_4mult", tabulate(8, 4, lambda x: field_product(x, 4, 0b10011))
    yield "adder2", tabulate(4, 3, lambda x: sum(divmod(x, 4)))
    yield "adder4", tabulate(8, 5, lambda x: sum(divmod(x, 16)))
    yield "paper_xor", tabulate(2, 1, lambda x: x in (1, 2))
    yield "paper_and", tabulate(2, 1, lambda x: x == 3)


def write_all(folder: Path) -> None:
    texts = {
        **{f"{name}.spec": spec.write(Function.from_permutation(p)) for name, p in permutations()},
        **{f"{name}.pla": pla.write(function) for name, function in irreversible()},
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in texts.items():
        path = folder / name
        if not path.exists() or path.read_text() != text:
            path.write_text(text)


if __name__ == "__main__":
    write_all(Path(sys.argv[1]))

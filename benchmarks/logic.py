"""Toffoli gates, time and memory on multi-level logic, with as many lines as help."""

import json
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

from benchmarks.process import run

OPTIONS = ("--lines", "any", "--library", "nct", "--objective", "toffoli", "--json")
CHAIN = 100_000  # far past Python's recursion limit, and past what whole masks could hold


def table(values: Sequence[int], outputs: int) -> str:
    inputs = len(values).bit_length() - 1
    rows = (f"{x:0{inputs}b} {value:0{outputs}b}\n" for x, value in enumerate(values))
    return f".i {inputs}\n.o {outputs}\n{''.join(rows)}.e\n"


def two_numbers(bits: int, outputs: int, rule: Callable[[int, int], int]) -> str:
    """Every row is spelled out, so that the file shows none of the function's structure."""
    return table([rule(*divmod(x, 1 << bits)) for x in range(4**bits)], outputs)


def or_of_ands(pairs: int) -> str:
    rows = ("--" * k + "11" + "--" * (pairs - 1 - k) + " 1\n" for k in range(pairs))
    return f".i {2 * pairs}\n.o 1\n{''.join(rows)}.e\n"


def chain(gates: int) -> str:
    links = (f"_g{k + 1} = _g{k} {'&|'[k % 2]} x{k + 1}\n" for k in range(gates))
    return f"_g0 = x0\n{''.join(links)}f = _g{gates}\n"


def main(folder: Path) -> None:
    for name, text, target in (
        ("adder.pla", two_numbers(8, 9, int.__add__), "12 Toffolis in 20 s"),
        ("comparator.pla", two_numbers(8, 1, int.__lt__), "12 Toffolis in 20 s"),
        ("or-of-ands.pla", or_of_ands(20), "39 Toffolis"),
        ("chain.expr", chain(CHAIN), "2 GB"),
    ):
        (folder / name).write_text(text)
        done = run("synth", folder / name, "-o", folder / "out.real", *OPTIONS)
        got = json.loads(done.out)
        size = f"{got['gates_by_size']['t3']:,} Toffolis on {got['lines']:,} lines"
        print(f"{name}: {size}, {done} (target {target})", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))

"""Truth tables with don't-cares."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self


@dataclass(frozen=True)
class Table:
    """One signal per output over all 2^inputs rows. `on` is 0 wherever `care` is."""

    inputs: int
    on: tuple[int, ...]
    care: tuple[int, ...]

    @classmethod
    def from_rows(cls, rows: Sequence[str]) -> Self:
        """From 2^n equally long words of `0`, `1` and `-`."""
        width = len(rows[0])
        text = "".join(rows)
        columns = [text[j::width][::-1] for j in range(width)]
        return cls(
            len(rows).bit_length() - 1,
            tuple(int(column.replace("-", "0"), 2) for column in columns),
            tuple(int(column.replace("0", "1").replace("-", "0"), 2) for column in columns),
        )

    def rows(self) -> list[str]:
        count = 1 << self.inputs
        columns = []
        for on, care in zip(self.on, self.care, strict=True):
            bits = zip(f"{on:0{count}b}", f"{care:0{count}b}", strict=True)
            columns.append("".join(bit if known == "1" else "-" for bit, known in bits)[::-1])
        return ["".join(row) for row in zip(*columns, strict=True)]

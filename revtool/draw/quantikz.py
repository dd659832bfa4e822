"""A circuit as a LaTeX document of quantikz environments, which a paper can take as they are."""

from itertools import pairwise

from revtool.draw.diagram import Diagram, Mark
from revtool.formats.escaping import latex

_COLUMNS = 16
_DIGITS = 3  # So many fit above a gate.

# Each takes the distance down to the next mark of its gate.
_COMMANDS = {
    Mark.POSITIVE: r"\ctrl{%d}",
    Mark.NEGATIVE: r"\octrl{%d}",
    Mark.TARGET: r"\targ{}\vqw{%d}",
    Mark.SWAP: r"\swap{%d}",
    Mark.V: r"\gate{V}\vqw{%d}",
    Mark.V_INVERSE: r"\gate{V^\dagger}\vqw{%d}",
    Mark.PERES: r"\gate{P}\vqw{%d}",
    Mark.PERES_INVERSE: r"\gate{P^\dagger}\vqw{%d}",
}
_LAST = {Mark.POSITIVE: r"\control{}", Mark.NEGATIVE: r"\ocontrol{}", Mark.SWAP: r"\targX{}"}


def as_quantikz(diagram: Diagram) -> str:
    return "\n".join(
        [
            r"\documentclass[border=6pt,multi=page]{standalone}",
            r"\usepackage{tikz}",
            r"\usetikzlibrary{quantikz}",
            r"\newenvironment{page}{}{}",
            r"\begin{document}",
            *map(_environment, diagram.folded(_COLUMNS)),
            "\\end{document}\n",
        ]
    )


def _environment(part: Diagram) -> str:
    columns = [_cells(column) for column in part.columns]
    rows = (
        " & ".join(
            [
                rf"\lstick{{$|{start.text}\rangle$}}"
                if start.is_special
                else rf"\lstick{{{latex(start.text)}}}",
                *(column.get(line, r"\qw") for column in columns),
                rf"\rstick{{{latex(end.text)}}}\qw",
            ]
        )
        for line, (start, end) in enumerate(zip(part.starts, part.ends, strict=True))
    )
    opening = r"\begin{page}\begin{quantikz}[row sep={0.7cm,between origins}, column sep=0.3cm]"
    labels = part.labels(_DIGITS)
    numbers = (rf"\makebox[0pt]{{\tiny {labels.get(at, '')}}}" for at in range(len(columns)))
    heading = [" & ".join(["", *numbers, ""])] * bool(labels)
    return "\n".join([opening, " \\\\\n".join([*heading, *rows]), r"\end{quantikz}\end{page}"])


def _cells(column: dict[int, Mark]) -> dict[int, str]:
    cells = {line: _COMMANDS[column[line]] % (below - line) for line, below in pairwise(column)}
    last = column[max(column)]
    return cells | {max(column): _LAST.get(last, _COMMANDS[last].partition(r"\vqw")[0])}

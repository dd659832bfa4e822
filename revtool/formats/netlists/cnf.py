"""DIMACS CNF, as the function that is 1 where every clause holds."""

import re

from revtool.formats.syntax import Warn, counted, line_of, parse
from revtool.model.errors import InputError
from revtool.model.function import Function
from revtool.model.xag import Builder, check_size, in_pairs

HEADER = r"^[ \t]*p[ \t]+cnf\b"


def read(text: str, warn: Warn) -> Function:
    if sizes := re.search(rf"{HEADER}\s+([0-9]{{1,18}})\s+([0-9]{{1,18}})", text, re.I | re.M):
        check_size(int(sizes[1]) + int(sizes[2]), line=text.count("\n", 0, sizes.start()) + 1)
    header, *rows = parse("cnf", text)
    variables, promised = map(int, header.split()[2:])
    builder, clauses, literals = Builder(variables), list[int](), list[int]()
    for row in rows:
        for number in map(int, row.split()):
            if abs(number) > variables:
                cause = f"there is no variable {abs(number)}; the header allows {variables}"
                raise InputError(cause, line_of(row))
            if number:
                literals.append(2 * abs(number) + (number < 0))
            else:
                clauses.append(builder.any_of(sorted(literals)))
                literals = []
        check_size(builder.size + len(clauses), line=line_of(row))
    last = line_of([header, *rows][-1])
    if literals:
        warn("the last clause does not end with 0; is the file cut short?", last)
        clauses.append(builder.any_of(sorted(literals)))
    if len(clauses) != promised:
        cause = f"the header promises {counted(promised, 'clause')}, but there are {len(clauses)}"
        if len(clauses) < promised:
            raise InputError(f"{cause}; mend it, or is the file cut short?", last)
        warn(f"{cause}; all are read", line_of(header))
    netlist = builder.finish([in_pairs(builder.and_, clauses, 1)])
    return Function.from_xag(netlist)

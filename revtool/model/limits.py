"""Sizes past which revtool refuses, rather than run out of memory or time."""

FILE_BYTES = 256 << 20
COLUMNS = 1 << 14  # inputs or outputs of a PLA
CONTROLS = 1 << 10  # that --controls adds
NODES = 1 << 20  # of a netlist: its inputs and its two-input gates; and as many outputs
NESTING = 200_000  # of the brackets in an expression
LINES = 2 * NODES  # of a circuit, which may need one for each node and each output
GATES = 1 << 23  # of a circuit in place
GATE_LINES = 2 * COLUMNS  # of one gate in a file
DIGITS = 10_000  # of a quantum cost: a gate on all the lines costs about 2^GATE_LINES
MACRO_GATES = 1 << 22  # that the macros of one file expand to
MACRO_DEPTH = 64
TABLE_INPUTS = 24  # truth tables, and so proof by simulation
TABLE_BITS = 1 << 32  # rows times outputs
LISTED_BITS = 1 << 29  # values times bits of a list or a column; the largest permutation fits
WRITTEN_BITS = 1 << 27  # rows times columns of a table written as text
EMBEDDED_LINES = 20
DONT_CARE_CHOICES = 1 << 24  # ways to fill in a row's don't-cares, summed over distinct rows
TERMS = 1 << 18  # of an ESOP made without a truth table
DRAWN_CELLS = 1 << 22  # gates times lines
GRAPH_GATES = 2000
WORD_BITS = 62  # lines or variables in one word of a kernel, which keeps clear of the sign
BSSSN_LINES = 16
VALUE_BITS = 1 << 16  # of any value inside a Python function
WORDS = 1 << 18  # operations on its inputs
TURNS = 1 << 18  # of all its loops together
OPEN_TURNS = 1 << 10  # of one loop whose end depends on an input
CALL_DEPTH = 50
LOOKED_UP_ROWS = 1 << 20
# Seconds and bytes. Elaborating unrolls the loops, so one that never ends should be stopped soon.
YOSYS_TO_ELABORATE = (20, 1 << 30)
YOSYS_SOURCE_BYTES = 1 << 20  # Each such amount of source adds YOSYS_TO_ELABORATE once more.
YOSYS_IN_ALL = (600, 8 << 30)

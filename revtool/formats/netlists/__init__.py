"""Functions as graphs of gates: AIGER, BLIF, CNF, expressions and Verilog."""

"""A Python function as a graph of operations on integers, and the circuit of each operation."""

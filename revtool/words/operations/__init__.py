"""The operations on integers, one in each module. Numbers are lists of bits, the lowest first."""

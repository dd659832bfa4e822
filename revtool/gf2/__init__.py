"""Algebra over GF(2): spans, CNOT circuits, bilinear forms and fields."""

"""Which line of a circuit stands for which input or output of its reference."""

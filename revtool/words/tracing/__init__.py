"""Run a Python function on unknown inputs, and record what depends on them as a graph."""

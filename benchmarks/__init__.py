"""Measurements behind docs/results.md. Run them from the project's root with `python -m`."""

"""Batch runs, and their comparison with published results."""

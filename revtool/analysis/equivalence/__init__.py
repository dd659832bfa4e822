"""Proofs that two sides agree. `checks.py` is the way in, and `provers.py` picks the proof."""

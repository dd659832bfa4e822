"""Exclusive sums of products: building them, and making them small."""

"""Synthesis methods, and the portfolio that picks among their circuits."""

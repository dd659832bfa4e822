"""Simulation, equivalence and costs."""

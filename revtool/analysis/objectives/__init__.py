"""The objectives: one small class for each, in a module of its own."""

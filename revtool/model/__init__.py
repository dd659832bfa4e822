"""Gates, circuits, functions and the terms that every layer shares. Immutable, no I/O."""

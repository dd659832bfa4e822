"""The gate-dependency graph, and the passes that shrink a circuit."""

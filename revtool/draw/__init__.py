"""Pictures of circuits: text, SVG, quantikz, and the dependency graph."""

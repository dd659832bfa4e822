"""The contracts: what a circuit must do beside giving the right outputs."""

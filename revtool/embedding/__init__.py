"""Making a function reversible."""

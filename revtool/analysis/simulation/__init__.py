"""What a circuit or a graph computes: on patterns, as a table, or as an XAG."""

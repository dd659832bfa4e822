"""Multi-level logic: XAGs, which are rewritten and then placed on lines."""

"""Multi-level logic: graphs of ANDs and XORs, shrunk and then placed on lines."""

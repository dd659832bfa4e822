"""How work is run: compiling, threads and progress."""

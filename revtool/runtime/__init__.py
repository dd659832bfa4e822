"""How work is run: compiling, threads, progress, and what each effort may spend."""

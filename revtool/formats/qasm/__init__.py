"""OpenQASM 2 and 3. q[0] is the last line, so a basis state has the number of its table row."""

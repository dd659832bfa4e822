"""From large gates to the small ones of a library."""

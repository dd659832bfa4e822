"""Synthesize, shrink and verify reversible logic circuits.

The supported interface is the `revtool` command. The subpackages are private.
"""

__version__ = "0.1.0"

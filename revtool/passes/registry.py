"""The passes. Importing one here registers it, and this is the order in which they run."""

# ruff: noqa: F401, I001
from revtool.passes.interface import Pass

from revtool.passes.constants import CONSTANTS
from revtool.passes.garbage import GARBAGE
from revtool.passes.loose import LOOSE
from revtool.passes.nots import NOTS
from revtool.passes.blocks import BLOCKS
from revtool.passes.whole import WHOLE
from revtool.passes.annealing import ANNEALING
from revtool.passes.cnots import CNOTS
from revtool.passes.products import PRODUCTS
from revtool.passes.useless import USELESS
from revtool.passes.groups import GROUPS
from revtool.passes.templates import TEMPLATES

PASSES = {each.name: each for each in [*globals().values()] if isinstance(each, Pass)}

"""The methods. Importing one here registers it, and among equal circuits the earlier one's wins.

`exact` is not among them: it proves the others' circuits best or beats them, so the pipeline calls
it before and after.
"""

# ruff: noqa: F401, I001
from revtool.methods.interface import Method

from revtool.methods.cascade import ESOP
from revtool.methods.benes import BENES
from revtool.methods.search import SEARCH
from revtool.methods.bsssn import BSSSN
from revtool.methods.linear import LINEAR
from revtool.methods.cycles import CYCLES
from revtool.methods.walk import WALK
from revtool.methods.multilevel import NETWORK

METHODS = {each.name: each for each in [*globals().values()] if isinstance(each, Method)}

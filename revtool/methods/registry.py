"""The methods. Importing one here registers it, and among equal circuits the earlier one's wins."""

# ruff: noqa: F401, I001
from revtool.methods.interface import Method

from revtool.methods.exact import EXACT, EXACT_TOFFOLIS
from revtool.methods.affine import AFFINE, AFFINE_IN_PLACE, AFFINE_ORACLE
from revtool.methods.esop_based import ESOP
from revtool.methods.esop_oracle import ESOP_ORACLE
from revtool.methods.benes import BENES
from revtool.methods.search import SEARCH
from revtool.methods.bsssn import BSSSN
from revtool.methods.linear import LINEAR
from revtool.methods.cycles import CYCLES
from revtool.methods.cosets import COSETS
from revtool.methods.walk import WALK
from revtool.methods.multilevel import NETWORK, NETWORK_ORACLE
from revtool.methods.layered import LAYERED, LAYERED_ORACLE
from revtool.methods.lookup import LOOKUP, LOOKUP_ORACLE
from revtool.methods.bilinear import BILINEAR, BILINEAR_IN_PLACE, BILINEAR_ORACLE
from revtool.methods.tower import TOWER
from revtool.methods.in_place import IN_PLACE
from revtool.methods.in_place.oracles import IN_PLACE_ORACLE

METHODS = [each for each in [*globals().values()] if isinstance(each, Method)]

"""Every GEO_* function, declared once: cell values in, cell values out.

>>> from xlcalc.functions import FUNCTIONS
>>> FUNCTIONS["GEO_TREQ"](8, 0.3, 19, 30)
187.839
"""

from xlcalc.functions import (
    fem,
    figures,
    general,
    geotextile,
    mattress,
    packing,
    pullout,
    stability,
    terre_armee,
    wall_site,
    walls,
    wedge,
)
from xlcalc.functions.registry import FUNCTIONS, Function, FunctionError

__all__ = [
    "FUNCTIONS",
    "Function",
    "FunctionError",
    "fem",
    "figures",
    "general",
    "geotextile",
    "mattress",
    "packing",
    "pullout",
    "stability",
    "terre_armee",
    "wall_site",
    "walls",
    "wedge",
]

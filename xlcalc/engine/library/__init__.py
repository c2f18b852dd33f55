"""The trusted functions. Importing this declares them; any other function is unknown."""

from xlcalc.engine.compiler import MAKERS
from xlcalc.engine.library import (  # noqa: F401
    add_in,
    arrays,
    criteria,
    dates,
    logic,
    lookup,
    maths,
    places,
    text,
    totals,
    units,
)

TRUSTED = frozenset(MAKERS) - {""}

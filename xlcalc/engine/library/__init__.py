"""The trusted functions. Importing this declares them; any other function is unknown."""

from xlcalc.engine.compiler import ADD_IN_CALL, MAKERS, NAMED_CALL
from xlcalc.engine.library import (  # noqa: F401
    add_in,
    arrays,
    criteria,
    dates,
    fitting,
    local_names,
    logic,
    lookup,
    maths,
    places,
    subtotals,
    text,
    totals,
    units,
)

TRUSTED = frozenset(MAKERS) - {ADD_IN_CALL, NAMED_CALL}

"""Checked inputs turned into results and verdicts: the Python route to every `out_*` value."""

from collections.abc import Callable
from typing import Any

from xlcalc.inputs.fields import Form, Values
from xlcalc.results import fem, geotextile, mattress, pullout, terre_armee

_ROUTES: dict[str, Callable[[Values], dict[str, Any]]] = {
    "geotextile": geotextile.results,
    "terre_armee": terre_armee.results,
    "mattress": mattress.results,
    "pullout": pullout.results,
    "fem_footing": fem.footing_results,
    "fem_embankment": fem.embankment_results,
}


def results_of(form: Form, values: Values) -> dict[str, Any]:
    """A wall's `out_failures` names the checks that fail, without the figures that its sheet adds."""
    return _ROUTES[form.kind](values)

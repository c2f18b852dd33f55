"""The results of the finite-element analyses."""

from typing import Any

from xlcalc.inputs.fem import NOT_CONVERGED, figures_of, grid_columns
from xlcalc.inputs.fem_embankment import embankment_of
from xlcalc.inputs.fem_footing import footing_of
from xlcalc.inputs.fields import COMPLETE, Values
from xlcalc.methods.fem.embankment import Embankment
from xlcalc.methods.fem.footing import Footing


def footing_results(values: Values) -> dict[str, Any]:
    return results(footing_of(values), values)


def embankment_results(values: Values) -> dict[str, Any]:
    return results(embankment_of(values), values)


def results(problem: Footing | Embankment, values: Values) -> dict[str, Any]:
    from xlcalc.methods.fem.study import run

    made = run(problem, values["in_interface"])
    x, strain = grid_columns(made, values)
    figures = {f"out_{name}": figure for name, figure in figures_of(made).items()}
    verdict = COMPLETE if made.converged else NOT_CONVERGED
    return figures | {"out_grid_x": x, "out_grid_strain": strain, "out_verdict": verdict}

"""Automatic design, from a wall's inputs to the inputs of its new layout."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from xlcalc.errors import XlcalcError
from xlcalc.inputs import geotextile, terre_armee
from xlcalc.inputs.check import InputError, check, clean
from xlcalc.inputs.fields import Form, Problem, Values
from xlcalc.inputs.mend import folded, is_blank
from xlcalc.methods.design.geotextile import GeotextileLayouts, Rules
from xlcalc.methods.design.search import design
from xlcalc.methods.design.terre_armee import StripLayouts
from xlcalc.results.geotextile import quantities as geotextile_quantities
from xlcalc.results.terre_armee import quantities as strip_quantities

LAYOUT_TABLES = {"geotextile": geotextile.LAYERS, "terre_armee": terre_armee.ADOPTED}
# Lets the rest of a wall be checked when its old layout is absent, or no longer fits it.
_STAND_INS = {
    "geotextile": {"in_layer_depth": [0.01], "in_layer_material": [1], "in_layer_length": [1]},
    "terre_armee": {},
}


@dataclass(frozen=True)
class Designed:
    """`inputs` are all the inputs with the new `layout` in them. `least`: no cheaper layout passes."""

    inputs: dict[str, Any]
    layout: dict[str, list[Any]]
    least: bool
    cost_before: float | None


def check_designable(form: Form) -> None:
    if form.kind not in LAYOUT_TABLES:
        raise XlcalcError(
            f"automatic design is for {' and '.join(LAYOUT_TABLES)}, not {form.kind}",
            "この計算書には自動設計がありません",
        )


def designed(form: Form, typed: Mapping[str, Any]) -> Designed:
    """Raises InputError for bad input outside the layout, and NoLayoutError if nothing passes."""
    check_designable(form)
    columns = {folded(field.name) for field in LAYOUT_TABLES[form.kind].fields}
    rest = {name: value for name, value in typed.items() if folded(str(name)) not in columns}
    before = check(form, typed)
    values = clean(form, rest | _STAND_INS[form.kind]) if before.problems else before.values
    if before.problems and not all(map(is_blank, before.entered.get("in_layer_limit") or [None])):
        # Or a site's limits would be dropped with the layers that carry them.
        raise InputError(form, before.problems)
    if form.kind == "geotextile":
        layout, least = _geotextile(values)
        cost = None if before.problems else geotextile_quantities(values)["out_cost"]
    else:
        layout, least = _terre_armee(values)
        cost = None if before.problems else strip_quantities(values)["out_cost"]
    return Designed(rest | layout, layout, least, cost)


def _geotextile(values: Values) -> tuple[dict[str, list[Any]], bool]:
    rules = Rules(*(values[f"in_design_{name}"] for name in ("lift", "spacing", "steps", "unit")))
    if rules.spacing < rules.lift:
        raise InputError(
            geotextile.FORM,
            [Problem("in_design_spacing", "is less than in_design_lift", "まき出し厚以上にしてください")],
        )
    materials = geotextile.materials_of(values)
    found = design(
        GeotextileLayouts(geotextile.wall_of(values), materials, rules), geotextile.site_of(values)
    )
    layers = found.layout.choices
    return {
        "in_layer_depth": [layer.depth for layer in layers],
        "in_layer_material": [materials.index(layer.material) + 1 for layer in layers],
        "in_layer_length": [layer.length for layer in layers],
        "in_layer_limit": [None if layer.limit == values["in_L_limit"] else layer.limit for layer in layers],
    }, found.least


def _terre_armee(values: Values) -> tuple[dict[str, list[Any]], bool]:
    found = design(
        StripLayouts(terre_armee.wall_of(values), values["in_design_L_limit"]), terre_armee.site_of(values)
    )
    rows = found.layout.choices
    return {"in_row_length": [row.L for row in rows], "in_row_spacing": [row.dB for row in rows]}, found.least

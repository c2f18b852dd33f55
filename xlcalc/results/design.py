"""Automatic design, from a wall's inputs to the inputs of its new layout."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from xlcalc.errors import XlcalcError
from xlcalc.inputs import geotextile, terre_armee
from xlcalc.inputs.check import InputError, check, clean
from xlcalc.inputs.fields import Form, Problem, Values
from xlcalc.inputs.mend import folded, is_blank
from xlcalc.methods.design.geotextile import GeotextileLayouts
from xlcalc.methods.design.layouts import Layouts, Restrictions
from xlcalc.methods.design.levels import Rules
from xlcalc.methods.design.search import Design, design
from xlcalc.methods.design.terre_armee import StripLayouts
from xlcalc.methods.rounding import printed
from xlcalc.methods.stability.site import Site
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


def designed(
    form: Form, typed: Mapping[str, Any], levels: Sequence[float] | None = None, required: Sequence[float] = (),
    materials: Sequence[int | str] | None = None, lengths: Sequence[float] | None = None,
    also: Sequence[Mapping[str, Any]] = (), cover: float = 0.0, spare: float = 0.0,
) -> Designed:  # fmt: skip
    """Raises InputError for bad input outside the layout, and NoLayoutError if nothing passes.

    A layer may lie only at `levels` and must lie at `required`, both above the base. `materials` (by number or
    grade) and `lengths` are the only ones allowed. `also` are the inputs of sections on the same base and no
    taller, which must pass with the layers that lie at least `cover` below their tops. Sheets are made
    `spare` longer than their anchorage needs.
    """
    check_designable(form)
    rest, before = _without_layout(form, typed), check(form, typed)
    if before.problems and not all(map(is_blank, before.entered.get("in_layer_limit") or [None])):
        # Or a site's limits would be dropped with the layers that carry them.
        raise InputError(form, before.problems)
    values = _before_layout(form, typed) if before.problems else before.values
    sections = [values, *(_before_layout(form, other) for other in also)]
    restrictions = Restrictions(levels, required, lengths, cover, spare)
    if form.kind == "geotextile":
        layout, least = _geotextile(sections, restrictions, materials)
    else:
        layout, least = _terre_armee(sections, restrictions)
    quantities = geotextile_quantities if form.kind == "geotextile" else strip_quantities
    return Designed(rest | layout, layout, least, None if before.problems else quantities(values)["out_cost"])


def _without_layout(form: Form, typed: Mapping[str, Any]) -> dict[str, Any]:
    columns = {folded(field.name) for field in LAYOUT_TABLES[form.kind].fields}
    return {name: value for name, value in typed.items() if folded(str(name)) not in columns}


def _before_layout(form: Form, typed: Mapping[str, Any]) -> Values:
    kind = geotextile if form.kind == "geotextile" else terre_armee
    return clean(kind.BEFORE_LAYOUT, _without_layout(form, typed) | _STAND_INS[form.kind])


def _geotextile(
    sections: list[Values], restrictions: Restrictions, allowed: Sequence[int | str] | None
) -> tuple[dict[str, list[Any]], bool]:
    values = sections[0]
    rules = Rules(*(values[f"in_design_{name}"] for name in ("lift", "spacing", "steps", "unit")))
    for name in ("in_design_spacing", "in_spacing_max"):
        if values[name] < rules.lift:
            problem = Problem(name, "is less than in_design_lift", "まき出し厚以上にしてください")
            raise InputError(geotextile.FORM, [problem])
    materials = geotextile.materials_of(values)
    numbers = {geotextile.material_number(values, str(key)) for key in allowed or ()}
    offered = [m for number, m in enumerate(materials, start=1) if allowed is None or number in numbers]
    sites = [geotextile.site_of(section) for section in sections]
    found = _in_its_water(
        [geotextile.wall_of(section) for section in sections],
        sites,
        lambda walls: GeotextileLayouts(walls[0], offered, rules, sites, walls[1:], restrictions),
    )
    layers = found.layout.choices
    return {
        "in_layer_depth": [layer.depth for layer in layers],
        "in_layer_material": [materials.index(layer.material) + 1 for layer in layers],
        "in_layer_length": [layer.length for layer in layers],
        "in_layer_limit": [None if layer.limit == values["in_L_limit"] else layer.limit for layer in layers],
    }, found.least


def _terre_armee(sections: list[Values], restrictions: Restrictions) -> tuple[dict[str, list[Any]], bool]:
    sites, limit = [terre_armee.site_of(section) for section in sections], sections[0]["in_design_L_limit"]
    found = _in_its_water(
        [terre_armee.wall_of(section) for section in sections],
        sites,
        lambda walls: StripLayouts(walls[0], limit, sites, walls[1:], restrictions),
    )
    rows = found.layout.choices
    return {"in_row_length": [row.L for row in rows], "in_row_spacing": [row.dB for row in rows]}, found.least


def _in_its_water(walls: list[Any], sites: list[Site], layouts_of: Callable[[list[Any]], Layouts]) -> Design:
    """Longer layers may reach higher water, which lessens their grip: design again until they reach no higher."""
    walls, settled = [replace(wall, water=0.0) for wall in walls], True
    while True:
        layouts = layouts_of(walls)
        found = design(layouts, sites[0], sites[1:])
        rears = (max(x.end for x in layouts.reinforcement(found.layout, False, k)) for k in range(len(sites)))
        waters = [printed(site.water_height(rear)) for site, rear in zip(sites, rears, strict=True)]
        if all(water <= wall.water for wall, water in zip(walls, waters, strict=True)):
            return Design(found.layout, found.least and settled)
        walls = [
            replace(wall, water=max(wall.water, water)) for wall, water in zip(walls, waters, strict=True)
        ]
        settled = False

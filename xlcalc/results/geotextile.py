"""The results of the geotextile wall."""

from typing import Any

from xlcalc.inputs.fields import Values, rows
from xlcalc.inputs.foundation import CASES
from xlcalc.inputs.geotextile import CHECKS, block_of, wall_of
from xlcalc.methods.geotextile import Circle, check_internal
from xlcalc.methods.geotextile.internal import CaseCheck, greatest_gap, total_ratio
from xlcalc.methods.rounding import printed, ratio
from xlcalc.results.wall import areas, wall_results


def results(values: Values) -> dict[str, Any]:
    wall, block = wall_of(values), block_of(values)
    internal = check_internal(wall)
    ratios = {
        f"{name}{suffix}": max(getattr(layer, f"{name}_ratio") for layer in check.layers)
        for suffix, check in zip(CASES, (internal.normal, internal.seismic), strict=True)
        for name in ("tension", "length")
    }
    ratios["gap"] = ratio(greatest_gap(wall), wall.spacing_max)
    for k, (suffix, check) in enumerate(zip(CASES, (internal.normal, internal.seismic), strict=True)):
        ratios[f"total{suffix}"] = total_ratio(wall, check.case)
        if wall.connection:
            ratios[f"connection{suffix}"] = ratio(max(layer.T for layer in check.layers), wall.connection[k])
    return {
        **_circle_results(internal.normal.case.circle, ""),
        **_circle_results(internal.dash, "_dash"),
        **_circle_results(internal.seismic.case.circle, "_eq"),
        **_case_results(internal.normal, ""),
        **_case_results(internal.seismic, "_eq"),
        "out_sumB_eq": printed(internal.seismic.case.circle.sumB),
        "out_KG": internal.normal.case.KG,
        "out_KG_dash": internal.seismic.case.KG,
        "out_dt": internal.seismic.case.dt,
        "out_v": [layer.v for layer in internal.normal.layers],
        **quantities(values),
        **areas(block),
        **wall_results(block, CHECKS, ratios),
    }


def quantities(values: Values) -> dict[str, Any]:
    """Per metre of wall. There is no cost while a material in use has no price."""
    layers, prices = list(rows(values, "in_layer_material", "in_layer_length")), values["in_material_price"]
    laid = [printed(sum(length for used, length in layers if used == k)) for k in range(1, len(prices) + 1)]
    costs = [
        None if price is None else printed(area * price, 0)
        for area, price in zip(laid, prices, strict=True)
        if area
    ]
    return {
        "out_area": laid,
        "out_quantity": printed(sum(laid)),
        "out_cost": None if None in costs else sum(filter(None, costs), 0.0),
    }


def _circle_results(circle: Circle, suffix: str) -> dict[str, float]:
    return {
        f"out_{k}{suffix}": printed(getattr(circle, k)) for k in ("Treq", "Xc", "Yc", "R", "MD", "MR", "sumA")
    }


def _case_results(check: CaseCheck, suffix: str) -> dict[str, Any]:
    columns = ("TA", "qL", "T", "Ls", "Le", "L_req")
    return {
        **{f"out_{k}{suffix}": getattr(check.case, k) for k in ("Lsmax", "H2", "qd")},
        **{f"out_{k}{suffix}": [getattr(layer, k) for layer in check.layers] for k in columns},
    }

"""The results of the Terre Armée wall."""

from typing import Any

from xlcalc.inputs.fields import Values
from xlcalc.inputs.foundation import CASES
from xlcalc.inputs.terre_armee import CHECKS, block_of, wall_of
from xlcalc.methods.rounding import printed
from xlcalc.methods.terre_armee import check_internal, strip_length
from xlcalc.results.wall import areas, wall_results


def quantities(values: Values) -> dict[str, Any]:
    """Per metre of wall."""
    length, price = strip_length(check_internal(wall_of(values))), values["in_strip_price"]
    return {"out_quantity": length, "out_cost": None if price is None else printed(length * price, 0)}


def results(values: Values) -> dict[str, Any]:
    wall, block = wall_of(values), block_of(values)
    checked = check_internal(wall)
    found: dict[str, Any] = {f"out_{name}": getattr(wall, name) for name in ("Ha", "H2", "H3", "qd")}
    found |= {
        f"out_{name}": [getattr(c.row, name) for c in checked] for name in ("Z", "K", "f", "qL", "dP", "Lmin")
    }
    found |= {"out_dB": [c.dB for c in checked], "out_L": [c.L for c in checked]}
    ratios: dict[str, float] = {}
    names = [*CHECKS, *["connection"] * bool(wall.connection)]
    for k, suffix in enumerate(CASES):
        found |= {
            f"out_{name}{suffix}": [getattr(c.row.cases[k], name) for c in checked] for name in ("Lo", "P")
        }
        found |= {
            f"out_{name}{suffix}": [getattr(c.cases[k], name) for c in checked] for name in ("T", "Le", "Lc")
        }
        ratios |= {
            f"{name}{suffix}": max(getattr(c.cases[k], f"{name}_ratio") for c in checked) for name in names
        }
    return found | quantities(values) | areas(block) | wall_results(block, CHECKS, ratios)

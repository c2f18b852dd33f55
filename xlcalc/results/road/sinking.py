"""The ground under a base that lies deeper than the one from which it was measured."""

from xlcalc.inputs.fields import Values
from xlcalc.methods.road.profile import NOISE, exact

_SOIL = ("in_ground_gamma", "in_ground_phi", "in_ground_c")


def sunk(site: Values, depth: float) -> Values:
    """Strata and water come nearer. The firm base does not, and the greater embedment is not counted on."""
    moved = dict(site)
    if site["in_water_depth"] is not None:
        moved["in_water_depth"] = exact(max(site["in_water_depth"] - depth, 0.0))
    if site.get("in_water_y"):
        moved["in_water_y"] = [exact(y + depth if y > 0 else min(y + depth, 0.0)) for y in site["in_water_y"]]
    if site.get("in_stratum_no"):
        lower = range(2, len(site["in_ground_gamma"]) + 1)
        points = zip(site["in_stratum_no"], site["in_stratum_y"], strict=True)
        moved["in_stratum_y"] = [exact(y + depth) if number in lower else y for number, y in points]
    elif len(site["in_ground_thickness"]) > 1:
        moved |= _dug(site, depth)
    return moved


def _dug(site: Values, depth: float) -> Values:
    thickness, gone, left = list(site["in_ground_thickness"]), 0, depth
    thickness[-1] += depth
    while gone < len(thickness) - 1 and thickness[gone] - left < 0.01 - NOISE:
        left, gone = left - thickness[gone], gone + 1
    thickness[gone] -= left
    kept = {name: site[name][gone:] for name in _SOIL}
    return kept | {"in_ground_thickness": [min(exact(t), 100.0) for t in thickness[gone:]]}

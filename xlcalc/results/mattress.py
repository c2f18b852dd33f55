"""The results of the geogrid mattress."""

from typing import Any

from xlcalc.inputs.fields import Values
from xlcalc.inputs.mattress import BEARING, THICKNESS, mattress_of
from xlcalc.methods.rounding import GREATEST, ratio


def results(values: Values) -> dict[str, Any]:
    mattress = mattress_of(values)
    found = mattress.at(values["in_H"] or max(mattress.Hc or 0.0, values["in_Hmin"]))
    thin = ratio(values["in_Hmin"], found.H) if values["in_Hmin"] else 0.0
    ratios = {BEARING: ratio(found.total, found.qa), THICKNESS: GREATEST if mattress.Hc is None else thin}
    return {
        "out_ratio": max(ratios.values()),
        "out_bearing_ratio": ratios[BEARING],
        "out_governing": f"{max(ratios, key=ratios.__getitem__)}（常時）",
        **{f"out_{name}": factor for name, factor in mattress.factors._asdict().items()},
        **{f"out_{name}": getattr(found, name) for name in ("H", "qa", "ME", "p", "total")},
        "out_Kp": mattress.Kp,
        "out_Hc": mattress.Hc,
        "out_verdict": "OK"
        if found.ok and values["in_Hmin"] <= found.H and mattress.Hc is not None
        else "NG",
    }

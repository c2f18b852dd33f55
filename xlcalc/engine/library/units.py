"""CONVERT, for the units of length, area, volume, mass, force, pressure and time."""

import re

from xlcalc.engine.library.declare import builtin, require
from xlcalc.engine.values import NA, unusual

_PREFIXES = {"G": 1e9, "M": 1e6, "k": 1e3, "h": 1e2, "d": 1e-1, "c": 1e-2, "m": 1e-3, "u": 1e-6}
_METRIC = {
    "m": ("length", 1.0),
    "m2": ("area", 1.0),
    "m3": ("volume", 1.0),
    "l": ("volume", 1e-3),
    "L": ("volume", 1e-3),
    "g": ("mass", 1.0),
    "N": ("force", 1.0),
    "pond": ("force", 0.00980665),
    "Pa": ("pressure", 1.0),
    "atm": ("pressure", 101325.0),
    "s": ("time", 1.0),
    "sec": ("time", 1.0),
}
_OTHERS = {
    "in": ("length", 0.0254),
    "ft": ("length", 0.3048),
    "yd": ("length", 0.9144),
    "mi": ("length", 1609.344),
    "ha": ("area", 1e4),
    "lbm": ("mass", 453.59237),
    "lbf": ("force", 4.4482216152605),
    "psi": ("pressure", 4.4482216152605 / 0.0254**2),
    "mn": ("time", 60.0),
    "min": ("time", 60.0),
    "hr": ("time", 3600.0),
    "day": ("time", 86400.0),
}


def _unit(name: str) -> tuple[str, float]:
    name = re.sub(r"\^(?=[23]$)", "", name)
    if found := _METRIC.get(name) or _OTHERS.get(name):
        return found
    if name[:1] not in _PREFIXES or name[1:] not in _METRIC:
        raise unusual("CONVERT")
    quantity, size = _METRIC[name[1:]]
    return quantity, size * _PREFIXES[name[0]] ** (int(name[-1]) if name[-1].isdigit() else 1)


@builtin("CONVERT", "xtt")
def _convert(number: float, source: str, target: str) -> float:
    (quantity, size), (wanted, wanted_size) = _unit(source), _unit(target)
    require(quantity == wanted, NA)
    return number * size / wanted_size

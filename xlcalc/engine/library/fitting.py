"""Functions of pairs of numbers: straight lines through test results."""

import math
from collections.abc import Callable, Sequence
from typing import Any

from xlcalc.engine.library.declare import builtin, require
from xlcalc.engine.library.totals import Numbers, has_blanks, mean, squares, total
from xlcalc.engine.setting import Setting
from xlcalc.engine.values import DIV0, NA, Array, each, unusual
from xlcalc.xlsx.cells import CellError


def _pairs(setting: Setting, name: str, *ranges: Any) -> tuple[Numbers, Numbers]:
    """The places where both hold a number."""
    first, second = ([value for row in setting.cells.rows(cells) for value in row] for cells in ranges)
    if len(first) == 1 or len(second) == 1 or CellError in map(type, first + second) or has_blanks(ranges):
        raise unusual(name)
    require(len(first) == len(second), NA)
    pairs = [(a, b) for a, b in zip(first, second, strict=True) if type(a) is type(b) is float]
    require(pairs, DIV0)
    return [a for a, _ in pairs], [b for _, b in pairs]


def _products(ys: Numbers, xs: Numbers) -> float:
    y0, x0 = mean(ys), mean(xs)
    return total((y - y0) * (x - x0) for y, x in zip(ys, xs, strict=True))


def _slope(ys: Numbers, xs: Numbers) -> float:
    return _products(ys, xs) / squares(xs)


def _correlation(ys: Numbers, xs: Numbers) -> float:
    return _products(ys, xs) / math.sqrt(squares(ys) * squares(xs))


def _on_line(ys: Numbers, xs: Numbers, x: float = 0.0) -> float:
    return mean(ys) + _slope(ys, xs) * (x - mean(xs))


def _termwise(term: Callable[[float, float], float]) -> Callable[[Sequence[float], Sequence[float]], float]:
    return lambda xs, ys: total(map(term, xs, ys))


def _declare_paired(name: str, reduce: Callable[[Numbers, Numbers], float]) -> None:
    builtin(name, "aa", setting=True)(lambda setting, *ranges: reduce(*_pairs(setting, name, *ranges)))


_declare_paired("SLOPE", _slope)
_declare_paired("INTERCEPT", _on_line)
_declare_paired("CORREL", _correlation)
_declare_paired("RSQ", lambda ys, xs: _correlation(ys, xs) ** 2)
_declare_paired("SUMXMY2", _termwise(lambda x, y: (x - y) ** 2))
_declare_paired("SUMX2MY2", _termwise(lambda x, y: x * x - y * y))
_declare_paired("SUMX2PY2", _termwise(lambda x, y: x * x + y * y))
builtin("FORECAST FORECAST.LINEAR", "naa", setting=True)(
    lambda setting, x, ys, xs: _on_line(*_pairs(setting, "FORECAST", ys, xs), x)
)


@builtin("STEYX", "aa", setting=True)
def _standard_error(setting: Setting, *ranges: Any) -> float:
    ys, xs = _pairs(setting, "STEYX", *ranges)
    require(len(ys) > 2, DIV0)
    slope, intercept = _slope(ys, xs), _on_line(ys, xs)
    return math.sqrt(
        total((y - intercept - slope * x) ** 2 for y, x in zip(ys, xs, strict=True)) / (len(ys) - 2)
    )


def _line(
    setting: Setting, name: str, known_ys: Any, known_xs: Any, free: bool | None
) -> tuple[float, float]:
    """Slope and intercept, for one variable and nothing but numbers."""
    grids = setting.cells.rows(known_ys), setting.cells.rows(known_xs)
    ys, xs = ([value for row in grid for value in row] for grid in grids)
    if (
        set(map(type, ys + xs)) != {float}
        or len(grids[0]) != len(grids[1])
        or len(ys) != len(xs)
        or len(set(xs)) < 2
    ):
        raise unusual(name)
    if free is False:
        return total(map(float.__mul__, xs, ys)) / total(x * x for x in xs), 0.0
    return _slope(ys, xs), _on_line(ys, xs)


@builtin("LINEST", "aa|B", setting=True, spreads=False)
def _linest(setting: Setting, ys: Any, xs: Any, free: bool | None = None) -> Array:
    return [list(_line(setting, "LINEST", ys, xs, free))]


@builtin("TREND", "aa|aB", setting=True, spreads=False)
def _trend(setting: Setting, ys: Any, xs: Any, wanted: Any = None, free: bool | None = None) -> Array:
    slope, intercept = _line(setting, "TREND", ys, xs, free)
    places = setting.cells.rows(xs if wanted is None else wanted)
    if any(type(x) is not float for row in places for x in row):
        raise unusual("TREND")
    return each(lambda x: intercept + slope * x, [places])

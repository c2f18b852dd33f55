"""Functions of single numbers."""

import math
from collections.abc import Callable
from statistics import NormalDist

from xlcalc.engine.library.declare import builtin, require
from xlcalc.engine.operators import power
from xlcalc.engine.values import DIV0, shown, to_integer, unusual

_LARGEST_ANGLE = 2**27
_PI_EXCESS = 5.016557612668332e-20  # 0xC90FDAA22168C235 / 2**62 - π


def _whole(x: float, to_whole: Callable[[float], int]) -> int:
    """Excel rounds the 15 decimal digits that it shows, not the binary number."""
    return to_whole(shown(x) if abs((2 * x + 0.5) % 1 - 0.5) <= 1e-13 * abs(x) else x)


def _half_up(x: float) -> int:
    return math.floor(x + 0.5)


def _rounding(to_whole: Callable[[float], int]) -> Callable[..., float]:
    def round_(number: float, places: int = 0) -> float:
        if abs(places) > 22:  # the last power of ten that a float holds exactly
            raise unusual("rounding")
        scale = 10.0 ** abs(places)
        scaled = abs(number) * scale if places >= 0 else abs(number) / scale
        if scaled >= 1e15:
            return shown(number)
        whole = _whole(scaled, to_whole)
        return math.copysign(whole / scale if places >= 0 else whole * scale, number)

    return round_


round_half_up = builtin("ROUND", "ni")(_rounding(_half_up))
builtin("ROUNDUP", "ni")(_rounding(math.ceil))
builtin("ROUNDDOWN", "ni")(_rounding(math.floor))
builtin("TRUNC", "n|i")(_rounding(math.floor))
builtin("INT", "n")(lambda x: _whole(x, math.floor) if abs(x) < 1e15 else math.floor(x))


def _multiple(number: float, step: float, to_whole: Callable[[float], int]) -> float:
    return shown(_whole(number / step, to_whole) * step) if step else 0.0


@builtin("CEILING", "nn")
def _ceiling(number: float, step: float) -> float:
    require(not number > 0 > step)
    return _multiple(number, step, math.ceil)


@builtin("FLOOR", "nn")
def _floor(number: float, step: float) -> float:
    require(not number > 0 > step)
    require(step or not number, DIV0)
    return _multiple(number, step, math.floor)


def _directed(usual: Callable[[float], int], other: Callable[[float], int]) -> Callable[..., float]:
    def to_multiple(number: float, step: float | None = None, mode: float = 0) -> float:
        return _multiple(number, 1 if step is None else abs(step), other if mode and number < 0 else usual)

    return to_multiple


builtin("CEILING.MATH", "n|Nn")(_directed(math.ceil, math.floor))
builtin("FLOOR.MATH", "n|Nn")(_directed(math.floor, math.ceil))
builtin("CEILING.PRECISE ISO.CEILING", "n|N")(_directed(math.ceil, math.floor))
builtin("FLOOR.PRECISE", "n|N")(_directed(math.floor, math.ceil))


@builtin("MROUND", "xx")
def _mround(number: float, step: float) -> float:
    require(number * step >= 0)
    if step and 0 < abs(number / step % 1 - 0.5) < 1e-9:  # Excel's own direction is erratic here
        raise unusual("MROUND")
    return _multiple(number, step, _half_up)


builtin("EVEN", "n")(lambda x: math.copysign(2 * math.ceil(abs(x) / 2), x))
builtin("ODD", "n")(lambda x: (2 * math.ceil((abs(x) + 1) / 2) - 1) * (-1 if x < 0 else 1))
builtin("QUOTIENT", "xx")(lambda a, b: to_integer(a / b))


@builtin("MOD", "nn")
def _mod(number: float, divisor: float) -> float:
    rest, noise = number % divisor, 1e-14 * abs(number)
    # Where noise alone keeps it from dividing evenly, Excel may give either nearly 0 or nearly the divisor.
    if abs(number / divisor) >= 1e12 or (rest and min(abs(rest), abs(divisor - rest)) < noise):
        raise unusual("MOD")
    return rest


def _defined_for(name: str, function: Callable[[float], float], domain: Callable[[float], bool]) -> None:
    @builtin(name, "n")
    def checked(x: float) -> float:
        require(domain(x))
        return function(x)


def _angle_error(x: float) -> float:
    """Excel reduces an angle by a π of 64 bits, which shows where a sine or cosine is nearly 0."""
    return round(x / (math.pi / 2)) * _PI_EXCESS / 2


def _sin(x: float) -> float:
    return math.sin(x) - _angle_error(x) * math.cos(x)


def _cos(x: float) -> float:
    return math.cos(x) + _angle_error(x) * math.sin(x)


def _tan(x: float) -> float:
    return math.tan(x) if 1e-3 < abs(math.tan(x)) < 1e3 else _sin(x) / _cos(x)


for _name, _function in {
    "SIN": _sin,
    "COS": _cos,
    "TAN": _tan,
    "COT": lambda x: 1 / _tan(x),
    "SEC": lambda x: 1 / _cos(x),
    "CSC": lambda x: 1 / _sin(x),
}.items():
    _defined_for(_name, _function, lambda x: abs(x) < _LARGEST_ANGLE)
_defined_for("SQRT", math.sqrt, lambda x: x >= 0)
_defined_for("LN", math.log, lambda x: x > 0)
_defined_for("LOG10", math.log10, lambda x: x > 0)
_defined_for("ASIN", math.asin, lambda x: abs(x) <= 1)
_defined_for("ACOS", math.acos, lambda x: abs(x) <= 1)
_defined_for("ACOSH", math.acosh, lambda x: x >= 1)
_defined_for("ATANH", math.atanh, lambda x: abs(x) < 1)
_defined_for("NORM.S.INV NORMSINV", NormalDist().inv_cdf, lambda p: 0 < p < 1)
_defined_for("FACT", lambda x: math.factorial(to_integer(x)), lambda x: 0 <= x < 171)
for _name in ("ATAN", "SINH", "COSH", "TANH", "ASINH", "EXP", "RADIANS", "DEGREES"):
    builtin(_name, "n")(getattr(math, _name.lower()))
builtin("ACOT", "n")(lambda x: math.atan2(1, x))
builtin("COTH", "n")(lambda x: 1 / math.tanh(x))
builtin("SECH", "n")(lambda x: 1 / math.cosh(x) if abs(x) < 710 else 0)
builtin("CSCH", "n")(lambda x: 1 / math.sinh(x) if abs(x) < 710 else 0)
builtin("ABS", "n")(abs)
builtin("SIGN", "n")(lambda x: (x > 0) - (x < 0))
builtin("PI", "")(lambda: math.pi)
builtin("POWER", "nn")(power)


@builtin("SQRTPI", "x")
def _sqrt_pi(x: float) -> float:
    require(x >= 0)
    return math.sqrt(x * math.pi)


@builtin("ATAN2", "nn")
def _atan2(x: float, y: float) -> float:
    require(x or y, DIV0)
    return math.atan2(y, x)


@builtin("LOG", "n|n")
def _log(x: float, base: float = 10) -> float:
    require(x > 0 and base > 0)
    return math.log10(x) if base == 10 else math.log(x) / math.log(base)


@builtin("COMBIN", "nn")
def _combinations(n: float, k: float) -> int:
    require(n >= 0 and k >= 0 and int(n) >= int(k))
    require(min(k, n - k) < 1030)  # beyond the largest number
    return math.comb(to_integer(n), to_integer(k))


@builtin("NORM.DIST NORMDIST", "nnnb")
def _normal(x: float, mean: float, deviation: float, cumulative: bool) -> float:
    require(deviation > 0)
    z = (x - mean) / deviation
    return math.erfc(-z / math.sqrt(2)) / 2 if cumulative else NormalDist().pdf(z) / deviation


builtin("NORM.S.DIST", "nb")(lambda z, cumulative: _normal(z, 0, 1, cumulative))
builtin("NORMSDIST", "n")(lambda z: _normal(z, 0, 1, True))


@builtin("NORM.INV NORMINV", "nnn")
def _normal_inverse(p: float, mean: float, deviation: float) -> float:
    require(0 < p < 1 and deviation > 0)
    return NormalDist(mean, deviation).inv_cdf(p)

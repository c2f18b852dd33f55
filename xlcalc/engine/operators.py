"""Excel's operators, on single values and across arrays."""

import math
import operator
from collections.abc import Callable
from typing import Any

from xlcalc.engine.values import (
    DIV0,
    LARGEST,
    LONGEST_TEXT,
    NUM,
    SMALLEST,
    VALUE,
    Failure,
    compare,
    each,
    equal,
    finite,
    number_or_error,
    to_text,
    untried,
)
from xlcalc.xlsx.cells import CellError

Operator = Callable[[Any, Any], Any]


def power(a: float, b: float) -> float:
    if a == 0 and b <= 0:
        raise Failure(DIV0 if b else NUM)
    if a < 0 and b % 1:
        if abs(1 / b % 2 - 1) < 1e-6:
            raise untried("an odd root of a negative number", "負の数の奇数乗根")
        raise Failure(NUM)
    return math.pow(a, b)


def settled_sum(a: float, b: float) -> float:
    """Where a sum is a formula's last step, Excel takes what is left in the last three bits for 0."""
    total = a + b
    return 0.0 if abs(total) < 8 * math.ulp(a) else total


def _arithmetic(combine: Callable[[float, float], float]) -> Operator:
    def apply(a: Any, b: Any) -> Any:
        if type(a) is not float or type(b) is not float:
            if type(a) is list or type(b) is list:
                return each(apply, (a, b))
            if type(a := number_or_error(a)) is CellError:
                return a
            if type(b := number_or_error(b)) is CellError:
                return b
        try:
            result = combine(a, b)
        except Failure as failure:
            return failure.error
        except ZeroDivisionError:
            return DIV0
        except OverflowError:
            return NUM
        return result if SMALLEST <= abs(result) <= LARGEST else finite(result)

    return apply


def _comparison(holds: Callable[[Any, Any], bool]) -> Operator:
    def apply(a: Any, b: Any) -> Any:
        if type(a) is float and type(b) is float and (a == b or abs(a - b) > 2e-14 * abs(a)):
            return holds(a, b)
        if type(a) is list or type(b) is list:
            return each(apply, (a, b))
        if type(a) is CellError:
            return a
        if type(b) is CellError:
            return b
        return holds(equal(a, b), True) if holds in (operator.eq, operator.ne) else holds(compare(a, b), 0)

    return apply


def _join(a: Any, b: Any) -> Any:
    if type(a) is list or type(b) is list:
        return each(_join, (a, b))
    try:
        text = to_text(a) + to_text(b)
    except Failure as failure:
        return failure.error
    return text if len(text) <= LONGEST_TEXT else VALUE


OPERATORS: dict[str, Operator] = {
    "+": _arithmetic(operator.add),
    "-": _arithmetic(operator.sub),
    "*": _arithmetic(operator.mul),
    "/": _arithmetic(operator.truediv),
    "^": _arithmetic(power),
    "&": _join,
    "=": _comparison(operator.eq),
    "<>": _comparison(operator.ne),
    "<": _comparison(operator.lt),
    ">": _comparison(operator.gt),
    "<=": _comparison(operator.le),
    ">=": _comparison(operator.ge),
}
LAST_STEPS: dict[str, Operator] = {
    "+": _arithmetic(settled_sum),
    "-": _arithmetic(lambda a, b: settled_sum(a, -b)),
}

"""Functions that reduce ranges to a number."""

import math
import statistics
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import Any

from xlcalc.engine.library.declare import builtin, require
from xlcalc.engine.operators import settled_sum
from xlcalc.engine.references import Ref
from xlcalc.engine.setting import Setting
from xlcalc.engine.values import (
    NA,
    VALUE,
    Failure,
    each,
    not_error,
    parsed_number,
    to_integer,
    to_number,
    untried,
    unusual,
)
from xlcalc.xlsx.cells import CellError

Numbers = list[float]


def numbers_among(values: Iterable[Any]) -> Numbers:
    found = []
    for value in values:
        if type(value) is float:
            found.append(value)
        elif type(value) is CellError:
            raise Failure(value)
    return found


def has_blanks(arguments: Iterable[Any]) -> bool:
    """An array that a formula made from blank cells. Some of Excel's functions leave 0 there, and some a blank."""
    return any(type(argument) is list and any(None in row for row in argument) for argument in arguments)


def either_way(reduce: Callable[..., Any], arguments: Sequence[Any]) -> Any:
    """The result, provided that it is the same if such blanks are 0."""
    if not has_blanks(arguments):
        return reduce(*arguments)
    zeros = [
        each(lambda value: 0.0 if value is None else value, [a]) if type(a) is list else a for a in arguments
    ]
    with suppress(Failure, ZeroDivisionError):
        if (result := reduce(*arguments)) == reduce(*zeros):
            return result
    raise untried("counting the blanks in a computed array", "計算した配列の中の空白の扱い")


def numbers_in(setting: Setting, arguments: Iterable[Any]) -> Numbers:
    """Of a range or an array only the numbers count; a value given directly is turned into one."""
    found = []
    for argument in arguments:
        if isinstance(argument, tuple | list):
            found += numbers_among(setting.cells.across(argument))
        else:
            found.append(to_number(argument))
    return found


def total(numbers: Iterable[float]) -> float:
    """Added one by one, as Excel does; Python's sum is more exact from 3.12 on."""
    result = 0.0
    for number in numbers:
        result += number
    return result


def mean(numbers: Numbers) -> float:
    return total(numbers) / len(numbers)


def squares(numbers: Numbers) -> float:
    middle = mean(numbers)
    return total((x - middle) ** 2 for x in numbers)


def _median(numbers: Numbers) -> float:
    require(numbers)
    return statistics.median(numbers)


def _mode(numbers: Numbers) -> float:
    require(len(set(numbers)) < len(numbers), NA)
    return Counter(numbers).most_common(1)[0][0]


REDUCTIONS: dict[str, Callable[[Numbers], float]] = {
    "SUM": lambda xs: settled_sum(total(xs[:-1]), xs[-1]) if xs else 0.0,
    "AVERAGE": mean,
    "MAX": lambda xs: max(xs, default=0.0),
    "MIN": lambda xs: min(xs, default=0.0),
    "PRODUCT": lambda xs: math.prod(xs) if xs else 0.0,
    "SUMSQ": lambda xs: total(x * x for x in xs),
    "STDEV STDEV.S": lambda xs: math.sqrt(squares(xs) / (len(xs) - 1)),
    "STDEVP STDEV.P": lambda xs: math.sqrt(squares(xs) / len(xs)),
    "VAR VAR.S": lambda xs: squares(xs) / (len(xs) - 1),
    "VARP VAR.P": lambda xs: squares(xs) / len(xs),
    "MEDIAN": _median,
    "MODE MODE.SNGL": _mode,
}


def _declare(names: str, reduce: Callable[[Numbers], float]) -> None:
    @builtin(names, "a(a)*" if "MODE" in names else "r(r)*", setting=True)
    def reduced(setting: Setting, *arguments: Any) -> float:
        if None in arguments and names in ("PRODUCT", "MODE MODE.SNGL"):
            raise unusual(names.split()[0])
        return either_way(lambda *given: reduce(numbers_in(setting, given)), arguments)


for _names, _reduce in REDUCTIONS.items():
    _declare(_names, _reduce)


def _declare_counting_texts(name: str, usual: str) -> None:
    """A text in a range counts as 0, and a logical value as 0 or 1."""

    @builtin(name, "r(r)*", setting=True)
    def reduced(setting: Setting, *arguments: Any) -> float:
        numbers = []
        for argument in arguments:
            if type(argument) is list:
                raise unusual(name)
            if isinstance(argument, tuple):
                given = (value for value in setting.cells.across(argument) if value is not None)
                numbers += [0.0 if type(value) is str else to_number(value) for value in given]
            else:
                numbers.append(to_number(argument))
        return REDUCTIONS[usual](numbers)


for _usual in ("AVERAGE", "MAX", "MIN"):
    _declare_counting_texts(f"{_usual}A", _usual)


@builtin("COUNT", "r(r)*", setting=True)
def _count(setting: Setting, *arguments: Any) -> int:
    if has_blanks(arguments):
        raise unusual("COUNT")
    count = 0
    for argument in arguments:
        if isinstance(argument, tuple | list):
            count += list(map(type, setting.cells.across(argument))).count(float)
        elif type(argument) is not CellError:
            count += type(argument) is not str or parsed_number(argument) is not None
    return count


@builtin("COUNTA", "r(r)*", setting=True)
def _count_given(setting: Setting, *arguments: Any) -> int:
    if has_blanks(arguments):
        raise unusual("COUNTA")
    return sum(
        sum(value is not None for value in setting.cells.across(a)) if isinstance(a, tuple | list) else 1
        for a in arguments
    )


@builtin("COUNTBLANK", "r", setting=True)
def _count_blank(setting: Setting, cells: Any) -> int:
    if type(not_error(cells)) is not Ref:
        raise unusual("COUNTBLANK")
    values = setting.cells.across(cells)
    return cells.height * cells.width - len(values) + values.count(None) + values.count("")


@builtin("SUMPRODUCT", "a(a)*", setting=True)
def _sum_product(setting: Setting, *arguments: Any) -> float:
    arrays = [setting.cells.rows(not_error(argument)) for argument in arguments]
    require(len({(len(array), len(array[0])) for array in arrays}) == 1, VALUE)
    flat = [[value for row in array for value in row] for array in arrays]
    if len(flat[0]) == 1 and any(type(values[0]) in (str, bool) for values in flat):
        raise unusual("SUMPRODUCT")
    for values in flat:
        numbers_among(values)
    return total(
        math.prod(x if type(x) is float else 0.0 for x in terms) for terms in zip(*flat, strict=True)
    )


def _ordered(setting: Setting, cells: Any) -> Numbers:
    numbers = either_way(lambda given: sorted(numbers_in(setting, [given])), [cells])
    require(numbers)
    return numbers


def ranked(name: str, numbers: Numbers, k: float) -> float:
    if k % 1:
        raise unusual(name)
    require(1 <= k <= len(numbers))
    return numbers[int(k) - 1]


builtin("SMALL", "rn", setting=True)(lambda setting, cells, k: ranked("SMALL", _ordered(setting, cells), k))
builtin("LARGE", "rn", setting=True)(
    lambda setting, cells, k: ranked("LARGE", _ordered(setting, cells)[::-1], k)
)


@builtin("PERCENTILE PERCENTILE.INC", "rn", setting=True)
def _percentile(setting: Setting, cells: Any, share: float) -> float:
    numbers = _ordered(setting, cells)
    require(0 <= share <= 1)
    below, beyond = divmod(share * (len(numbers) - 1), 1)
    low = numbers[int(below)]
    return low + beyond * (numbers[int(below) + 1] - low) if beyond else low


@builtin("QUARTILE QUARTILE.INC", "rn", setting=True)
def _quartile(setting: Setting, cells: Any, quarter: float) -> float:
    require(quarter >= 0)
    return _percentile(setting, cells, to_integer(quarter) / 4)


@builtin("RANK.AVG", "nr|b", setting=True)
def _mean_rank(setting: Setting, number: float, cells: Any, ascending: bool = False) -> float:
    return _rank(setting, number, cells, ascending) + (numbers_in(setting, [cells]).count(number) - 1) / 2


@builtin("RANK RANK.EQ", "nr|b", setting=True)
def _rank(setting: Setting, number: float, cells: Any, ascending: bool = False) -> int:
    values = setting.cells.across(cells)
    if not isinstance(cells, tuple) or CellError in map(type, values):
        raise unusual("RANK")
    numbers = numbers_among(values)
    require(number in numbers, NA)
    return 1 + sum(x < number if ascending else x > number for x in numbers)

"""COUNTIF and its kin."""

import operator
import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

from xlcalc.engine.library.declare import builtin, require
from xlcalc.engine.library.totals import mean, numbers_among, total
from xlcalc.engine.references import Ref
from xlcalc.engine.setting import Setting
from xlcalc.engine.values import ERRORS, VALUE, compare_texts, not_error, parsed_number, unusual
from xlcalc.xlsx.cells import CellError

Test = Callable[[Any], bool]

_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_WORDS: dict[str, Any] = {"TRUE": True, "FALSE": False, **{str(error): error for error in ERRORS}}


@lru_cache(maxsize=256)
def wildcards(pattern: str) -> re.Pattern[str]:
    """Excel's * and ?, and ~ to take one of them as it stands."""
    if re.search(r"~(?![*?~])", re.sub("~~", "", pattern)) or len(pattern) > 255:
        raise unusual("a search")
    runs = [""]
    for token in re.findall(r"~.|.", pattern, re.DOTALL):
        if token == "*":
            runs.append("")
        else:
            runs[-1] += "." if token == "?" else re.escape(token[-1])
    # Each run but the last is taken where it is first found, so that many stars cannot take for ever.
    middle = "".join(f"(?>.*?{run})" for run in runs[1:-1])
    return re.compile(runs[0] + middle + (f".*{runs[-1]}" if runs[1:] else ""), re.IGNORECASE | re.DOTALL)


def _test(criterion: Any) -> Test:
    if type(criterion) is not str:
        return _equals(0.0 if criterion is None else criterion)
    sign = next((s for s in ("<=", ">=", "<>", "<", ">", "=") if criterion.startswith(s)), "")
    text = criterion[len(sign) :]
    if not text:
        if sign in _ORDERS:
            raise unusual("a criterion")
        return lambda value: (
            (value is not None) if sign == "<>" else value is None or (not sign and value == "")
        )
    number = parsed_number(text)
    wanted: Any = _WORDS.get(text.upper(), text) if number is None else number
    if sign not in _ORDERS:
        same = _equals(wanted)
        if sign == "<>" and number is not None:  # here a number in a text is not read
            return lambda value: type(value) is not float or value != number
        return (lambda value: not same(value)) if sign == "<>" else same
    holds, kind = _ORDERS[sign], type(wanted)
    if kind is CellError:
        raise unusual("a criterion")
    if kind is str:
        return lambda value: type(value) is str and holds(compare_texts(value, wanted), 0)
    return lambda value: type(value) is kind and holds(value, wanted)


def _equals(wanted: Any) -> Test:
    kind = type(wanted)
    if kind is str:
        matches = wildcards(wanted).fullmatch
        return lambda value: type(value) is str and matches(value) is not None
    if kind is float:
        return lambda v: (
            v == wanted if type(v) is float else type(v) is str and v != "" and parsed_number(v) == wanted
        )
    return lambda value: type(value) is kind and value == wanted


def _matching(setting: Setting, name: str, subject: Any, pairs: Sequence[Any]) -> tuple[list[Any], int]:
    """The subject's values in the places that meet every criterion, and how many blank places beyond do too."""
    ranges, tests = [subject, *pairs[::2]], [_test(criterion) for criterion in pairs[1::2]]
    if any(type(not_error(ref)) is not Ref for ref in ranges):
        raise unusual(name)
    require(len({(ref.height, ref.width) for ref in ranges}) == 1, VALUE)
    used = [setting.cells.used(ref) for ref in ranges]
    height, width = max(ref.height for ref in used), max(ref.width for ref in used)
    values, *columns = (setting.cells.down(ref.part(0, 0, height, width)) for ref in ranges)
    places: Sequence[int] = range(len(values))
    for column, test in zip(columns, tests, strict=True):
        places = [k for k in places if test(column[k])]
    beyond = subject.height * subject.width - len(values)
    return [values[k] for k in places], beyond if beyond and all(test(None) for test in tests) else 0


@builtin("COUNTIFS", "re(re)*", setting=True)
def _count_ifs(setting: Setting, *pairs: Any) -> int:
    found, beyond = _matching(setting, "COUNTIF", pairs[0], pairs)
    return len(found) + beyond


builtin("COUNTIF", "re", setting=True)(_count_ifs)


def _declare(name: str, reduce: Callable[[list[float]], float], single: bool = False) -> None:
    @builtin(f"{name}IFS", "rre(re)*", setting=True)
    def with_several(setting: Setting, subject: Any, *pairs: Any) -> float:
        return reduce(numbers_among(_matching(setting, f"{name}IFS", subject, pairs)[0]))

    def with_one(setting: Setting, cells: Any, criterion: Any, subject: Any = None) -> float:
        if type(subject) is Ref and type(cells) is Ref:  # only its first cell counts
            subject = subject.part(0, 0, cells.height, cells.width)
        return with_several(setting, cells if subject is None else subject, cells, criterion)

    if single:
        builtin(f"{name}IF", "re|r", setting=True)(with_one)


_declare("SUM", total, single=True)
_declare("AVERAGE", mean, single=True)
_declare("MAX", lambda numbers: max(numbers, default=0.0))
_declare("MIN", lambda numbers: min(numbers, default=0.0))

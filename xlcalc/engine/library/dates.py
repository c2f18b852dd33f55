"""Dates and times, as serial numbers."""

import calendar
from datetime import date, datetime, timedelta

from xlcalc.engine.calculation import Formula
from xlcalc.engine.compiler import Compiler, Step
from xlcalc.engine.formats import LAST_DAY, day_of, serial_of
from xlcalc.engine.library.declare import builtin, require, special
from xlcalc.engine.setting import Setting
from xlcalc.engine.syntax import Node
from xlcalc.engine.values import to_integer, unusual


def _seconds(serial: float) -> int:
    """Excel reads a time to the nearest second."""
    require(0 <= serial < LAST_DAY + 1)
    return int(serial * 86400 + 0.5)


def _day(setting: Setting, serial: float) -> date:
    return day_of(_seconds(serial) // 86400, setting.date1904)


def _first_of_month(year: int, month: int) -> date:
    years, month = divmod(month - 1, 12)
    if not 1900 <= year + years <= 9999:
        raise unusual("a date")
    return date(year + years, month + 1, 1)


@builtin("DATE", "iii", setting=True)
def _date(setting: Setting, year: int, month: int, day: int) -> int:
    require(0 <= year <= 9999)
    if abs(day) > 32_000:
        raise unusual("DATE")
    first = _first_of_month(year + 1900 * (year < 1900), month)
    serial = serial_of(first, setting.date1904) + day - 1
    require(0 <= serial <= serial_of(date.max, setting.date1904))
    return serial


def _declare_part(name: str, of_day_zero: int, of_leap_day: int) -> None:
    @builtin(name, "n", setting=True)
    def part(setting: Setting, serial: float) -> int:
        days = _seconds(serial) // 86400
        if days in (0, 60) and not setting.date1904:  # Excel's 1900-01-00 and 1900-02-29
            return of_leap_day if days else of_day_zero
        return getattr(_day(setting, serial), name.lower())


_declare_part("YEAR", 1900, 1900)
_declare_part("MONTH", 1, 2)
_declare_part("DAY", 0, 29)
builtin("HOUR", "n")(lambda serial: _seconds(serial) // 3600 % 24)
builtin("MINUTE", "n")(lambda serial: _seconds(serial) // 60 % 60)
builtin("SECOND", "n")(lambda serial: _seconds(serial) % 60)


@builtin("TIME", "iii")
def _time(hours: int, minutes: int, seconds: int) -> float:
    in_all = 3600 * hours + 60 * minutes + seconds
    require(in_all >= 0 and max(hours, minutes, seconds) <= 32_767)
    return in_all % 86400 / 86400


@builtin("DAYS", "nn")
def _days(end: float, start: float) -> int:
    require(all(0 <= serial < LAST_DAY + 1 for serial in (end, start)))
    return int(end) - int(start)


@builtin("WEEKDAY", "n|i", setting=True)
def _weekday(setting: Setting, serial: float, numbering: int = 1) -> int:
    if numbering not in (1, 2, 3):
        raise unusual("WEEKDAY")
    from_monday = (_seconds(serial) // 86400 + (4 if setting.date1904 else 5)) % 7
    return (from_monday + 1) % 7 + 1 if numbering == 1 else from_monday + (numbering == 2)


def _months_later(setting: Setting, serial: float, months: float, day: int | None) -> int:
    start = _day(setting, int(serial) if serial >= 0 else serial)
    first = _first_of_month(start.year, start.month + to_integer(months))
    days = min(day or start.day, calendar.monthrange(first.year, first.month)[1])
    result = serial_of(first + timedelta(days - 1), setting.date1904)
    if result < 61:
        raise unusual("a date")
    return result


builtin("EDATE", "xx", setting=True)(
    lambda setting, serial, months: _months_later(setting, serial, months, None)
)
builtin("EOMONTH", "xx", setting=True)(
    lambda setting, serial, months: _months_later(setting, serial, months, 31)
)


def _declare_clock(name: str, with_time: bool) -> None:
    @special(name, 0, 0)
    def make(compiler: Compiler, arguments: list[Node], as_reference: bool) -> Step:
        setting = compiler.setting

        def step(formula: Formula) -> float:
            setting.cells.remarks[formula.key] = (
                f"{name} was read from this computer's clock, so it and what depends on it change with time",
                f"{name} はこのパソコンの時計で計算しました。この値を使うセルも日時によって変わります",
            )
            now = datetime.now()
            time = (now.hour * 3600 + now.minute * 60 + now.second) / 86400
            return serial_of(now.date(), setting.date1904) + time * with_time

        return step


_declare_clock("TODAY", with_time=False)
_declare_clock("NOW", with_time=True)

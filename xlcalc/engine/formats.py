"""A value as a number format shows it in Japanese Excel. A code that is not understood is unknown."""

import re
from collections.abc import Callable
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache
from typing import Any

from xlcalc.engine.values import VALUE, Failure, Unknown, number_text, to_text, untried

LAST_DAY = 2_958_465  # 9999-12-31

_TOKEN = re.compile(
    r'(?i)"[^"]*"|\\.|_.|\*.|\[[^\]]*\]|general|g/標準|am/pm|e[-+]|y+|m+|d+|h+|s+|g+|e+|a{3,4}|.', re.DOTALL
)
_IGNORED = re.compile(
    r"(?i)\[(?:\$-(?:411|409|ja-jp)|black|blue|cyan|green|magenta|red|white|yellow|color ?\d+|[黒青水緑紫赤白黄])\]"
)
_GENERAL = ("general", "g/標準")
_DIGITS = ("0", "#", "?")
_SHOWN_AS_TYPED = set(" $-+():^&'~{}<>=123456789")
_ERAS = (
    (date(2019, 5, 1), "R", "令和"),
    (date(1989, 1, 8), "H", "平成"),
    (date(1926, 12, 25), "S", "昭和"),
    (date(1912, 7, 30), "T", "大正"),
    (date(1868, 1, 1), "M", "明治"),
)
_MONTHS = ("January", "February", "March", "April", "May", "June", "July", "August", "September", "October", "November", "December")  # fmt: skip
_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_EXACT = Context(prec=700, rounding=ROUND_HALF_UP)


def serial_of(day: date, date1904: bool) -> int:
    """Excel counts a 29 February 1900."""
    if date1904:
        return (day - date(1904, 1, 1)).days
    return (day - date(1899, 12, 31)).days + (day >= date(1900, 3, 1))


def day_of(serial: int, date1904: bool) -> date:
    if (not date1904 and serial < 61) or serial > serial_of(date.max, date1904):
        raise untried("a date before March 1900 or after 9999", "1900 年 3 月より前か 9999 年より後の日付")
    return date(1904, 1, 1) + timedelta(serial) if date1904 else date(1899, 12, 30) + timedelta(serial)


def formatted(value: Any, code: str, date1904: bool = False) -> str:
    sections = _sections(code)
    if type(value) is not float:
        last = sections[-1]
        if len(sections) < 4 and "@" not in last:
            return to_text(value)
        return "".join(to_text(value) if token == "@" else _literal(token, code) for token in last)
    tokens, signed = _section_for(value, code)
    if _is_date(tokens):
        if not 0 <= value < LAST_DAY + 1:
            raise _not_understood(code) if date1904 or len(sections) > 1 else Failure(VALUE)
        return _date_text(value, tokens, code, date1904)
    text, is_zero = _writer(tokens, code)(abs(value))
    return "-" + text if value < 0 and signed and not is_zero else text


def as_displayed(number: float, code: str) -> float:
    """For a workbook that is set to calculate with the precision as displayed."""
    tokens, _ = _section_for(number, code)
    if _is_date(tokens) or not set(tokens) & set(_DIGITS):
        return float(f"{number:.15g}")
    if (
        "/" in tokens
        or any(token.lower() in ("e+", "e-") for token in tokens)
        or ",;" in "".join(tokens) + ";"
    ):
        raise _not_understood(code)
    places = sum(token in _DIGITS for token in tokens[tokens.index(".") :]) if "." in tokens else 0
    return float(_rounded(number, 0, places + 2 * tokens.count("%")))


@lru_cache(maxsize=512)
def _sections(code: str) -> tuple[tuple[str, ...], ...]:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            sections.append([])
        elif not _IGNORED.fullmatch(token):
            sections[-1].append(token)
    if len(sections) > 4 or any(token[0] == "[" for section in sections for token in section):
        raise _not_understood(code)
    return tuple(map(tuple, sections))


def _section_for(number: float, code: str) -> tuple[tuple[str, ...], bool]:
    """Its tokens, and whether a minus sign is put before them."""
    sections = [section for section in _sections(code)[:3] if "@" not in section] or [("general",)]
    if number < 0 and len(sections) > 1:
        return sections[1], False
    return sections[2 if number == 0 and len(sections) > 2 else 0], True


@lru_cache(maxsize=512)
def _is_date(tokens: tuple[str, ...]) -> bool:
    return any(re.fullmatch(r"(?i)[ymdhsge]+|a{3,4}", token) for token in tokens)


def _literal(token: str, code: str) -> str:
    if token[0] in '"\\_' and len(token) > 1:
        return token[1:-1] if token[0] == '"' else token[1] if token[0] == "\\" else " "
    if token in _SHOWN_AS_TYPED or token == "%" or (len(token) == 1 and not token.isascii()):
        return token
    raise _not_understood(code)


def _rounded(number: float, shift: int, places: int) -> Decimal:
    return _EXACT.quantize(_EXACT.scaleb(Decimal(f"{number:.15g}"), shift), Decimal(1).scaleb(-places))


@lru_cache(maxsize=512)
def _writer(tokens: tuple[str, ...], code: str) -> Callable[[float], tuple[str, bool]]:
    """What writes a number that is not negative, and says whether all its digits are 0."""
    lower = [token.lower() for token in tokens]
    if not set(tokens) & set(_DIGITS):
        pieces = [None if t.lower() in _GENERAL else _literal(t, code) for t in tokens]
        return lambda x: ("".join(_general(x, code) if p is None else p for p in pieces), not tokens)
    cut = next((k for k, token in enumerate(lower) if token in ("e+", "e-")), len(tokens))
    point = tokens.index(".") if "." in tokens[:cut] else cut
    whole, fraction, exponent = list(tokens[:point]), list(tokens[point + 1 : cut]), list(tokens[cut + 1 :])
    pattern = "".join(t if t in (*_DIGITS, ",") else "x" for t in (*whole, *fraction))
    grouped = bool(re.search(r"[0#?],+[0#?]", pattern[: len(whole)]))
    thousands = sum(map(len, re.findall(r"(?<=[0#?]),+(?![0#?,])", pattern)))
    if re.search(r"(?:^|x),", pattern) or (
        grouped and (exponent or re.search(r"\?|[0#]x+[0#]", pattern[: len(whole)]))
    ):
        raise _not_understood(code)
    whole, fraction = ([token for token in part if token != ","] for part in (whole, fraction))
    literals = {
        token: _literal(token, code) for token in (*whole, *fraction, *exponent) if token not in _DIGITS
    }
    width, places = (sum(token in _DIGITS for token in part) for part in (whole, fraction))
    shift = 2 * tokens.count("%") - 3 * thousands
    if cut < len(tokens) and (shift or not set(exponent) & set(_DIGITS) or not (width == 1 or "#" in whole)):
        raise _not_understood(code)

    def write(number: float) -> tuple[str, bool]:
        power = _power(number, width, places) if exponent else 0
        rounded = _rounded(number, shift - power, places)
        before, _, after = f"{rounded:f}".partition(".")
        text = _whole_digits(before.lstrip("0"), whole, literals, grouped)
        if point < cut:
            text += "." + _fraction_digits(after.rstrip("0"), fraction, literals)
        if exponent:
            sign = "-" if power < 0 else "+" * (lower[cut] == "e+")
            text += tokens[cut][0] + sign + _whole_digits(str(abs(power)), exponent, literals, False)
        return text, not rounded

    return write


def _power(number: float, width: int, places: int) -> int:
    """The exponent: a multiple of the number of digits before the point."""
    power = Decimal(f"{number:.15g}").adjusted() // width * width if number else 0
    return power + width if _rounded(number, -power, places) >= 10**width else power


def _whole_digits(digits: str, tokens: list[str], literals: dict[str, str], grouped: bool) -> str:
    """Filled from the right; the first place takes all that is left."""
    marks = [token for token in tokens if token in _DIGITS]
    if "0" in marks:
        digits = digits.zfill(len(marks) - marks.index("0"))
    if not marks:
        return "".join(literals[token] for token in tokens) + digits
    spare = len(marks) - len(digits)
    places = [" " * (mark == "?") for mark in marks[: max(spare, 0)]]
    if grouped:
        places = [re.sub(r"(?<=\d)(?=(\d{3})+$)", ",", digits)]
    else:
        places += digits if spare >= 0 else [digits[: 1 - spare], *digits[1 - spare :]]
    filling = iter(places)
    return "".join(next(filling, "") if token in _DIGITS else literals[token] for token in tokens)


def _fraction_digits(digits: str, tokens: list[str], literals: dict[str, str]) -> str:
    filling, padding = iter(digits), {"0": "0", "#": "", "?": " "}
    return "".join(next(filling, padding[token]) if token in _DIGITS else literals[token] for token in tokens)


def _general(number: float, code: str) -> str:
    """Excel cuts a longer number to the width of the cell."""
    text = number_text(number)
    if len(text) > 11:
        raise _not_understood(code)
    return text


def _date_text(serial: float, tokens: tuple[str, ...], code: str, date1904: bool) -> str:
    days, seconds = divmod(int(serial * 86400 + 0.5), 86400)
    lower = [token.lower() for token in tokens]
    fields = [k for k, token in enumerate(lower) if token[0] in "ymdhs"]
    hour, text = seconds // 3600, ""
    for k, token in enumerate(lower):
        if token[0] in "hs" or (token in ("m", "mm") and _is_minute(lower, fields, k)):
            clock = (hour + 11) % 12 + 1 if "am/pm" in lower else hour
            number = {"h": clock, "m": seconds // 60 % 60, "s": seconds % 60}[token[0]]
            text += str(number).zfill(min(len(token), 2))
        elif token == "am/pm":
            text += "AM" if hour < 12 else "PM"
        elif re.fullmatch("[ymdge]+|a{3,4}", token):
            text += _day_field(token, day_of(days, date1904))
        else:
            text += token if token in ("/", ".", ",") else _literal(tokens[k], code)
    return text


def _is_minute(tokens: list[str], fields: list[int], k: int) -> bool:
    place = fields.index(k)
    after_hour = place > 0 and tokens[fields[place - 1]][0] == "h"
    return after_hour or (place + 1 < len(fields) and tokens[fields[place + 1]][0] == "s")


def _day_field(token: str, day: date) -> str:
    start, initial, era = next(era for era in _ERAS if day >= era[0])
    month, weekday, year = _MONTHS[day.month - 1], _WEEKDAYS[day.weekday()], day.year - start.year + 1
    youbi = "月火水木金土日"[day.weekday()]
    forms = {
        "y": [f"{day.year % 100:02}"] * 2 + [str(day.year)],
        "m": [str(day.month), f"{day.month:02}", month[:3], month, month[0], month],
        "d": [str(day.day), f"{day.day:02}", weekday[:3], weekday],
        "g": [initial, era[0], era],
        "e": [str(year), f"{year:02}"],
        "a": [youbi] * 3 + [f"{youbi}曜日"],
    }[token[0]]
    return forms[min(len(token), len(forms)) - 1]


def _not_understood(code: str) -> Unknown:
    return untried(f'the format "{code}"', f"表示形式「{code}」")

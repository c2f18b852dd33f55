"""What a cell's number format adds to its value: a station's name, a unit, or the sign that it is a date."""

import re
from datetime import datetime, timedelta
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

from openpyxl.styles.numbers import is_date_format

from xlcalc.book.batch.grid import Cell

_TOKEN = re.compile(r'"[^"]*"|[\\!_*].|\[[^\]]*\]|General|G/標準|y+|m+|d+|h+|s+|.', re.IGNORECASE)
_DIGITS = ("0", "#", "?")
_GENERAL = ("general", "g/標準", "@")


def displayed(cell: Cell, days_from_1904: bool) -> str:
    if not _is_number(cell.value):
        return " ".join(str("" if cell.value is None else cell.value).split())
    tokens = _tokens(cell)
    if _is_date(cell):
        return _date(tokens, _moment(cell.value, days_from_1904))
    if any(token in _DIGITS for token in tokens):
        return ("-" * (cell.value < 0) + _digits(tokens, abs(cell.value))).strip()
    general = f"{cell.value:.15g}"
    return "".join(general if token.casefold() in _GENERAL else _literal(token) for token in tokens).strip()


def meant(cell: Cell) -> Any:
    """An input as its check should see it: with the unit that the format prints, or as a date if it shows as one."""
    if not _is_number(cell.value) or cell.format == "General":
        return cell.value
    if _is_date(cell):
        return _moment(cell.value, False)
    tokens = _tokens(cell)
    numeric = [k for k, token in enumerate(tokens) if token in _DIGITS or token.casefold() in _GENERAL]
    unit = "".join(map(_literal, tokens[numeric[-1] + 1 :])).strip(" .()") if numeric else ""
    return f"{cell.value!r} {unit}" if re.search(r"[A-Za-z㎜㎝ｍ]", unit) else cell.value


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _is_date(cell: Cell) -> bool:
    return is_date_format(cell.format) and 0 <= cell.value < 2_900_000


def _moment(serial: float, days_from_1904: bool) -> datetime:
    first = datetime(1904, 1, 1) if days_from_1904 else datetime(1899, 12, 30)
    return first + timedelta(seconds=round(serial * 86_400))


def _tokens(cell: Cell) -> list[str]:
    tokens = _TOKEN.findall(cell.format)
    return tokens[: tokens.index(";")] if ";" in tokens else tokens


def _literal(token: str) -> str:
    if token[0] in "_*[" and len(token) > 1:  # padding and colours
        return ""
    return token[1:-1] if token[0] == '"' else token[-1] if token[0] in "\\!" else token


def _digits(tokens: list[str], number: float) -> str:
    """Digits fill their places from the point outward, so that 1210 in 0"+"000 reads 1+210."""
    point = tokens.index(".") if "." in tokens else len(tokens)
    before, after = tokens[:point], tokens[point + 1 :]
    places = sum(token in _DIGITS for token in after)
    exact = Decimal(f"{number:.15g}").scaleb(places).to_integral_value(ROUND_HALF_UP).scaleb(-places)
    whole, _, fraction = f"{exact:{',' * (',' in before)}.{places}f}".partition(".")
    whole, fraction, left = whole.lstrip("0"), fraction.rstrip("0"), sum(t in _DIGITS for t in before)
    text = ""
    for token in reversed([token for token in before if token != ","]):
        if token in _DIGITS:
            left -= 1
            taken, whole = (whole[-1:], whole[:-1]) if left else (whole, "")
            text = (taken or "0" * (token == "0")) + text
        else:
            text = _literal(token) + text
    text += whole + "." * (point < len(tokens))
    for token in after:
        if token in _DIGITS:
            text, fraction = text + (fraction[:1] or "0" * (token == "0")), fraction[1:]
        else:
            text += _literal(token)
    return text


def _date(tokens: list[str], moment: datetime) -> str:
    kinds = [token[0].lower() for token in tokens if token[0].lower() in "ymdhs"]
    is_time = "h" in kinds or "s" in kinds
    text = ""
    for token in tokens:
        kind, width = token[0].lower(), len(token)
        number = {"y": moment.year, "m": moment.month, "d": moment.day, "h": moment.hour, "s": moment.second}
        if kind not in number:
            text += _literal(token)
        elif kind == "m" and width > 2:
            text += moment.strftime("%b" if width == 3 else "%B")
        elif kind == "m" and is_time and (":" in text or "d" not in kinds):
            text += f"{moment.minute:0{width}}"
        else:
            text += f"{number[kind] % (100 if width <= 2 else 10_000):0{min(width, 2)}}"
    return text

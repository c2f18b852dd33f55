"""What a cell's number format adds to its value: a station's name, a unit, or the sign that it is a date."""

import re
from datetime import datetime, timedelta
from typing import Any

from openpyxl.styles.numbers import is_date_format

from xlcalc.book.batch.grid import Cell

_TOKEN = re.compile(r'"[^"]*"|[\\!_*].|\[[^\]]*\]|General|G/標準|y+|m+|d+|h+|s+|.', re.IGNORECASE)
_DIGITS = ("0", "#", "?")
_GENERAL = ("general", "g/標準", "@")


def displayed(cell: Cell) -> str:
    if not _is_number(cell.value):
        return " ".join(str("" if cell.value is None else cell.value).split())
    return (cell.shown or f"{cell.value:.15g}").strip()


def meant(cell: Cell) -> Any:
    """An input as its check should see it: with the unit that the format prints, or as a date if it shows as one."""
    if not _is_number(cell.value) or cell.format == "General":
        return cell.value
    if _is_date(cell):
        return datetime(1899, 12, 30) + timedelta(days=cell.value)
    tokens = _tokens(cell)
    numeric = [k for k, token in enumerate(tokens) if token in _DIGITS or token.casefold() in _GENERAL]
    unit = "".join(map(_literal, tokens[numeric[-1] + 1 :])).strip(" .()") if numeric else ""
    return f"{cell.value!r} {unit}" if re.search(r"[A-Za-z㎜㎝ｍ]", unit) else cell.value


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _is_date(cell: Cell) -> bool:
    return is_date_format(cell.format) and 0 <= cell.value < 2_900_000


def _tokens(cell: Cell) -> list[str]:
    tokens = _TOKEN.findall(cell.format)
    return tokens[: tokens.index(";")] if ";" in tokens else tokens


def _literal(token: str) -> str:
    if token[0] in "_*[" and len(token) > 1:  # padding and colours
        return ""
    return token[1:-1] if token[0] == '"' else token[-1] if token[0] in "\\!" else token

"""One typed value made clean, whether it came from a cell, a case file or a table.

What has one meaning is mended (full-width digits, spaces, a matching unit, 1:0.3). What has two is refused.
"""

import datetime
import math
import re
import unicodedata
from typing import Any

from xlcalc.errors import XlcalcError
from xlcalc.inputs.fields import Field

LONGEST_TEXT = 200  # Excel turns a function's longer text into #VALUE!

_ERROR_CELL = re.compile(r"#(ERROR|DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!|SPILL!|CALC!)")
_NUMBER = re.compile(
    r"([+-]?(?:(?:[1-9]\d{0,2}(?:,\d{3})+|\d+)(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?) ?(.*)", re.ASCII
)
_TYPED_SIGNS = str.maketrans(dict.fromkeys("−‐‑–—―ー▲△", "-") | {"。": ".", "\u200b": None, "\ufeff": None})
_UNIT_SPELLINGS = {"kpa": "kn/m2", "度": "°", "deg": "°", "゜": "°", "mpa": "n/mm2", "yen/m2": "円/m2"}
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


class BadValueError(XlcalcError):
    """The cause alone; the caller says which field it is about."""


def is_blank(value: Any) -> bool:
    return value is None or (isinstance(value, str) and not (value and plain(value)))


def plain(typed: str) -> str:
    """Half-width characters and single spaces."""
    return " ".join(unicodedata.normalize("NFKC", typed.replace("º", "°").replace("˚", "°")).split())


def folded(typed: str) -> str:
    """The form in which names, labels and choices are compared."""
    return plain(typed).casefold().replace(" ", "").replace("\u200b", "").replace("\ufeff", "")


def mend(field: Field, value: Any) -> Any:
    """The clean value of a cell that is not blank. Raises BadValueError."""
    if isinstance(value, str) and _ERROR_CELL.fullmatch(value):
        raise BadValueError("the cell holds an error value", "セルがエラー値です")
    if isinstance(value, list | tuple | dict):
        raise BadValueError("takes one value, not several", "値を1つだけ指定してください")
    if field.type == "text":
        return _text(_date_in_words(value) if field.is_date else value)
    if field.type == "choice":
        return _choice(field, value)
    if field.type == "key":
        return plain(_text(value))
    number = _number(field, value)
    _check_range(field, number)
    if field.type == "integer" and not number.is_integer():
        raise BadValueError(f"{number:g} is not a whole number", "整数を入力してください")
    return int(number) if field.type == "integer" else number


def same_unit(typed: str, unit: str) -> bool:
    def spelt(text: str) -> str:
        bare = folded(text).strip("()[]").replace("^", "")
        return _UNIT_SPELLINGS.get(bare, bare)

    return spelt(typed) == spelt(unit)


def _text(value: Any) -> str:
    text = f"{value:.15g}" if isinstance(value, float) else _CONTROL.sub("", str(value)).strip()
    if len(text) > LONGEST_TEXT:
        raise BadValueError(
            f"is longer than {LONGEST_TEXT} characters", f"{LONGEST_TEXT} 文字以内にしてください"
        )
    return text


def _date_in_words(value: Any) -> Any:
    """A cell holds a date as a count of days. Only 2000 to 2099 is taken so: 2026 and 202612 are text."""
    if isinstance(value, int | float) and 36_526 <= value < 73_051:
        value = datetime.date(1899, 12, 30) + datetime.timedelta(int(value))
    return f"{value.year}年{value.month}月{value.day}日" if isinstance(value, datetime.date) else value


def _choice(field: Field, value: Any) -> str:
    typed = folded(_text(value))
    for choice, shown in field.choices.items():
        if typed in (folded(choice), folded(shown)):
            return choice
    raise BadValueError(
        f"{_quoted(value)} is not one of {field.allowed_in_english}",
        f"{field.allowed} のいずれかを入力してください",
    )


def _number(field: Field, value: Any) -> float:
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        raise _turned_into_time() if field.type == "slope" else _not_a_number(value)
    try:
        number = _parsed(field, value) if isinstance(value, str) else float(value)
    except (TypeError, OverflowError):
        raise _not_a_number(value) from None
    if isinstance(value, bool) or not math.isfinite(number):
        raise _not_a_number(value)
    if field.type == "slope" and _is_time_of_day(number):
        raise _turned_into_time()
    # Twelve digits drop the noise of a user's own formula: 0.1*3 must equal a typed 0.3.
    return float(f"{number:.12g}") + 0.0


def _parsed(field: Field, typed: str) -> float:
    text = plain(typed).translate(_TYPED_SIGNS).removeprefix("'").strip()
    if field.type == "slope":
        if re.fullmatch(r"\d+:0\d(:\d\d)?(\.\d+)?( ?[AP]M)?", text):  # as a CSV has it: 01:00.3, 1:02
            raise _turned_into_time()
        text = re.sub(r"^1(?:\.0*)? ?: ?(?=[\d.]+$)", "", text)
    match = _NUMBER.fullmatch(text)
    if match is None or re.match(r"[\d.,:/-]", match[2]) or re.search(r"\d[²³¹⁰-⁹½¼¾]|[①-⑳]", typed):
        raise _not_a_number(typed)
    if match[2] and not same_unit(match[2], field.unit):
        wanted = field.unit or "no unit"
        raise BadValueError(
            f"{_quoted(typed)} has the unit {_quoted(match[2])}, but the field takes {wanted}",
            f"単位が違います。{field.unit} の数値で入力してください"
            if field.unit
            else "単位を付けずに入力してください",
        )
    return float(match[1].replace(",", ""))


def _is_time_of_day(number: float) -> bool:
    """Excel reads a typed 1:0.3 as 60.3 seconds and 1:2 as 62 minutes, and stores a fraction of a day."""
    hundredths = number * 86_400 * 100
    return (
        0 < number < 0.06
        and abs(number - round(number, 4)) > 1e-9
        and abs(hundredths - round(hundredths)) < 0.01
    )


def _check_range(field: Field, number: float) -> None:
    if field.low is None or field.high is None:
        return
    if number < field.low or number > field.high or (field.above and number == field.low):
        raise BadValueError(
            f"{number:.10g} is out of range ({field.allowed_in_english})", f"範囲外です（{field.allowed}）"
        )


def _quoted(value: Any) -> str:
    text = str(value)
    return f"'{text[:40]}...'" if len(text) > 40 else f"'{text}'"


def _not_a_number(value: Any) -> BadValueError:
    return BadValueError(f"{_quoted(value)} is not a number", "数値ではありません")


def _turned_into_time() -> BadValueError:
    return BadValueError(
        "the spreadsheet has turned the slope into a time; for 1:0.3, type 0.3",
        "勾配が時刻に変換されています。1:0.3 なら 0.3 と入力してください",
    )

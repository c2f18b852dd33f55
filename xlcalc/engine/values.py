"""What a formula can give, and how Excel turns one kind of value into another.

A value is a float, a text, a bool, None for a blank, a CellError, or an array as a list of rows.
"""

import re
from collections.abc import Callable, Sequence
from typing import Any

from xlcalc.xlsx.cells import CellError

Array = list[list[Any]]

NULL, DIV0, VALUE, REF, NAME, NUM, NA = ERRORS = tuple(
    map(CellError, ("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A"))
)
MOST_CELLS = 2**21  # in one array
LONGEST_TEXT = 32_767
LARGEST = 1.7976931348623157e308
SMALLEST = 2.2250738585072014e-308  # Excel has no subnormal numbers

_NUMBER = re.compile(
    r" *([-+]?(?:\d{1,3}(?:,\d{3})+|\d+|(?=\.\d))(?:\.\d*)?(?:[eE][-+]?\d{1,2})?)(%?) *", re.ASCII
)
# What may stand beside digits in a date, a time or a sum of money, in English or Japanese.
_IN_A_NUMBER = re.compile(
    r"(?i)(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*|(?<=:\d\d) ?[ap]m?|(?<=\d) [ap]m?|^ *[mtshr](?=\d+[-./年])"
    r"|(?<=[\d.])[eｅＥ]|[年月日時分秒元]|明治?|大正?|昭和?|平成?|令和?|午[前後]"
)
_IN_NO_NUMBER = re.compile(r'[^\W\d]|\d\+\d|["*?#&@=<>~～]')
_PLAIN_WORDS = re.compile(r"[A-Za-z0-9 ]*")


class Failure(Exception):  # noqa: N818
    """Leaves a function with one of Excel's own error values as its result."""

    def __init__(self, error: CellError) -> None:
        self.error = error


class Unknown(Exception):  # noqa: N818
    """Excel's result is not known. No IFERROR catches this. `origin` is the formula in which it arose."""

    def __init__(self, english: str, japanese: str, origin: Any = None, mistake: bool = False) -> None:
        super().__init__(english)
        self.japanese = japanese
        self.origin = origin
        self.mistake = mistake  # Excel could not compute it either

    def again(self) -> "Unknown":
        return Unknown(str(self), self.japanese, self.origin, self.mistake)


def untried(english: str, japanese: str) -> Unknown:
    return Unknown(
        f"{english} cannot be computed without Excel", f"{japanese}は Excel でなければ計算できません"
    )


def unusual(function: str) -> Unknown:
    return untried(f"{function} with these arguments", f"この引数の {function} ")


def check_size(rows: int, columns: int) -> None:
    if rows * columns > MOST_CELLS:
        raise untried(f"an array of more than {MOST_CELLS:,} cells", f"{MOST_CELLS:,} セルを超える配列")


def finite(x: float) -> Any:
    return x if SMALLEST <= abs(x) <= LARGEST else 0.0 if abs(x) < SMALLEST else NUM


def shown(x: float) -> float:
    """The 15 significant digits by which Excel compares and rounds."""
    return float(f"{x:.15g}")


def parsed_number(text: str) -> float | None:
    """The number that a text stands for, or None. Dates and money depend on the user's settings, so are unknown."""
    if match := _NUMBER.fullmatch(text):
        if len(re.sub(r"\D|[eE].*", "", match[1]).strip("0")) <= 15:
            return float(match[1].replace(",", "")) / (100 if match[2] else 1)
    elif not any(map(str.isdecimal, text)) or _IN_NO_NUMBER.search(_IN_A_NUMBER.sub("", text)):
        return None
    raise untried(f'reading the text "{text[:30]}" as a number', f"文字列「{text[:30]}」の数値への変換")


def number_or_error(value: Any) -> Any:
    kind = type(value)
    if kind is float or kind is CellError:
        return value
    if kind is not str:
        return float(value or 0)
    number = parsed_number(value) if value else None
    return VALUE if number is None else number


def to_number(value: Any) -> float:
    return value if type(value) is float else not_error(number_or_error(value))


def to_integer(value: Any) -> int:
    number = to_number(value)
    if abs(number) % 1 > 1 - 1e-6 or abs(number) > 2**53:
        # Some functions cut 2.9999999 to 2, and some round it to 3.
        raise untried(f"taking {number!r} as a whole number", f"{number!r} の整数への変換")
    return int(number)


def to_text(value: Any) -> str:
    kind = type(value)
    if kind is str:
        return value
    if kind is float:
        return number_text(value)
    if kind is CellError:
        raise Failure(value)
    return "" if value is None else "TRUE" if value else "FALSE"


def to_logical(value: Any) -> bool:
    kind = type(value)
    if kind is CellError:
        raise Failure(value)
    if kind is not str:
        return bool(value)
    if value.upper() not in ("TRUE", "FALSE"):
        raise Failure(VALUE)
    return value.upper() == "TRUE"


def not_error(value: Any) -> Any:
    if type(value) is CellError:
        raise Failure(value)
    return value


def number_text(x: float) -> str:
    """As & writes a number: 15 digits, and an exponent only where the plain form would pass 20 characters."""
    text = f"{x + 0.0:.15g}"
    if "e" not in text:
        return text
    mantissa, exponent = text.split("e")
    sign, digits, power = "-" * (x < 0), mantissa.lstrip("-").replace(".", ""), int(exponent)
    plain = digits.ljust(power + 1, "0") if power > 0 else "0." + "0" * (-power - 1) + digits
    return sign + plain if len(plain) <= 20 else text.upper()


def equal(a: Any, b: Any) -> bool:
    if type(a) is str and type(b) is str:
        return a == b or a.lower() == b.lower()
    return compare(a, b) == 0


def compare(a: Any, b: Any) -> int:
    """Numbers come before texts, and texts before logical values. A blank is the other side's nothing."""
    if a is None:
        a = None if b is None else type(b)()
    elif b is None:
        b = type(a)()
    kind = type(a)
    if kind is not type(b):
        return 1 if kind is bool or type(b) is float else -1
    if a == b:
        return 0
    if kind is str:
        return compare_texts(a, b)
    if kind is float and abs(a - b) <= 2e-14 * abs(a) and shown(a) == shown(b):
        return 0
    return 1 if a > b else -1


def compare_texts(a: str, b: str) -> int:
    a, b = a.lower(), b.lower()
    if a == b:
        return 0
    same = next((k for k, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), min(len(a), len(b)))
    if (
        a and b and not _PLAIN_WORDS.fullmatch(a[same : same + 1] + b[same : same + 1])
    ):  # Windows' own collation decides
        raise untried(f'ordering the texts "{a[:20]}" and "{b[:20]}"', "記号や日本語を含む文字列の大小の比較")
    return 1 if a > b else -1


def stretched(value: Any, rows: int, columns: int) -> Array:
    """As Excel fills a larger range: a single row or column repeats, and the rest is #N/A."""
    grid = value if type(value) is list else [[value]]
    if len(grid) == rows and len(grid[0]) == columns:
        return grid
    if len(grid) == 1:
        grid = grid * rows
    fitted = [(row * columns if len(row) == 1 else row + [NA] * columns)[:columns] for row in grid[:rows]]
    return fitted + [[NA] * columns] * (rows - len(fitted))


def each(apply: Callable[..., Any], values: Sequence[Any]) -> Array:
    """A function of single values, applied across arrays."""
    arrays = [value for value in values if type(value) is list]
    rows, columns = max(map(len, arrays)), max(len(array[0]) for array in arrays)
    check_size(rows, columns)
    grids = [stretched(value, rows, columns) for value in values]
    return [list(map(apply, *parts)) for parts in zip(*grids, strict=True)]


def transposed(rows: Sequence[Sequence[Any]]) -> Array:
    return list(map(list, zip(*rows, strict=True)))

"""Where formualizer reads a formula differently from Excel, and how that is put right."""

import math
import re
from collections.abc import Callable
from functools import cache
from typing import Any

import formualizer

from xlcalc.functions import FUNCTIONS

HOLD, FIRST = "XLCALC_HOLD", "XLCALC_FIRST"

_QUOTED = r'"(?:[^"]|"")*"'
# Excel saves a call to an add-in as [1]!GEO_X, 'path.xlam'!GEO_X, _xll.GEO_X or _xludf.GEO_X.
_CALL = r"(?:(?:'(?:[^']|'')*'|[\w.\[\]]+)!)?(?:_xl\w+\.)*(?P<name>GEO_\w+)\s*\("
_TOKEN = re.compile(rf"{_QUOTED}|(?<![\w.]){_CALL}|'(?:[^']|'')*'|[(){{}},]", re.IGNORECASE)
_LITERALS = re.compile(r"\"[^\"]*\"|'[^']*'")
_WORD = re.compile(r"(?<![\w.$!])([A-Za-z_][A-Za-z0-9_.]*(?:\(|_\w*))", re.ASCII)


def bare_calls(formula: str, tag: int) -> str:
    """GEO_* calls without their prefixes, and with "" for a skipped argument, which would arrive as 0.

    Each call gets `tag` as an extra first argument, by which a failure is traced to its cell.
    """
    open_brackets: list[bool] = []

    def rewrite(match: re.Match[str]) -> str:
        token, following = match[0], formula[match.end() :].lstrip()[:1]
        if match["name"]:
            open_brackets.append(True)
            return f"{match['name'].upper()}({tag}" + {")": "", ",": ',""'}.get(following, ",")
        if token in ("(", "{"):
            open_brackets.append(False)
        elif token in (")", "}"):
            del open_brackets[-1:]
        elif token == "," and open_brackets[-1:] == [True] and following in (",", ")"):
            return ',""'
        return token

    return _TOKEN.sub(rewrite, formula)


def for_engine(formula: str, tag: int, array: int | None) -> str:
    """The engine would spill every array. A fixed range, by its number, is held; a plain cell takes the first value."""
    formula = bare_calls(formula, tag)
    if array is not None:
        return f"{HOLD}({array},{formula})"
    spills = any(f.returns_array and f"{f.name}(" in formula for f in FUNCTIONS.values())
    return f"{FIRST}({formula})" if spills else formula


def words(formulas: str) -> set[str]:
    """Function names, each with its "(", and defined names that hold an underscore."""
    return set(_WORD.findall(re.sub(r"(?i)!(?=(?:_xl\w+\.)*GEO_\w+\()", " ", _LITERALS.sub("", formulas))))


@cache
def is_known_function(name: str) -> bool:
    if "GEO_" in name.upper():
        return name.upper().rsplit(".", 1)[-1] in FUNCTIONS
    probe = formualizer.Workbook()
    probe.add_sheet("S")
    probe.set_formula("S", 1, 1, f"={name}(1)")
    try:
        answer = probe.evaluate_cell("S", 1, 1)
    except formualizer.ExcelEvaluationError as error:
        return "NAME" not in str(error).upper()
    return not (isinstance(answer, dict) and answer.get("kind") == "Name")


def fit(result: Any, rows: int, columns: int) -> list[list[Any]]:
    """As Excel fills a fixed range: a single row or column repeats, and the rest is #N/A."""
    grid, missing = result if isinstance(result, list) else [[result]], {"type": "Error", "kind": "Na"}
    if len(grid) == 1:
        grid = grid * rows
    fitted = [
        (row * columns if len(row) == 1 else row + [missing] * columns)[:columns] for row in grid[:rows]
    ]
    return fitted + [[missing] * columns] * (rows - len(fitted))


def _rounding(to_whole: Callable[[float], int]) -> Callable[..., Any]:
    """Excel rounds the 15 decimal digits that it shows, not the binary number."""

    def round_(number: Any, digits: Any = 0.0) -> Any:
        if isinstance(number, list):
            return [round_(item, digits) for item in number]
        for argument in (number, digits):
            if isinstance(argument, dict):
                return argument
        value, places = float(0 if number is None else number), int(digits or 0)
        whole = to_whole(float(f"{abs(value) * 10.0**places:.15g}"))
        return math.copysign(whole / 10.0**places if places >= 0 else whole * 10.0**-places, value) + 0.0

    return round_


def _to_multiple(to_whole: Callable[[float], int]) -> Callable[..., Any]:
    def to_multiple(number: Any, step: Any) -> Any:
        if isinstance(number, list):
            return [to_multiple(item, step) for item in number]
        for argument in (number, step):
            if isinstance(argument, dict):
                return argument
        value, size = float(number or 0), float(step or 0)
        if value > 0 > size:
            return {"type": "Error", "kind": "Num"}
        return float(f"{to_whole(float(f'{value / size:.15g}')) * size:.15g}") if size else 0.0

    return to_multiple


REPLACED_BUILT_INS = {
    "ROUND": _rounding(lambda x: math.floor(x + 0.5)),
    "ROUNDUP": _rounding(math.ceil),
    "ROUNDDOWN": _rounding(math.floor),
    "CEILING": _to_multiple(math.ceil),
    "FLOOR": _to_multiple(math.floor),
}

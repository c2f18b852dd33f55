"""The list of GEO_* functions, and the one call path that every host shares.

A host hands over plain values: None or "" for a blank or skipped argument, an error cell as its text
("#DIV/0!"), a range as a list of rows. It gets back a number, a text or a list of rows.
"""

import inspect
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from xlcalc.errors import XlcalcError
from xlcalc.inputs.fields import Field
from xlcalc.inputs.mend import BadValueError, is_blank, mend

Grid = list[list[Any]]

ROWS_PER_PAGE, PAGES = 50, 4
PAGE = Field(
    "",
    "ページ",
    "",
    "",
    1,
    PAGES,
    optional=True,
    type="integer",
    note=f"指定すると {ROWS_PER_PAGE} 行ずつ返す",
)


class FunctionError(XlcalcError):
    """A call that has no value. Hosts show #VALUE!, and keep the cause for the user to read."""


@dataclass(frozen=True)
class Function:
    name: str
    help: str
    arguments: tuple[Field, ...]
    compute: Callable[..., Any]
    returns_array: bool

    @property
    def signature(self) -> str:
        names = (a.name if is_required(a) else f"[{a.name}]" for a in self.arguments)
        return f"{self.name}({', '.join(names)})"

    def __call__(self, *cells: Any) -> Any:
        if len(cells) > len(self.arguments):
            raise FunctionError(f"too many arguments for {self.signature}", f"{self.name}：引数が多すぎます")
        padded = [*cells, *[None] * (len(self.arguments) - len(cells))]
        values = [self._read(argument, cell) for argument, cell in zip(self.arguments, padded, strict=True)]
        try:
            result = self.compute(*values)
            return [list(map(_cell, row)) for row in result] if self.returns_array else _cell(result)
        except XlcalcError as error:
            raise FunctionError(f"{self.name}: {error}", f"{self.name}：{error.japanese}") from error
        except ArithmeticError as error:
            raise FunctionError(
                f"{self.name}: these values have no finite result", f"{self.name}：この値では計算できません"
            ) from error

    def _read(self, argument: Field, cell: Any) -> Any:
        grid = as_grid(cell)
        try:
            if all(is_blank(value) for row in grid for value in row):
                if is_required(argument):
                    raise BadValueError("is blank", "未入力です")
                return argument.default
            if argument.type == "range":
                return grid
            return mend(argument, grid[0][0] if len(grid) == len(grid[0]) == 1 else grid)
        except BadValueError as error:
            raise FunctionError(
                f"{self.name}: {argument.name} ({argument.label}): {error}",
                f"{self.name}：{argument.name}（{argument.label}）：{error.japanese}",
            ) from error


FUNCTIONS: dict[str, Function] = {}


def function(
    name: str, help: str, *arguments: Field, array: bool = False
) -> Callable[[Callable[..., Any]], Function]:
    """Declare a function. Each argument takes the name of the Python parameter in its place."""

    def register(compute: Callable[..., Any]) -> Function:
        names = inspect.signature(compute).parameters
        named = tuple(argument.but(name=n) for argument, n in zip(arguments, names, strict=True))
        FUNCTIONS[name] = Function(name, help, named, compute, array)
        return FUNCTIONS[name]

    return register


def is_required(argument: Field) -> bool:
    return argument.default is None and not argument.optional


def argument_help(argument: Field) -> str:
    """One line of Japanese help: the label, unit, range, default and note."""
    default = f"{argument.default:g}" if isinstance(argument.default, float) else argument.default
    parts = [
        argument.label + (f" ({argument.unit})" if argument.unit else ""),
        "／".join(argument.choices) or argument.allowed,
        argument.note,
        "" if is_required(argument) else "省略可" if default is None else f"省略時は {default}",
    ]
    return "。".join(part for part in parts if part) + "。"


def as_grid(cell: Any) -> Grid:
    if hasattr(cell, "tolist"):
        cell = cell.tolist()
    if not isinstance(cell, list | tuple):
        return [[cell]]
    if cell and isinstance(cell[0], list | tuple):
        return list(map(list, cell))
    return [list(cell)]


def table_argument(name: str, grid: Grid | None, columns: Sequence[Field]) -> list[tuple[Any, ...]]:
    """A range's rows as clean values, blank rows left out."""
    records = []
    for number, row in enumerate(grid or [], start=1):
        if all(is_blank(cell) for cell in row):
            continue
        if len(row) != len(columns):
            wanted = ", ".join(column.name for column in columns)
            raise BadValueError(
                f"{name} needs the columns ({wanted})",
                f"{name} は {len(columns)} 列（{wanted}）で指定してください",
            )
        record = []
        for column, cell in zip(columns, row, strict=True):
            try:
                if is_blank(cell):
                    raise BadValueError("is blank", "未入力です")
                record.append(mend(column, cell))
            except BadValueError as error:
                raise BadValueError(
                    f"{name}, row {number}, {column.name}: {error}",
                    f"{name} の {number} 行目の{column.label}：{error.japanese}",
                ) from error
        records.append(tuple(record))
    return records


def paged(columns: Sequence[Any], page: int | None) -> Grid:
    """Numbered rows: all of them, or one page padded with blanks."""
    wanted = slice(None) if page is None else slice((page - 1) * ROWS_PER_PAGE, page * ROWS_PER_PAGE)
    numbered = list(enumerate(zip(*columns, strict=True), 1))[wanted]
    rows: Grid = [[number, *[round(float(v), 9) for v in row]] for number, row in numbered]
    return rows if page is None else rows + [[None] * (1 + len(columns))] * (ROWS_PER_PAGE - len(rows))


def _cell(value: Any) -> float | str:
    """No host can return an empty cell, so a blank is ""."""
    if type(value) is float and math.isfinite(value):  # a report's figures are thousands of these
        return value
    if value is None or isinstance(value, str):
        return value or ""
    if not math.isfinite(value):
        raise FloatingPointError
    return float(value)

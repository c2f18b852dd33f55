"""Functions that give an array."""

from functools import cmp_to_key
from typing import Any

import numpy

from xlcalc.engine.calculation import Formula
from xlcalc.engine.compiler import Compiler, Mode, Step
from xlcalc.engine.library.declare import builtin, require, special
from xlcalc.engine.library.places import part_of, size_of
from xlcalc.engine.library.totals import total
from xlcalc.engine.setting import Setting
from xlcalc.engine.syntax import Node
from xlcalc.engine.values import (
    NA,
    VALUE,
    Array,
    check_size,
    compare,
    finite,
    not_error,
    to_logical,
    transposed,
    unusual,
)
from xlcalc.xlsx.cells import CellError


@special("TRANSPOSE", 1, 1)
def _transpose(compiler: Compiler, arguments: list[Node], as_reference: bool) -> Step:
    if compiler.mode is not Mode.ARRAY:
        raise unusual("TRANSPOSE, outside an array formula,")
    cells = compiler.value(arguments[0])

    def step(formula: Formula) -> Any:
        value = cells(formula)
        return transposed(value) if type(value) is list else value

    return step


@builtin("MMULT", "aa", setting=True)
def _matrix_product(setting: Setting, first: Any, second: Any) -> Array:
    left, right = setting.cells.rows(first), setting.cells.rows(second)
    require(all(type(not_error(value)) is float for row in left + right for value in row), VALUE)
    require(len(left[0]) == len(right), VALUE)
    check_size(len(left) * len(right), len(right[0]))
    columns = transposed(right)
    return [[finite(total(map(float.__mul__, row, column))) for column in columns] for row in left]


def _square(setting: Setting, name: str, cells: Any) -> Any:
    rows = setting.cells.rows(cells)
    require(
        all(type(not_error(value)) is float for row in rows for value in row) and len(rows) == len(rows[0]),
        VALUE,
    )
    matrix: Any = numpy.array(rows)
    if numpy.linalg.cond(matrix) > 1e8:  # the digits would be those of the method, not of the matrix
        raise unusual(name)
    return matrix


@builtin("MDETERM", "a", setting=True)
def _determinant(setting: Setting, cells: Any) -> float:
    return float(numpy.linalg.det(_square(setting, "MDETERM", cells)))


@builtin("MINVERSE", "a", setting=True)
def _inverse(setting: Setting, cells: Any) -> Array:
    return numpy.linalg.inv(_square(setting, "MINVERSE", cells)).tolist()


def _end(lines: list[int], count: int | None, keep: bool) -> list[int]:
    """The first or, for a negative count, the last lines; or what is left without them."""
    if count is None:
        return lines
    taken, left = (lines[:count], lines[count:]) if count >= 0 else (lines[count:], lines[:count])
    if not (taken if keep else left):
        raise unusual("TAKE or DROP")
    return taken if keep else left


def _declare_end(name: str, keep: bool) -> None:
    @builtin(name, "aI|I", setting=True, refers=True, spreads=False)
    def cut(setting: Setting, cells: Any, rows: int | None, columns: int | None = None) -> Any:
        height, width = size_of(cells)
        down, across = _end(list(range(height)), rows, keep), _end(list(range(width)), columns, keep)
        return part_of(cells, down[0], across[0], len(down), len(across))


_declare_end("TAKE", keep=True)
_declare_end("DROP", keep=False)


@builtin("SEQUENCE", "I|INN", spreads=False)
def _sequence(*given: Any) -> Array:
    rows, columns, start, step = (1 if value is None else value for value in [*given, None, None, None][:4])
    if rows < 1 or columns < 1:
        raise unusual("SEQUENCE")
    check_size(rows, columns)
    return [[float(start + step * (r * columns + c)) for c in range(columns)] for r in range(rows)]


@builtin("FILTER", "aa|r", setting=True)
def _filter(setting: Setting, cells: Any, tests: Any, otherwise: Any = None) -> Any:
    rows, marks = setting.cells.rows(cells), setting.cells.rows(tests)
    downward = len(marks[0]) == 1 and len(marks) == len(rows)
    require(downward or (len(marks) == 1 and len(marks[0]) == len(rows[0])), VALUE)
    lines = zip(rows if downward else transposed(rows), (mark for row in marks for mark in row), strict=True)
    kept = [line for line, mark in lines if to_logical(mark)]
    if not kept and otherwise is None:
        raise unusual("FILTER")
    return (kept if downward else transposed(kept)) if kept else setting.cells.whole(otherwise)


@builtin("SORT", "a|IIb", setting=True, spreads=False)
def _sort(
    setting: Setting, cells: Any, by: int | None = None, order: int | None = None, across: bool = False
) -> Array:
    lines = transposed(setting.cells.rows(cells)) if across else setting.cells.rows(cells)
    index = 0 if by is None else by - 1
    require(0 <= index < len(lines[0]) and order in (None, 1, -1), VALUE)
    if any(line[index] is None or type(line[index]) is CellError for line in lines):
        raise unusual("SORT")
    rank = cmp_to_key(compare)
    ordered = sorted(lines, key=lambda line: rank(line[index]), reverse=order == -1)
    return transposed(ordered) if across else ordered


@builtin("UNIQUE", "a|b", setting=True, spreads=False)
def _unique(setting: Setting, cells: Any, across: bool = False) -> Array:
    firsts: dict[Any, list[Any]] = {}
    for line in transposed(setting.cells.rows(cells)) if across else setting.cells.rows(cells):
        firsts.setdefault(tuple((type(v), v.lower() if type(v) is str else v) for v in line), line)
    return transposed(list(firsts.values())) if across else list(firsts.values())


def _stacked(arrays: list[Array]) -> Array:
    width = max(len(array[0]) for array in arrays)
    check_size(sum(map(len, arrays)), width)
    return [row + [NA] * (width - len(row)) for array in arrays for row in array]


builtin("VSTACK", "a(a)*", setting=True)(
    lambda setting, *parts: _stacked([setting.cells.rows(p) for p in parts])
)
builtin("HSTACK", "a(a)*", setting=True)(
    lambda setting, *parts: transposed(_stacked([transposed(setting.cells.rows(p)) for p in parts]))
)

"""Functions that give a reference, or ask where one is."""

from typing import Any

from xlcalc.engine.calculation import Formula
from xlcalc.engine.compiler import Compiler, Mode, Step
from xlcalc.engine.library.declare import builtin, require, special
from xlcalc.engine.references import CELL, COLUMNS, RANGE, ROWS, Areas, Ref, key_of, ref_of, unquoted
from xlcalc.engine.syntax import Node
from xlcalc.engine.values import REF, VALUE, not_error, to_integer, untried, unusual
from xlcalc.xlsx.cells import CellError
from xlcalc.xlsx.package import letters


def size_of(cells: Any) -> tuple[int, int]:
    if type(cells) is Areas:
        raise untried("a reference to several ranges in this place", "この位置での複数範囲の参照")
    if type(cells) is Ref:
        return cells.height, cells.width
    return (len(cells), len(cells[0])) if type(not_error(cells)) is list else (1, 1)


def part_of(cells: Any, row: int, column: int, height: int = 1, width: int = 1) -> Any:
    if type(cells) is Ref:
        return cells.part(row, column, height, width)
    if type(cells) is not list:
        return cells
    return (
        cells[row][column]
        if height == width == 1
        else [r[column : column + width] for r in cells[row : row + height]]
    )


builtin("ROWS", "r")(lambda cells: size_of(cells)[0])
builtin("COLUMNS", "r")(lambda cells: size_of(cells)[1])


@builtin("INDEX", "ai|ii", refers=True, spreads=False)
def _index(cells: Any, row: int, column: int | None = None, area: int = 1) -> Any:
    height, width = size_of(cells)
    if area != 1:
        raise unusual("INDEX")
    if column is None:
        if height == 1:
            row, column = 1, row
        else:
            require(width == 1 or type(cells) is list, REF)
            column = 0
    require(row >= 0 and column >= 0, VALUE)
    require(row <= height and column <= width, REF)
    return part_of(cells, max(row - 1, 0), max(column - 1, 0), 1 if row else height, 1 if column else width)


@builtin("OFFSET", "rii|NN", refers=True, spreads=False)
def _offset(start: Any, down: int, across: int, *size: float | None) -> Ref:
    if type(not_error(start)) is not Ref or any(side and side < 1 for side in size):
        raise unusual("OFFSET")
    sides = zip((start.height, start.width), (*size, None, None), strict=False)
    moved = start.part(down, across, *(own if given is None else to_integer(given) for own, given in sides))
    require(moved.is_on_sheet, REF)
    return moved


@special("INDIRECT", 1, 1)
def _indirect(compiler: Compiler, arguments: list[Node], as_reference: bool) -> Step:
    text, setting = compiler.value(arguments[0]), compiler.setting

    def step(formula: Formula) -> Any:
        address = text(formula)
        if type(address) is CellError:
            return address
        if type(address) is str:
            defined = setting.definition(address, formula.sheet)
            shape, slots = setting.splitter(formula.sheet).split(defined or address)
            if shape in (CELL, RANGE) and (not defined or defined.count("$") in (2, 4)):
                return ref_of(slots[0]) if shape == CELL else slots[0]
            sheet, _, cells = address.rpartition("!")
            is_address = setting.splitter(formula.sheet).split(cells)[0] in (CELL, RANGE)
            if not cells or (
                is_address and not set(sheet) & set("[.:") and unquoted(sheet).lower() not in setting.sheets
            ):
                return REF
        raise unusual("INDIRECT")

    return compiler.resolved(step, as_reference)


def _declare_numbering(name: str, downward: bool) -> None:
    @special(name, 0, 1)
    def make(compiler: Compiler, arguments: list[Node], as_reference: bool) -> Step:
        place = compiler.reference(arguments[0]) if arguments else _own_cells

        def step(formula: Formula) -> Any:
            ref = place(formula)
            if type(ref) is CellError:
                return ref
            if type(ref) is not Ref:
                raise unusual(name)
            first, last = (ref.top, ref.bottom) if downward else (ref.left, ref.right)
            if first == last or compiler.mode is Mode.PLAIN:
                return float(first)
            numbers = list(map(float, range(first, last + 1)))
            return [[number] for number in numbers] if downward else [numbers]

        return step


def _own_cells(formula: Formula) -> Ref:
    return formula.area if formula.area and not formula.dynamic else ref_of(formula.key)


_declare_numbering("ROW", downward=True)
_declare_numbering("COLUMN", downward=False)


@special("ANCHORARRAY", 1, 1)
def _spill(compiler: Compiler, arguments: list[Node], as_reference: bool) -> Step:
    """A1#: the cells that the array formula in A1 fills."""
    place, cells = compiler.reference(arguments[0]), compiler.setting.cells

    def step(formula: Formula) -> Any:
        ref = place(formula)
        key = key_of(ref.sheet, ref.top, ref.left) if type(ref) is Ref else 0
        owner = cells.formulas.get(key)
        if not owner or owner.key != key or not owner.area:
            raise untried("# on a cell that holds no array formula", "配列数式でないセルへの # ")
        cells[key]  # unknown if it now spills elsewhere
        return owner.area

    return compiler.resolved(step, as_reference)


@special("SINGLE", 1, 1)
def _single(compiler: Compiler, arguments: list[Node], as_reference: bool) -> Step:
    """@A1:A9 within an array formula."""
    place, cells = compiler.reference(arguments[0]), compiler.setting.cells

    def step(formula: Formula) -> Any:
        value = cells.beside(place(formula), formula)
        return value[0][0] if type(value) is list else value

    return step


@special("SHEET", 0, 1)
def _sheet(compiler: Compiler, arguments: list[Node], as_reference: bool) -> Step:
    place = compiler.reference(arguments[0]) if arguments else _own_cells

    def step(formula: Formula) -> Any:
        ref = place(formula)
        if type(ref) not in (Ref, CellError):
            raise unusual("SHEET")
        return ref.sheet + 1.0 if type(ref) is Ref else ref

    return step


@builtin("ADDRESS", "ii|I")
def _address(row: int, column: int, anchors: int | None = None) -> str:
    anchors = 1 if anchors is None else anchors
    require(1 <= row <= ROWS and 1 <= column <= COLUMNS and 1 <= anchors <= 4, VALUE)
    return f"{'$' * (anchors % 2)}{letters(column)}{'$' * (anchors < 3)}{row}"


builtin("HYPERLINK", "v|v")(lambda *texts: texts[-1])

"""A workbook's constants and formulas, read from its package into a calculation."""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

from xlcalc.engine import library  # noqa: F401
from xlcalc.engine.calculation import Calculation, Formula, keys_in
from xlcalc.engine.compiler import Compiler, Mode, Step, refusal
from xlcalc.engine.formats import as_displayed
from xlcalc.engine.references import COLUMN_STEP, Ref, key_of, ref_of, shifted
from xlcalc.engine.setting import AddIn, Setting
from xlcalc.engine.values import Unknown, untried
from xlcalc.errors import FileError
from xlcalc.xlsx.cells import CELL, FORMULA, Sheet, unescaped
from xlcalc.xlsx.package import Area, Element, M, Package, letters, position
from xlcalc.xlsx.stored import Stored
from xlcalc.xlsx.tables import filtered_rows, hidden_rows, tables_on

MOST_CELLS_IN_A_RANGE = 1_000_000


class Loaded:
    """`elements` has the cell of every formula, and every cell of an array. `shapes` are the formulas' shapes."""

    def __init__(self, package: Package, sheets: dict[str, Sheet], add_in: AddIn | None) -> None:
        self.stored = Stored(package)
        self.cells = Calculation()
        self.elements: dict[int, Element] = {}
        self.shapes: set[str] = set()
        self._label = package.label
        workbook = package.tree(package.workbook_part)
        self.order: list[str] = [sheet.get("name") for sheet in workbook.iterfind(f"{M}sheets/{M}sheet")]
        self.setting = Setting(
            cells=self.cells,
            sheets={name.lower(): number for number, name in enumerate(self.order)},
            names={_name_key(n): n.text or "" for n in workbook.iterfind(f"{M}definedNames/{M}definedName")},
            tables={table.name.lower(): table for name in sheets for table in tables_on(package, name)},
            add_in=add_in,
            date1904=self.stored.date1904,
            hidden_rows=_row_finder(package, [sheets.get(name) for name in self.order]),
        )
        options = workbook.find(f"{M}calcPr")
        self._as_displayed = options is not None and options.get("fullPrecision") in ("0", "false")
        for name, sheet in sheets.items():
            self._read(sheet, self.order.index(name))
        self.cells.reset()

    def ref(self, area: Area) -> Ref:
        if len(area.rows) * len(area.columns) > MOST_CELLS_IN_A_RANGE:
            raise FileError(
                f"{self._label}: the range at {area.cell()} is beyond the limit of {MOST_CELLS_IN_A_RANGE:,} cells",
                f"{area.cell()} からの範囲が上限の {MOST_CELLS_IN_A_RANGE:,} セルを超えています",
            )
        return Ref(self.setting.sheets[area.sheet.lower()], area.top, area.left, area.bottom, area.right)

    def reach(self, sheet: int, row: int, column: int) -> None:
        """Note that a sheet is used this far."""
        bottom, right = self.cells.extents.get(sheet, (0, 0))
        self.cells.extents[sheet] = max(bottom, row), max(right, column)

    def _read(self, sheet: Sheet, number: int) -> None:
        steps: dict[tuple[str, Mode], Step] = {}
        shared: dict[str, tuple[str, int, int]] = {}
        arrays, constants, columns, bottom = [], [], {}, 0
        for row, element in sheet.rows.items():
            column, digits = 0, len(str(row))
            for cell in element.iterchildren(CELL):
                address = cell.get("r")
                if address is None:  # the format allows it, and everything else here relies on addresses
                    cell.set("r", address := f"{letters(column + 1)}{row}")
                if address[:-digits] not in columns:
                    columns[address[:-digits]] = position(address)[1]
                column = columns[address[:-digits]]
                if not len(cell):
                    continue
                bottom, written = max(bottom, row), cell[0]
                if written.tag != FORMULA or not (
                    written.text or written.get("t") in ("shared", "dataTable")
                ):
                    constants.append((cell, key_of(number, row, column)))
                    continue
                kind, text = written.get("t"), unescaped(written.text or "")
                if kind == "shared":
                    first, top, left = shared.setdefault(written.get("si"), (text, row, column))
                    text = text or shifted(first, row - top, column - left)
                formula = self._formula(text, (number, row, column), kind == "array", steps)
                self.cells.formulas[formula.key], self.elements[formula.key] = formula, cell
                if kind in ("array", "dataTable"):
                    arrays.append((formula, cell))
                elif self._as_displayed:
                    formula.run = _rounded_as_displayed(formula.run, self.stored.number_format(cell))
        self.reach(number, bottom, max(columns.values(), default=0))
        for formula, cell in arrays:
            self._array(sheet, formula, cell)
        for cell, key in constants:
            if key not in self.elements:  # else it is an array's old result
                self._constant(cell, key)

    def _constant(self, cell: Element, key: int) -> None:
        value = self.cells.constants[key] = self.stored.value(cell)
        try:
            if type(value) is not float and cell.get("vm"):
                raise untried("a picture or a linked data type in a cell", "セル内の画像やリンクされたデータ")
            if type(value) is float and not math.isfinite(value):
                raise untried(f"the stored number {value}", f"保存された数値 {value} ")
            if self._as_displayed and type(value) is float:
                self.cells.constants[key] = as_displayed(value, self.stored.number_format(cell))
        except Unknown as unknown:
            self.cells.doubts[key] = Unknown(str(unknown), unknown.japanese, key)

    def _formula(
        self, text: str, place: tuple[int, int, int], is_array: bool, steps: dict[tuple[str, Mode], Step]
    ) -> Formula:
        shape, slots = self.setting.splitter(place[0]).split(text.removeprefix("="))
        mode = Mode.ARRAY if is_array else Mode.PLAIN
        step = steps.get((shape, mode))
        if step is None:
            step = steps[shape, mode] = _compiled_when_needed(Compiler(self.setting, place[0], mode), shape)
            self.shapes.add(shape)
        formula = Formula(*place, step, slots)
        if "SUBTOTAL(" in (capitals := shape.upper()):
            self.setting.subtotals.add(formula.key)
        if "AGGREGATE(" in capitals:
            self.setting.aggregates.append(ref_of(formula.key))
        return formula

    def _array(self, sheet: Sheet, formula: Formula, cell: Element) -> None:
        area = Area.on(sheet.name, cell[0].get("ref") or cell.get("r"))
        formula.area, formula.dynamic = self.ref(area), cell.get("cm") is not None
        if (area.top, area.left) != (formula.row, formula.column):
            raise ValueError(
                f"the array formula in {sheet.name}!{cell.get('r')} is not in the first cell of its range"
            )
        self.reach(formula.sheet, area.bottom, area.right)
        rows = [sheet.cells(row, area.columns) for row in area.rows]
        for key, member in zip(
            keys_in(formula.area), (c for column in zip(*rows, strict=True) for c in column), strict=True
        ):
            self.cells.formulas[key], self.elements[key] = formula, member
        if cell[0].get("t") == "dataTable":
            formula.run = _data_table(self.cells, formula.area, dict(cell[0].attrib))
        if self._as_displayed:
            codes = {self.stored.number_format(member) for row in rows for member in row}
            mixed = refusal(
                untried(
                    "an array in several formats, at the precision as displayed,", "表示桁数で計算する配列"
                )
            )
            formula.run = _rounded_as_displayed(formula.run, codes.pop()) if len(codes) == 1 else mixed


def _name_key(name: Element) -> tuple[str, int | None]:
    sheet = name.get("localSheetId")
    return name.get("name", "").lower(), None if sheet is None else int(sheet)


def _compiled_when_needed(compiler: Compiler, shape: str) -> Step:
    compiled = cache(lambda: compiler.formula(shape))

    def first_time(formula: Formula) -> Any:
        step = compiled()
        if formula.run is first_time:
            formula.run = step
        return step(formula)

    return first_time


def _rounded_as_displayed(step: Step, code: str) -> Step:
    def rounded(value: Any) -> Any:
        if type(value) is list:
            return list(map(rounded, value))
        return as_displayed(value, code) if type(value) is float else value

    return lambda formula: rounded(step(formula))


def _data_table(cells: Calculation, area: Ref, options: dict[str, str]) -> Step:
    """What-if: the formulas along one edge, for the values along the other put in turn into an input cell."""
    switched = {name for name, value in options.items() if value in ("1", "true")}
    if switched & {"del1", "del2"}:
        return refusal(
            untried("a data table whose input cell was deleted", "代入セルが削除されたデータテーブル")
        )
    first, second = (key_of(area.sheet, *position(options.get(name) or "A1")) for name in ("r1", "r2"))
    corner = key_of(area.sheet, area.top - 1, area.left - 1)

    def result(above: int, beside: int) -> Any:
        if "dt2D" in switched:
            return cells.suppose({first: cells[above], second: cells[beside]}, corner)
        values, target = (above, beside) if "dtr" in switched else (beside, above)
        return cells.suppose({first: cells[values]}, target)

    return lambda formula: [
        [result(corner + column * COLUMN_STEP, corner + row) for column in range(1, area.width + 1)]
        for row in range(1, area.height + 1)
    ]


def _row_finder(package: Package, sheets: list[Sheet | None]) -> Callable[[int, bool], set[int]]:
    @cache
    def left_out(number: int, only_filtered: bool) -> set[int]:
        sheet = sheets[number]
        hidden = hidden_rows(sheet) if sheet else set()
        if not (sheet and hidden and only_filtered):
            return hidden
        filters = filtered_rows(package, sheet)
        if filters and not all(any(row in rows for rows in filters) for row in hidden):
            raise untried(
                "SUBTOTAL on a sheet with both filtered and hidden rows",
                "フィルターと非表示の行が混在するシートの SUBTOTAL ",
            )
        return hidden if filters else set()

    return left_out

"""A workbook being written: its clean inputs, its names, and the hidden sheet that holds the GEO_* calls."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from openpyxl import Workbook
from openpyxl.styles import Font
from openpyxl.utils import absolute_coordinate, coordinate_to_tuple, get_column_letter
from openpyxl.utils.indexed_list import IndexedList
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.worksheet import Worksheet

from xlcalc.functions.general import ACCEPTED
from xlcalc.inputs.check import OVERFLOW
from xlcalc.inputs.fields import Field, Form
from xlcalc.inputs.kinds import FORMAT_VERSION
from xlcalc.reports.kit import names
from xlcalc.reports.kit.expr import Expr, Term, Value, call, if_, number_format, value, xl
from xlcalc.reports.kit.styles import local, put

_NAME, _TYPED, _CLEAN, _CAUSE, _NOTE, _WORK = 1, 2, 3, 4, 6, 7


@dataclass(frozen=True)
class Column:
    """A quantity with one cell per row."""

    cells: Sequence[Value]
    make_range: Callable[[], str]

    def __getitem__(self, row: int) -> Value:
        return self.cells[row]

    @cached_property
    def range(self) -> Expr:
        return Expr(self.make_range())

    def pick(self, number: Term) -> Value:
        """The cell in a row that is counted from 1."""
        return self.cells[0].at(call("INDEX", self.range, number).formula)


class Book:
    """`book["H"]` is the mended and checked in_H; formulas know it as use_H."""

    def __init__(self, form: Form) -> None:
        self.form = form
        self.workbook = Workbook()
        # Column widths are counted in this font's digits, so it is one that every system has or matches.
        self.workbook._fonts = IndexedList([Font("Arial", 10)])
        self.workbook._named_styles["Normal"].font = Font("Arial", 10)
        self.input_sheet: Worksheet = self.workbook.active
        self.input_sheet.title = "入力"
        self._work = self.hidden_sheet("作業")
        self._work_row = 1
        self.caveat: Term = ""  # heads every printed page
        self._cursors: dict[str, int] = {}
        self._first_rows: dict[str, int] = {}
        self._counts: dict[str, Value] = {}
        self._stage_inputs()
        self.status = Expr(self._staged(1, _CLEAN))
        self.ok = self.work(
            call("IFERROR", self.status.equals(ACCEPTED), xl("FALSE")), "inputs_ok", always=True
        )
        self.name(names.KIND, self._note_and_put("種類", form.kind))
        self.name(names.FORMAT, self._note_and_put("形式の版", FORMAT_VERSION))
        self.name(names.PREVIOUS_LAYOUT, self._note_and_put("自動設計の前の配置", ""))

    def __getitem__(self, short_name: str) -> Value:
        return _described(f"use_{short_name}", self.form.fields[f"in_{short_name}"])

    def column(self, short_name: str) -> Column:
        name = f"in_{short_name}"
        first, field = self._first_rows[name], self.form.fields[name]
        cells = [
            _described(self._staged(first + i, _CLEAN), field) for i in range(self.form.tables[name].capacity)
        ]
        return Column(cells, lambda: f"use_{short_name}")

    def count(self, short_name: str) -> Value:
        """How many rows a numeric column fills; 0 while any input is bad."""
        if short_name not in self._counts:
            counted = if_(self.ok, call("COUNT", self.column(short_name).range), 0)
            self._counts[short_name] = self.work(counted, f"rows_{short_name}", digits=0, always=True)
        return self._counts[short_name]

    def causes(self, name: str) -> Expr:
        """The cell, or column of cells, that says what is wrong with an input."""
        first = self._first_rows[name]
        rows = self.form.tables[name].capacity if name in self.form.tables else 1
        return Expr(_range(self._staged(first, _CAUSE), rows))

    def name(self, name: str, address: str) -> str:
        if name.casefold() in map(str.casefold, self.workbook.defined_names):
            raise KeyError(f"{name} is defined twice (Excel ignores case in names)")
        sheet, cells = address.split("!")
        self.workbook.defined_names[name] = DefinedName(
            name, attr_text=f"{sheet}!{absolute_coordinate(cells)}"
        )
        return name

    def work(
        self, x: Expr, name: str = "", digits: int | str = 3, when: Expr | None = None, always: bool = False
    ) -> Value:
        """A value that the report uses but does not print. Blank unless the inputs are good (or `when`)."""
        address = self._note_and_put(name, x if always else if_(when or self.ok, x))
        address = self.name(name, address) if name else address
        return x.at(address) if isinstance(x, Value) else value(address, digits=digits)

    def work_column(self, cells: Sequence[Expr], name: str = "") -> Column:
        """Unprinted cells in one unbroken range."""
        made = [self.work(cell, always=True) for cell in cells]
        address = _range(made[0].formula, len(made))
        reference = self.name(name, address) if name else address
        return Column(made, lambda: reference)

    def array(self, x: Expr, rows: int, columns: int, when: Expr | None = None) -> list[list[Value]]:
        """An array-valued GEO_* call."""
        top = self._work_row
        self._work_row += rows
        put(self._work, top, _NOTE, x.formula.split("(")[0])
        put_array(self._work, top, _WORK, if_(when or self.ok, x), rows, columns)
        return [[value(self._staged(top + r, _WORK + c)) for c in range(columns)] for r in range(rows)]

    def work_block(self, rows: Sequence[Sequence[Term]], when: Expr | None = None) -> Expr:
        """A range to pass to a GEO_* function. A row whose first cell is blank is blank throughout."""
        top = self._work_row
        for row in rows:
            first = Expr(put(self._work, self._work_row, _WORK, if_(when or self.ok, row[0])))
            for offset, cell in enumerate(row[1:], start=1):
                put(self._work, self._work_row, _WORK + offset, if_(first.is_given, cell))
            self._work_row += 1
        return Expr(_range(self._staged(top, _WORK), len(rows), len(rows[0])))

    def hidden_sheet(self, title: str) -> Worksheet:
        if title not in self.workbook:
            self.workbook.create_sheet(title).sheet_state = "hidden"
        return self.workbook[title]

    def printed_sheet(self, title: str) -> Worksheet:
        return self.workbook.create_sheet(
            title, sum(sheet.sheet_state == "visible" for sheet in self.workbook)
        )

    def take_rows(self, title: str, count: int) -> int:
        """The first of `count` free rows on a hidden sheet."""
        first = self._cursors.get(title, 1)
        self._cursors[title] = first + count
        return first

    def _note_and_put(self, note: str, content: Expr | str | int) -> str:
        put(self._work, self._work_row, _NOTE, note)
        self._work_row += 1
        return put(self._work, self._work_row - 1, _WORK, content)

    def _staged(self, row: int, column: int) -> str:
        return f"'{self._work.title}'!{get_column_letter(column)}{row}"

    def _stage_inputs(self) -> None:
        """List every input by name, so that one call checks them all wherever the user has moved them."""
        row = 2
        for name in self.form.fields:
            self._first_rows[name] = row
            cells = _staging_formulas(name, self.form, f"B{row}")
            for offset, formula in enumerate(cells):
                put(self._work, row + offset, _NAME, name)
                put(self._work, row + offset, _TYPED, xl(formula))
            used = self.form.tables[name].capacity if name in self.form.tables else 1
            self.name("use_" + name.removeprefix("in_"), _range(self._staged(row, _CLEAN), used))
            row += len(cells)
        staged = _range(self._staged(2, _NAME), row - 2, 2)
        self.name(names.STAGED, staged)
        put(self._work, 1, _NAME, "入力の名前")
        put(self._work, 1, _TYPED, "入力された値")
        put_array(self._work, 1, _CLEAN, call("GEO_INPUTS", self.form.kind, Expr(staged)), row - 1, 2)


def put_array(sheet: Worksheet, row: int, column: int, x: Expr, rows: int, columns: int) -> None:
    """A fixed array range, which Excel 2016 reads and openpyxl keeps."""
    cells = f"{get_column_letter(column)}{row}:{get_column_letter(column + columns - 1)}{row + rows - 1}"
    sheet.cell(row, column).value = ArrayFormula(cells, "=" + local(sheet, x))


def input_format(field: Field) -> str:
    """The usual decimals, and any more that the user typed."""
    if not field.numeric:
        return "General"
    if field.type == "integer":
        return "0"
    return number_format(field.digits) + "#" * (6 - field.digits) if field.digits else "#,##0"


def column_range(cells: Sequence[Value]) -> str:
    return _range(cells[0].formula, len(cells))


def _described(formula: str, field: Field) -> Value:
    return value(formula, field.symbol, field.label, field.unit, input_format(field))


def _range(first: str, rows: int, columns: int = 1) -> str:
    if rows == columns == 1:
        return first
    row, column = coordinate_to_tuple(first.split("!")[1])
    return f"{first}:{get_column_letter(column + columns - 1)}{row + rows - 1}"


def _staging_formulas(name: str, form: Form, first: str) -> list[str]:
    def typed(cell: str) -> str:
        return f'IF(ISERROR({cell}),"#ERROR",IF({cell}="","",{cell}))'

    if name not in form.tables:
        return [typed(name)]
    capacity = form.tables[name].capacity
    staged = _range(f"!{first}", capacity)[1:]
    # Rows that the user inserted can push entries past the last staged cell.
    overflow = f'IF(ROWS({name})-COUNTBLANK({name})>{capacity}-COUNTBLANK({staged}),"{OVERFLOW}","")'
    return [f'IF(ROWS({name})<{k},"",{typed(f"INDEX({name},{k})")})' for k in range(1, capacity + 1)] + [
        overflow
    ]

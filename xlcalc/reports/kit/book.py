"""A workbook being written: its clean inputs, its names, and the hidden sheet that holds the GEO_* calls."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Font
from openpyxl.utils import absolute_coordinate, get_column_letter
from openpyxl.utils.indexed_list import IndexedList
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.worksheet import Worksheet

from xlcalc.functions.general import ACCEPTED
from xlcalc.functions.packing import PACKED_ROWS
from xlcalc.inputs.fields import Field, Form
from xlcalc.inputs.kinds import FORMAT_VERSION
from xlcalc.reports.kit import names
from xlcalc.reports.kit.expr import Expr, Term, Value, all_of, call, if_, number_format, value, xl
from xlcalc.reports.kit.staging import Staging, cell_range, put_array
from xlcalc.reports.kit.styles import put

_NOTE, _WORK = 6, 7  # the columns before these are the staging's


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
    """`book["H"]` is the mended and checked in_H; formulas know it as use_H.

    `ok` says that there is something to compute from, and does not follow the cover, so that no search does.
    `accepted` says that nothing at all is wrong with the inputs, and `status` what is: verdicts go by these.
    """

    def __init__(self, form: Form, example: Mapping[str, Any] | None = None) -> None:
        self.form, self.example = form, example or {}
        self.workbook = Workbook()
        # Column widths are counted in this font's digits, so it is one that every system has or matches.
        self.workbook._fonts = IndexedList([Font("Arial", 10)])
        self.workbook._named_styles["Normal"].font = Font("Arial", 10)
        self.input_sheet: Worksheet = self.workbook.active
        self.input_sheet.title = names.INPUT_SHEET
        self._work = self.hidden_sheet("作業")
        self._work_row = 1
        self.caveat: Term = ""  # heads every printed page
        self._cursors: dict[str, int] = {}
        self._counts: dict[str, Value] = {}
        self.staging = Staging(form, self._work, lambda x: self.work(x, always=True), self.name)
        self.ok = self.work(_is_accepted(self.staging.calculation), "inputs_ok", always=True)
        self.status = self.work(self.staging.status(self.ok), digits="General", always=True)
        self.accepted = self.work(all_of(self.ok, _is_accepted(self.status)), "inputs_accepted", always=True)
        self.name(names.KIND, self._note_and_put("種類", form.kind))
        self.name(names.FORMAT, self._note_and_put("形式の版", FORMAT_VERSION))
        self.name(names.PREVIOUS_LAYOUT, self._note_and_put("自動設計の前の配置", ""))

    def __getitem__(self, short_name: str) -> Value:
        return _described(f"use_{short_name}", self.form.fields[f"in_{short_name}"])

    @cached_property
    def packed(self) -> Expr:
        """The inputs, for the calls that take a whole wall."""
        cells = self.array(call("GEO_PACK", self.form.kind, Expr(names.STAGED)), PACKED_ROWS, 1)
        return Expr(self.name(names.PACKED, column_range([cell for (cell,) in cells])))

    def column(self, short_name: str) -> Column:
        name = f"in_{short_name}"
        cells = [_described(cell, self.form.fields[name]) for cell in self.staging.clean_cells(name)]
        return Column(cells, lambda: f"use_{short_name}")

    def count(self, short_name: str) -> Value:
        """How many rows a numeric column fills; 0 while any input is bad."""
        if short_name not in self._counts:
            counted = if_(self.ok, call("COUNT", self.column(short_name).range), 0)
            self._counts[short_name] = self.work(counted, f"rows_{short_name}", digits=0, always=True)
        return self._counts[short_name]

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
        address = cell_range(made[0].formula, len(made))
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
        return Expr(cell_range(self._staged(top, _WORK), len(rows), len(rows[0])))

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


def input_format(field: Field) -> str:
    """The usual decimals, and any more that the user typed."""
    if not field.numeric:
        return "General"
    if field.type == "integer":
        return "0"
    return number_format(field.digits) + "#" * (6 - field.digits) if field.digits else "#,##0"


def column_range(cells: Sequence[Value]) -> str:
    return cell_range(cells[0].formula, len(cells))


def _is_accepted(status: Expr) -> Expr:
    return call("IFERROR", status.equals(ACCEPTED), xl("FALSE"))


def _described(formula: str, field: Field) -> Value:
    return value(formula, field.symbol, field.label, field.unit, input_format(field))

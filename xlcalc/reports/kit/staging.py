"""Every input listed by name on the hidden sheet, where one call checks them all and another the cover."""

from collections.abc import Callable, Sequence

from openpyxl.utils import absolute_coordinate, coordinate_to_tuple, get_column_letter
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.worksheet import Worksheet

from xlcalc.inputs import edits
from xlcalc.inputs.fields import Field, Form, Group, Table
from xlcalc.reports.kit import names
from xlcalc.reports.kit.expr import Expr, call, if_, phrase, xl
from xlcalc.reports.kit.guard import GroupGuard, Keep, TableGuard, copy_of_sheet
from xlcalc.reports.kit.styles import local, put

_NAME, _TYPED, _CLEAN, _CAUSE, _BESIDE = range(1, 6)


def sheet_title(form: Form) -> str:
    return f"{form.title}　入力"


class Staging:
    def __init__(self, form: Form, sheet: Worksheet, keep: Keep, name: Callable[[str, str], str]) -> None:
        self._form, self._sheet, self._keep, self._name = form, sheet, keep, name
        self._first_rows: dict[str, int] = {}
        self._row = 1
        self._guards = {s.fields[0].name: GroupGuard(s, keep) for s in form.sections if isinstance(s, Group)}
        self.calculation = self._block("GEO_INPUTS", names.STAGED, printed=False)
        self._cover = self._block("GEO_COVER", names.COVER, printed=True)

    def status(self, ok: Expr) -> Expr:
        """Accepted, or the first thing that is wrong with any input."""
        copy = self._keep(copy_of_sheet(sheet_title(self._form)))
        self._name(names.COPIED, copy.formula)
        copied = phrase("シート「", copy, "」：", edits.edit_problem("", edits.COPIED).japanese)
        return if_(ok, if_(copy.is_blank, self._cover, copied), self.calculation)

    def clean_cells(self, name: str) -> list[str]:
        return self._cells(name, _CLEAN)

    def typed_cells(self, name: str) -> list[str]:
        return self._cells(name, _TYPED)

    def causes(self, name: str) -> Expr:
        """The cell, or column of cells, that says what is wrong with an input. Absolute, to survive a sort."""
        cells = self._cells(name, _CAUSE)
        return Expr(absolute(cell_range(cells[0], len(cells))))

    def clean_rows(self, table: Table) -> Expr:
        """For each typed row, the number that it has once blank rows are skipped."""
        numbers: list[Expr] = []
        for cells in zip(*(self.typed_cells(field.name) for field in table.fields), strict=True):
            above = f"COUNT({cell_range(numbers[0].formula, len(numbers))})+" if numbers else ""
            numbers.append(self._keep(xl(f'IF(TRIM(SUBSTITUTE({"&".join(cells)},"　",""))="","",{above}1)')))
        return Expr(absolute(cell_range(numbers[0].formula, len(numbers))))

    def _block(self, function: str, name: str, printed: bool) -> Expr:
        """Stage the inputs that are only printed, or else the others. Returns the call's status."""
        top = self._row
        self._add("入力の名前", "入力された値")
        for section in self._form.sections:
            if isinstance(section, Group):
                self._group(section, printed)
            elif not printed:
                self._table(section)
        staged = cell_range(self._address(top + 1, _NAME), self._row - top - 1, 2)
        self._name(name, staged)
        put_array(self._sheet, top, _CLEAN, call(function, self._form.kind, Expr(staged)), self._row - top, 2)
        return Expr(self._address(top, _CLEAN))

    def _group(self, group: Group, printed: bool) -> None:
        guard = self._guards[group.fields[0].name]
        for field in group.fields:
            if field.presentation == printed:
                self._input(field, [guard.typed(field)])
        if all(field.presentation for field in group.fields) == printed:
            self._add(edits.WHOLE + group.fields[0].name, xl(guard.state()))

    def _table(self, table: Table) -> None:
        guard, first, rows = TableGuard(table, self._keep), self._row, range(1, table.capacity + 1)
        for row in rows:
            put(self._sheet, first + row - 1, _BESIDE, xl(guard.misnumbered(row)))
        for field in table.fields:
            self._input(field, [guard.typed(field, row) for row in rows])
        blanks = f"COUNTBLANK({cell_range(self._address(first, _TYPED), self._row - first)})"
        self._add(table.fields[-1].name, xl(guard.overflow(blanks)))
        misnumbered = cell_range(self._address(first, _BESIDE), table.capacity)
        self._add(edits.WHOLE + table.fields[0].name, xl(guard.state(misnumbered)))

    def _input(self, field: Field, formulas: Sequence[str]) -> None:
        self._first_rows[field.name] = self._row
        clean = cell_range(self._address(self._row, _CLEAN), len(formulas))
        self._name("use_" + field.name.removeprefix("in_"), clean)
        for formula in formulas:
            self._add(field.name, xl(formula))

    def _add(self, name: str, typed: Expr | str) -> None:
        put(self._sheet, self._row, _NAME, name)
        put(self._sheet, self._row, _TYPED, typed)
        self._row += 1

    def _cells(self, name: str, column: int) -> list[str]:
        rows = self._form.tables[name].capacity if name in self._form.tables else 1
        return [self._address(self._first_rows[name] + offset, column) for offset in range(rows)]

    def _address(self, row: int, column: int) -> str:
        return f"'{self._sheet.title}'!{get_column_letter(column)}{row}"


def put_array(sheet: Worksheet, row: int, column: int, x: Expr, rows: int, columns: int) -> None:
    """A fixed array range, which Excel 2016 reads and openpyxl keeps."""
    cells = f"{get_column_letter(column)}{row}:{get_column_letter(column + columns - 1)}{row + rows - 1}"
    sheet.cell(row, column).value = ArrayFormula(cells, "=" + local(sheet, x))


def cell_range(first: str, rows: int, columns: int = 1) -> str:
    if rows == columns == 1:
        return first
    row, column = coordinate_to_tuple(first.split("!")[1])
    return f"{first}:{get_column_letter(column + columns - 1)}{row + rows - 1}"


def absolute(reference: str) -> str:
    """An address with its dollar signs. A name stays as it is."""
    sheet, separator, cells = reference.rpartition("!")
    return f"{sheet}!{absolute_coordinate(cells)}" if separator else reference

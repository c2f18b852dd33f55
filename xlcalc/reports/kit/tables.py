"""Ruled tables: lists of quantities, and tables with a row per layer."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from openpyxl.formatting.rule import FormulaRule, Rule
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange

from xlcalc.reports.kit.book import Column, column_range
from xlcalc.reports.kit.columns import SplitColumn
from xlcalc.reports.kit.expr import Expr, Term, Value, call, if_, or_else, rounded, term, value
from xlcalc.reports.kit.marks import COLUMNS, SHOWN, SPARE_HEADER
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.staging import cell_range, put_array
from xlcalc.reports.kit.styles import BOX, CELL, CENTRED, HEADER, LABEL, Style, colour_verdicts, merge, put
from xlcalc.reports.kit.verdicts import judged

ROW = 13.5
DASH = "－"

_ARRAY_ROW = 9.75  # so low that a page takes 15 rows more than one call returns, and no tail is shorter
_MOST_UNBROKEN = 44  # rows that fit a page with their title and header
_RUN = 20  # rows between the places where a longer table may break

Cells = Callable[[int], Term] | Sequence[Term]


class Quantities:
    """A table of 項目, 記号, 単位, 数値, 備考, filled a row at a time. A bill of quantities has no `symbols`."""

    def __init__(self, page: Page, title: str = "", symbols: bool = True) -> None:
        self.page, self._spans = page, (5, int(symbols), 1, 2, 4 - symbols)
        if title:
            page.caption(title)
        page.block()
        self._write(page.next_row(ROW), ("項　目", "記号", "単位", "数　値", "備　考"), (HEADER,) * 5)

    def add(self, quantity: Value, remark: Term = "", name: str = "", when: Expr | None = None) -> Value:
        """The row is printed only `when` a condition holds, but is always computed."""
        row = self.page.next_row(ROW, None if when is None else _printed(self.page, when))
        shown = CENTRED if quantity.format == "General" else CELL.but(format=quantity.format).for_numbers()
        cells = (quantity.label, quantity.symbolic or DASH, quantity.unit or DASH, quantity, remark)
        styles: Sequence[Style] = (LABEL, CENTRED, CENTRED, shown, LABEL)
        if quantity.format == "General" and not quantity.symbolic and not quantity.unit:  # a name or a choice
            named = (quantity.label, quantity, remark)
            address = self._write(row, named, (LABEL, CENTRED, LABEL), (5, 4, 3))[1]
        else:
            address = self._write(row, cells, styles)[3]
        return quantity.at(self.page.book.name(name, address) if name else address)

    def _write(
        self, row: int, cells: Sequence[Term], styles: Sequence[Style], spans: Sequence[int] = ()
    ) -> list[str]:
        column, addresses = 1, []
        for cell, style, span in zip(cells, styles, spans or self._spans, strict=True):
            addresses.append(self.page.put(row, column, cell, style, span) if span else "")
            column += span
        return addresses


class Entry(NamedTuple):
    quantity: Value
    remark: Term = ""
    when: Expr | None = None


def quantities(page: Page, *items: Value | tuple[Value, Term] | Entry, title: str = "") -> None:
    """A whole table of quantities, each with an optional remark."""
    table = Quantities(page, title)
    for item in items:
        entry = Entry(*item) if isinstance(item, tuple) else Entry(item)
        table.add(entry.quantity, entry.remark, when=entry.when)
    page.gap()


def if_given(optional: Value, remark: Term = "") -> Entry:
    """An optional input, whose row is left out where it is blank."""
    return Entry(dashed(optional), remark, optional.is_given)


def _printed(page: Page, when: Expr) -> Expr:
    return if_(page.guard, call("IFERROR", if_(when, 1, 0), 1), 0)


def dashed(optional: Value) -> Value:
    """An optional input, with a dash where it is blank."""
    return optional.at(or_else(optional, DASH).formula)


class Rows:
    """A table of `capacity` rows, of which the first `count` are computed and printed.

    With `shown`, each of those rows is computed and printed only under its own condition.
    With `printed`, every row of a whole table is computed, and the condition only hides it.
    Columns are added from left to right, each as a list or as a function of the row's index.
    The last takes up what is left of the page's width.
    """

    def __init__(
        self,
        page: Page,
        capacity: int,
        count: Expr | None = None,
        title: Term = "",
        header_lines: int = 3,
        shown: Callable[[int], Expr] | None = None,
        printed: Sequence[Expr | None] = (),
    ) -> None:
        self.page, self._column = page, 1
        self.count = page.book.work(if_(page.guard, count or capacity, 0), digits=0, always=True)
        self._headers: list[int] = []
        self._rows: list[int] = []
        self._last_column = 1
        self._whole = whole = count is None and shown is None
        if title:
            page.caption(title)
        page.block()
        header = 10.5 * header_lines + 6
        self._headers.append(page.next_row(header))
        for index in range(capacity):
            used = Expr(f"{self.count.formula}>{index}")
            wanted = call("IFERROR", if_(shown(index), 1, 0), 1) if shown else 1
            if index and index % _RUN == 0 and capacity > _MOST_UNBROKEN:
                self._headers.append(page.next_row(header, 0, SPARE_HEADER))
            when = printed[index] if printed else None
            mark = if_(used, wanted, 0) if not whole else None if when is None else _printed(page, when)
            self._rows.append(page.next_row(ROW, mark))
        self._guards = [
            page.guard if whole else Expr(f"${get_column_letter(SHOWN)}{r}=1") for r in self._rows
        ]
        page.gap()
        page.at_finish(self._fill_the_width)

    def numbers(self, label: str = "段", symbol: str = "i", span: int = 1) -> Column:
        """Constants, which a format blanks in the rows that are not used."""
        sheet, letter = self.page.sheet, get_column_letter(self._column)
        if not self._whole:
            blank = DifferentialStyle(numFmt=NumberFormat(201, ";;;"))
            unused = f"${get_column_letter(SHOWN)}{self._rows[0]}=0"
            cells = f"{letter}{self._rows[0]}:{letter}{self._rows[-1]}"
            sheet.conditional_formatting.add(
                cells,
                Rule("expression", dxf=blank, formula=[f"AND({unused},ISNUMBER({letter}{self._rows[0]}))"]),
            )
        numbers = range(1, len(self._rows) + 1)
        return self._add(value("", symbol, label, "", "0"), label, numbers, CENTRED, span, "")

    def show(self, source: Column, label: str, span: int = 1, name: str = "") -> Column:
        """A column that is computed elsewhere."""
        first = source[0]
        return self.column(label, first.symbolic, first.unit, source.cells, first.format, span, name)

    def column(
        self, label: str, symbol: str, unit: str, cell: Cells, digits: int | str = 3,
        span: int = 1, name: str = "", centred: bool = False, how: str = "ROUND",
    ) -> Column:  # fmt: skip
        """Cells are rounded to `digits` decimals; a number format in its place leaves them as they are."""
        quantity = value("", symbol, label.replace("\n", ""), unit, digits)
        contents: list[Term] = []
        for index, guard in enumerate(self._guards):
            x = cell(index) if callable(cell) else cell[index]
            if isinstance(x, str) and self._whole:
                contents.append(x)  # fixed, so that its symbols can be set
            else:
                x = term(x)
                contents.append(if_(guard, x if isinstance(digits, str) else rounded(x, digits, how)))
        words = LABEL if span > 2 else CENTRED
        style = CENTRED if centred else words if digits == "General" else CELL
        return self._add(quantity, label, contents, style, span, name)

    def copy(self, headers: Sequence[tuple[str, str, str]], cells: Sequence[Sequence[Value]]) -> None:
        """Columns of (label, symbol, unit) from a work array that is blank in unused rows: a formula for each run."""
        first, run = self._column, _RUN if len(self._headers) > 1 else len(self._rows)
        for label, symbol, unit in headers:
            self._add(value("", symbol, label, unit), label, [""] * len(self._rows), CELL, 1, "")
        for start in range(0, len(self._rows), run):
            rows = len(self._rows[start : start + run])
            source = Expr(cell_range(cells[start][0].formula, rows, len(headers)))
            put_array(self.page.sheet, self._rows[start], first, source, rows, len(headers))

    def verdict(self, passes: Callable[[int], Expr], name: str = "", label: str = "判定") -> Column:
        letter = get_column_letter(self._column)
        colour_verdicts(self.page.sheet, f"{letter}{self._rows[0]}:{letter}{self._rows[-1]}")
        return self.column(label, "", "", lambda i: judged(passes(i)), "General", name=name)

    def _add(
        self, quantity: Value, label: str, contents: Sequence[Term], style: Style, span: int, name: str
    ) -> Column:
        sheet, column = self.page.sheet, self._column
        if column + span > COLUMNS + 1:
            raise OverflowError(f"no room for the column {label}")
        header = "\n".join(filter(None, (label, quantity.symbolic, quantity.unit and f"({quantity.unit})")))
        for row in self._headers:
            self.page.put(row, column, header, HEADER, span)
        style = style.but(format=quantity.format, symbols=True).for_numbers()
        cells = [
            quantity.at(put(sheet, row, column, content, style, span))
            for row, content in zip(self._rows, contents, strict=True)
        ]
        self._last_column, self._column = column, column + span
        return self._named(cells, name)

    def _named(self, cells: list[Value], name: str) -> Column:
        book, split = self.page.book, len(self._headers) > 1

        def unbroken() -> str:
            if split:
                return book.work_column(cells, name).range.formula
            return book.name(name, column_range(cells)) if name else column_range(cells)

        if name:
            reference = unbroken()
            return Column(cells, lambda: reference)
        return SplitColumn(cells, unbroken, _RUN) if split else Column(cells, unbroken)

    def _fill_the_width(self) -> None:
        sheet, first, end = self.page.sheet, self._last_column, self._column - 1
        if end < COLUMNS:
            for row in (*self._headers, *self._rows):
                sheet.merged_cells.ranges.discard(CellRange(None, first, row, end, row))
                merge(sheet, CellRange(None, first, row, COLUMNS, row))


def array_table(
    page: Page, headers: Sequence[str], x: Expr, rows: int, formats: Sequence[str], continued: bool = False
) -> None:
    """One array-valued call as a table of the rows that it fills.

    The header of a table that is `continued` from the one before is printed only at the top of a page.
    """
    page.block()
    top = page.next_row(36, 0, SPARE_HEADER) if continued else page.next_row(36)
    for column, header in enumerate(headers, start=1):
        page.put(top, column, header, HEADER)
    for _ in range(rows):
        row = page.next_row(_ARRAY_ROW, Expr(f"IF(ISNUMBER(A{page.row}),1,0)"))
        for column, format in enumerate(formats, start=1):
            style = CELL.but(border="", size=7.5, format=format, align="right" if column > 1 else "center")
            put(page.sheet, row, column, None, style.for_numbers())
    put_array(page.sheet, top + 1, 1, if_(page.guard, x), rows, len(headers))
    cells = f"A{top + 1}:{get_column_letter(len(headers))}{top + rows}"
    page.sheet.conditional_formatting.add(cells, FormulaRule([f'$A{top + 1}<>""'], border=BOX))

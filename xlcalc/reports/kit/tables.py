"""Ruled tables: lists of quantities, and tables with a row per layer."""

from collections.abc import Callable, Sequence

from openpyxl.formatting.rule import FormulaRule
from openpyxl.utils import get_column_letter

from xlcalc.reports.kit.book import Column, column_range, put_array
from xlcalc.reports.kit.expr import Expr, Term, Value, call, if_, or_else, rounded, term, value
from xlcalc.reports.kit.page import COLUMNS, SHOWN, Page
from xlcalc.reports.kit.styles import BOX, CELL, CENTRED, HEADER, LABEL, Style, colour_verdicts, put
from xlcalc.reports.kit.verdicts import judged

ROW = 13.5
DASH = "－"

_ROWS_UNDER_A_HEADER = 40

Cells = Callable[[int], Term] | Sequence[Term]


class Quantities:
    """A table of 項目, 記号, 単位, 数値, 備考, filled a row at a time."""

    _SPANS = (5, 1, 1, 2, 3)

    def __init__(self, page: Page, title: str = "") -> None:
        self.page = page
        if title:
            page.caption(title)
        page.block()
        self._write(("項　目", "記号", "単位", "数　値", "備　考"), (HEADER,) * 5)

    def add(self, quantity: Value, remark: Term = "", name: str = "") -> Value:
        shown = CENTRED if quantity.format == "General" else CELL.but(format=quantity.format)
        cells = (quantity.label, quantity.symbolic or DASH, quantity.unit or DASH, quantity, remark)
        address = self._write(cells, (LABEL, CENTRED, CENTRED, shown, LABEL))[3]
        return quantity.at(self.page.book.name(name, address) if name else address)

    def _write(self, cells: Sequence[Term], styles: Sequence[Style]) -> list[str]:
        row, column, addresses = self.page.next_row(ROW), 1, []
        for cell, style, span in zip(cells, styles, self._SPANS, strict=True):
            addresses.append(self.page.put(row, column, cell, style, span))
            column += span
        return addresses


def quantities(page: Page, *items: Value | tuple[Value, Term], title: str = "") -> None:
    """A whole table of quantities, each with an optional remark."""
    table = Quantities(page, title)
    for item in items:
        table.add(*item) if isinstance(item, tuple) else table.add(item)
    page.gap()


def dashed(optional: Value) -> Value:
    """An optional input, with a dash where it is blank."""
    return optional.at(or_else(optional, DASH).formula)


class Rows:
    """A table of `capacity` rows, of which the first `count` are computed and printed.

    With `shown`, each of those rows is computed and printed only under its own condition.
    Columns are added from left to right, each as a list or as a function of the row's index.
    """

    def __init__(
        self,
        page: Page,
        capacity: int,
        count: Expr | None = None,
        title: Term = "",
        indent: int = 0,
        header_lines: int = 3,
        shown: Callable[[int], Expr] | None = None,
    ) -> None:
        self.page, self._column = page, 1 + indent
        self.count = page.book.work(if_(page.guard, count or capacity, 0), digits=0, always=True)
        self._headers: list[int] = []
        self._rows: list[int] = []
        whole = count is None and shown is None
        if title:
            page.caption(title)
        for index in range(capacity):
            used = Expr(f"{self.count.formula}>{index}")
            wanted = call("IFERROR", if_(shown(index), 1, 0), 1) if shown else 1
            if index % _ROWS_UNDER_A_HEADER == 0:
                page.block()
                self._headers.append(
                    page.next_row(10.5 * header_lines + 3, if_(used, 1, 0) if index else None)
                )
            self._rows.append(page.next_row(ROW, None if whole else if_(used, wanted, 0)))
        self._guards = [
            page.guard if whole else Expr(f"${get_column_letter(SHOWN)}{r}=1") for r in self._rows
        ]
        page.gap()

    def numbers(self, label: str = "段", symbol: str = "i") -> Column:
        return self.column(label, symbol, "", lambda i: i + 1, "0", centred=True)

    def show(self, source: Column, label: str, span: int = 1, name: str = "") -> Column:
        """A column that is computed elsewhere."""
        first = source[0]
        return self.column(label, first.symbolic, first.unit, source.cells, first.format, span, name)

    def column(
        self, label: str, symbol: str, unit: str, cell: Cells, digits: int | str = 3,
        span: int = 1, name: str = "", centred: bool = False, how: str = "ROUND",
    ) -> Column:  # fmt: skip
        """Cells are rounded to `digits` decimals; a number format in its place leaves them as they are."""
        sheet, quantity = self.page.sheet, value("", symbol, label.replace("\n", ""), unit, digits)
        if self._column + span > COLUMNS + 1:
            raise OverflowError(f"no room for the column {label}")
        for row in self._headers:
            put(
                sheet,
                row,
                self._column,
                "\n".join(filter(None, (label, symbol, unit and f"({unit})"))),
                HEADER,
                span,
            )
        style = (CENTRED if centred or digits == "General" else CELL).but(format=quantity.format)
        cells = []
        for index, (row, guard) in enumerate(zip(self._rows, self._guards, strict=True)):
            x = term(cell(index) if callable(cell) else cell[index])
            x = x if isinstance(digits, str) else rounded(x, digits, how)
            cells.append(quantity.at(put(sheet, row, self._column, if_(guard, x), style, span)))
        self._column += span
        return self._named(cells, name)

    def verdict(self, passes: Callable[[int], Expr], name: str = "", label: str = "判定") -> Column:
        letter = get_column_letter(self._column)
        colour_verdicts(self.page.sheet, f"{letter}{self._rows[0]}:{letter}{self._rows[-1]}")
        return self.column(label, "", "", lambda i: judged(passes(i)), "General", name=name)

    def _named(self, cells: list[Value], name: str) -> Column:
        def unbroken() -> str:
            book = self.page.book
            if len(self._headers) > 1:  # the repeated header splits the printed cells
                return book.work_column(cells, name).range.formula
            return book.name(name, column_range(cells)) if name else column_range(cells)

        if name:
            reference = unbroken()
            return Column(cells, lambda: reference)
        return Column(cells, unbroken)


def array_table(page: Page, headers: Sequence[str], x: Expr, rows: int, formats: Sequence[str]) -> None:
    """One array-valued call as a table. Only the rows that it fills are ruled."""
    page.block()
    top = page.next_row(34.5)
    for column, header in enumerate(headers, start=1):
        put(page.sheet, top, column, header, HEADER)
    for _ in range(rows):
        row = page.next_row(12)
        for column, format in enumerate(formats, start=1):
            put(page.sheet, row, column, None, CELL.but(border="", size=8, format=format))
    put_array(page.sheet, top + 1, 1, if_(page.guard, x), rows, len(headers))
    cells = f"A{top + 1}:{get_column_letter(len(headers))}{top + rows}"
    page.sheet.conditional_formatting.add(cells, FormulaRule([f'$A{top + 1}<>""'], border=BOX))

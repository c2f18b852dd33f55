"""An A4 sheet written from top to bottom: headings, text and formula lines.

Beside the print area each row carries two marks: whether it is shown, and whether a page may start
there. `xlcalc.book.layout` turns them into hidden rows and page breaks.
"""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from openpyxl.formatting.rule import Rule
from openpyxl.styles import Font
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from xlcalc.reports.kit import names
from xlcalc.reports.kit.book import Book
from xlcalc.reports.kit.expr import Expr, Piece, Term, Value, call, if_, phrase, rounded, value, xl
from xlcalc.reports.kit.styles import (
    BODY,
    CENTRED,
    GREY,
    NAVY,
    NOTE,
    RED,
    SANS,
    Style,
    colour_verdicts,
    put,
    text_width,
)

COLUMNS = 12
COLUMN_POINTS = 40.5
LINE = 14.25
SHOWN, BREAK = COLUMNS + 2, COLUMNS + 3

_CHARACTERS_PER_COLUMN = 8.2  # half-width, at the body size
_STALE_ROWS = "※ 隠れた行があります。「再計算・整形」か N 列のフィルター再適用を"

Fraction = tuple["str | Expr", "str | Expr"]


class Page:
    def __init__(self, book: Book, title: str) -> None:
        self.book = book
        self.sheet = book.printed_sheet(title)
        self.row = 2
        self.guard: Expr = book.ok
        self._shown: Expr | int = 1
        self._mark = names.MAY_BREAK
        self._held = False

    def next_row(self, height: float = LINE, shown: Expr | int | None = None) -> int:
        self.sheet.row_dimensions[self.row].height = height
        put(self.sheet, self.row, SHOWN, self._shown if shown is None else shown, NOTE.but(color=GREY))
        put(self.sheet, self.row, BREAK, self._mark or None, NOTE.but(color=GREY))
        self._mark, self._held = names.KEEP_WITH_PREVIOUS, False
        self.row += 1
        return self.row - 1

    def put(
        self, row: int, column: int, content: Term | None, style: Style, span: int = 1, rows: int = 1
    ) -> str:
        """Write a cell. A formula shows nothing while the inputs are bad or its section does not apply."""
        guarded = if_(self.guard, content) if isinstance(content, Expr) else content
        return put(self.sheet, row, column, guarded, style, span, rows)

    def block(self) -> None:
        """Allow a page break here, unless what came before must stay with this."""
        if not self._held:
            self._mark = max(self._mark, names.MAY_BREAK)

    def hold(self) -> None:
        """Keep what comes next on the same page."""
        self._held = True

    def new_page(self) -> None:
        self._mark = names.MUST_BREAK

    def gap(self, height: float = 6.75) -> None:
        held = self._held
        self.next_row(height)
        self._held = held

    @contextmanager
    def only_if(self, condition: Expr) -> Iterator[None]:
        """Rows that are computed and printed only under a condition."""
        outer = self.guard, self._shown
        self._shown = self.book.work(
            call("IFERROR", if_(self.guard, if_(condition, 1, 0), 0), 0), always=True
        )
        self.guard = self._shown.equals(1)
        yield
        self.guard, self._shown = outer

    def reserve(self, rows: int) -> int:
        """Leave room for what can only be written later, such as the summary."""
        first = self.row
        for _ in range(rows):
            self.next_row(shown=0)
        return first

    @contextmanager
    def rewound(self, first: int, rows: int) -> Iterator[None]:
        end, self.row = self.row, first
        yield
        if self.row > first + rows:
            raise OverflowError(f"{self.row - first} rows do not fit the {rows} reserved")
        self.row = end

    def heading(self, text: str, level: int) -> None:
        self.block()
        size, height = {1: (13, 24), 2: (11, 22.5), 3: (10, 21), 4: (9.5, 18)}[level]
        style = Style(SANS, size, bold=level < 4, color=NAVY, border="heavy" if level == 1 else "")
        self.put(self.next_row(height), 1, text, style, COLUMNS if level == 1 else 1)
        if level == 1:
            self.gap()
        self.hold()

    def text(self, text: str, style: Style = BODY) -> None:
        """A paragraph. It leads into what follows, and so stays with it."""
        self.block()
        for line in _wrapped("　" + text, int(COLUMNS * _CHARACTERS_PER_COLUMN * BODY.size / style.size) - 3):
            self.put(self.next_row(), 1, line, style)
        self.gap(3)
        self.hold()

    def note(self, text: str) -> None:
        """Small print that stays with what came before."""
        for number, line in enumerate(_wrapped("※ " + text, 102)):
            self.put(self.next_row(12), 1, "　 " * bool(number) + line, NOTE)

    def line(self, *pieces: Term, column: int = 2, style: Style = BODY) -> None:
        """One line of text with live numbers."""
        self.put(self.next_row(), column, phrase(*pieces), style.but(shrink=True), COLUMNS - column + 1)

    def warning(self, condition: Expr, *pieces: Term) -> None:
        """A red line under a condition. Its row is always shown, so it appears as the inputs change."""
        text = call("IFERROR", if_(condition, phrase("※ ", *pieces)), "")
        self.put(self.next_row(12), 1, text, NOTE.but(color=RED, shrink=True), COLUMNS)

    def caption(self, text: Term) -> None:
        self.block()
        self.put(self.next_row(16.5), 1, text, Style(SANS, 9, align="center"), COLUMNS)
        self.hold()

    def formula(self, left: str, *parts: str | Fraction, tag: str = "") -> None:
        """A formula in symbols alone; a pair is set as a fraction."""
        self.block()
        first = self.row
        self._math(left, [(p, text_width(p) if isinstance(p, str) else _fraction_width(p)) for p in parts])
        self._tag(first, tag)
        self.gap(3)
        self.hold()

    def equation(
        self, symbol: str, x: Expr, unit: str = "", digits: int = 3, *,
        label: str = "", name: str = "", how: str = "ROUND", tag: str = "", stacked: bool = True,
    ) -> Value:  # fmt: skip
        """Symbols, then the numbers substituted, then the rounded result, which later lines use."""
        self.block()
        first = self.row
        if stacked and x.fraction and all(_width(part.substituted) < 76 for part in x.fraction):
            symbols = (x.fraction[0].symbolic, x.fraction[1].symbolic)
            top, bottom = (phrase(*part.substituted, bracket_negatives=True) for part in x.fraction)
            self._math(symbol, [(symbols, _fraction_width(symbols))])
            self._math("", [((top, bottom), max(_width(part.substituted) for part in x.fraction))])
        else:
            self._math(symbol, [(x.symbolic, 0)])
            for number, pieces in enumerate(_broken(x.substituted)):
                self._math(None if number else "", [(phrase(*pieces, bracket_negatives=True), 0)])
        self._tag(first, tag)
        result = value("", symbol, label, unit, digits)
        row = self.next_row()
        self.put(row, 2, "＝", BODY.but(align="right"))
        style = BODY.but(format=result.format + (f'" ({unit})"' if unit else ""), shrink=True)
        address = self.put(row, 3, rounded(x, digits, how), style, 5)
        self.gap()
        return result.at(self.book.name(name, address) if name else address)

    def conclusion(self, comparison: Expr, verdict: Expr) -> None:
        """A comparison with its verdict, which stays with the equation above it."""
        row = self.next_row(16.5)
        self.put(row, 3, call("IFERROR", comparison, ""), BODY.but(shrink=True), COLUMNS - 4)
        address = self.put(row, COLUMNS - 1, verdict, CENTRED.but(font=SANS, bold=True), 2)
        colour_verdicts(self.sheet, address.split("!")[1])
        self.gap()

    def where(self, *items: Value | tuple[str, str, str]) -> None:
        """The list of symbols. A Value shows its number too; a triple is (symbol, meaning, unit)."""
        self.block()
        self.put(self.next_row(12.75), 1, "　ここに、", BODY)
        for item in items:
            symbol, label, unit = (item.symbolic, item.label, item.unit) if isinstance(item, Value) else item
            row = self.next_row(12.75)
            self.put(row, 2, symbol, NOTE.but(align="right"))
            self.put(row, 3, f"：{label}", NOTE)
            if isinstance(item, Value):
                self.put(row, COLUMNS - 2, item, NOTE.but(align="right", format=item.format, shrink=True), 2)
            self.put(row, COLUMNS, f" ({unit})" if unit else "", NOTE.but(shrink=True))
        self.gap()

    def finish(self) -> None:
        """Set up printing, once every row is written."""
        sheet, last = self.sheet, self.row - 1
        shown, marks = get_column_letter(SHOWN), get_column_letter(BREAK)
        for column in range(1, BREAK + 1):
            sheet.column_dimensions[get_column_letter(column)].width = 7.7109375  # 54 pixels
        self.book.name(
            f"{names.PRINT_ROWS}{self.book.workbook.index(sheet)}", f"'{sheet.title}'!{shown}2:{marks}{last}"
        )
        self._running_title(f"${shown}$2:${shown}${last}")
        sheet.auto_filter.ref = f"{shown}1:{shown}{last}"
        sheet.auto_filter.add_filter_column(0, ["1"])
        sheet.print_area = f"A1:{get_column_letter(COLUMNS)}{last}"
        sheet.print_title_rows = "1:1"
        set_up_a4(sheet)
        if self.book.workbook.index(sheet) == 1:  # 入力 is no part of what is handed in
            sheet.page_setup.firstPageNumber, sheet.page_setup.useFirstPageNumber = 1, True

    def _running_title(self, shown: str) -> None:
        sheet, small = self.sheet, Style(SANS, 8, color=GREY, shrink=True)
        sheet.row_dimensions[1].height = 18
        title = if_(
            self.book.ok,
            phrase(self.book.caveat, self.book["site"], "　", self.book["case"]),
            "入力エラーのため計算していません",
        )
        put(sheet, 1, 1, title, small, 5)
        put(sheet, 1, SHOWN, "表示", small)
        put(sheet, 1, BREAK, "改頁", small)
        # Only a format can tell that rows are hidden without changing a computed value.
        put(sheet, 1, 6, 0, small.but(format=";;;", align="right"), COLUMNS - 5)
        alarm = DifferentialStyle(Font(color=RED, bold=True), NumberFormat(200, f'"{_STALE_ROWS}"'))
        test = xl(f"SUBTOTAL(109,{shown})<>SUM({shown})")
        sheet.conditional_formatting.add("F1", Rule("expression", dxf=alarm, formula=[test.formula]))

    def _tag(self, row: int, tag: str) -> None:
        if tag:
            self.put(row, COLUMNS, f"…… {tag}", BODY.but(align="right"))

    def _math(self, left: str | None, parts: Sequence[tuple["str | Expr | Fraction", int]]) -> None:
        stacked = any(isinstance(part, tuple) for part, _ in parts)
        row, rows, column = self.next_row(), 1 + stacked, 3
        if stacked:
            self.next_row()
        if left is not None:
            self.put(row, 1, f"{left} ＝", BODY.but(align="right", shrink=True), 2, rows)
        for number, (part, width) in enumerate(parts, start=1):
            span = min(math.ceil((width + 1) / _CHARACTERS_PER_COLUMN), COLUMNS + 1 - column)
            centred = BODY.but(align="center", shrink=True)
            if isinstance(part, tuple):
                self.put(row, column, part[0], centred.but(border="under"), span)
                self.put(row + 1, column, part[1], centred, span)
            elif number < len(parts):
                self.put(row, column, part, centred, span, rows)
            elif stacked or isinstance(part, Expr):
                self.put(row, column, part, BODY.but(shrink=True), COLUMNS + 1 - column, rows)
            else:
                self.put(row, column, part, BODY)
            column += span


def set_up_a4(sheet: Worksheet) -> None:
    sheet.sheet_view.showGridLines = False
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.paperSize, sheet.page_setup.orientation = sheet.PAPERSIZE_A4, "portrait"
    sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = 1, 0
    sheet.page_margins = PageMargins(left=0.85, right=0.6, top=0.55, bottom=0.7, header=0.3, footer=0.35)
    sheet.oddFooter.center.text = "- &P -"


def _width(pieces: Sequence[Piece]) -> int:
    """A number is taken to have three digits before its point."""
    return sum(text_width(p) if isinstance(p, str) else 2 + len(p.format.rstrip("#")) for p in pieces)


def _fraction_width(fraction: Fraction) -> int:
    return max(text_width(part) for part in fraction if isinstance(part, str))


def _broken(pieces: Sequence[Piece]) -> list[list[Piece]]:
    """Lines of a long substitution, each new one starting at a plus or minus sign."""
    terms: list[list[Piece]] = [[]]
    for piece in pieces:
        if isinstance(piece, str) and piece in (" ＋ ", " － "):
            terms.append([])
        terms[-1].append(piece)
    lines = [terms[0]]
    for following in terms[1:]:
        if _width(lines[-1] + following) > 88:
            lines.append([])
        lines[-1] += following
    return lines


def _wrapped(text: str, width: int) -> list[str]:
    """Lines that split no symbol or number, and never start with closing punctuation."""
    lines = [""]
    for word in re.findall(r"[（「]?(?:[!-~Α-ω²³]+|.)[、。）」]*", text):
        if text_width(lines[-1] + word) > width:
            lines.append("")
        lines[-1] += word if lines[-1] else word.lstrip(" ")
    return lines

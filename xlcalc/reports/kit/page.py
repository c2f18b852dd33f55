"""An A4 sheet written from top to bottom: headings, text and formula lines.

Beside the print area each row carries two marks: whether it is shown, and whether a page may start
there. `xlcalc.book.layout` turns them into hidden rows and page breaks.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from openpyxl.formatting.rule import Rule
from openpyxl.styles import Font
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from xlcalc.reports.kit import marks, names
from xlcalc.reports.kit.book import Book
from xlcalc.reports.kit.expr import Expr, Term, Value, call, if_, phrase, rounded, value, xl
from xlcalc.reports.kit.fractions import Fraction, stacked, stacked_numbers
from xlcalc.reports.kit.lettering import ems, has_symbols
from xlcalc.reports.kit.marks import BREAK, COLUMNS, LEVEL, SHOWN
from xlcalc.reports.kit.numbering import FIGURE, TABLE, Flags, Heading, Numbering
from xlcalc.reports.kit.paragraphs import broken, substituted_width, wrapped
from xlcalc.reports.kit.styles import (
    BODY,
    CAPTION,
    CENTRED,
    GREY,
    MARK,
    MATH,
    NAVY,
    NOTE,
    RED,
    SANS,
    Style,
    colour_verdicts,
    put,
)

COLUMN_POINTS = 40.5
LINE = 14.25

_TEXT_POINTS = COLUMNS * COLUMN_POINTS - 14
_HEADINGS = {1: (13, 24), 2: (11, 22.5), 3: (10, 21), 4: (9.5, 18)}  # size, height
_STALE_ROWS = "※ 隠れた行があります。「再計算・整形」を実行してください"


class Page:
    def __init__(self, book: Book, title: str) -> None:
        self.book = book
        self.sheet = book.printed_sheet(title)
        self.numbering = Numbering.of(book)
        self.row = 2
        self.guard: Expr = book.ok
        self.caption_series = ""  # of figures and tables that stand outside the chapters
        self._flags: Flags = ()
        self._mark = names.MAY_BREAK
        self._held: int | None = None  # the mark that the next block gets in place of its own
        self._turning = False
        self._introduced: int | None = None  # the level of the last heading, while only text has followed it
        self._last_steps: list[Callable[[], None]] = []

    def next_row(self, height: float = LINE, shown: Expr | int | None = None, mark: int | None = None) -> int:
        if shown is None:
            shown = Expr(self._flags[-1]) if self._flags else 1
        self.sheet.row_dimensions[self.row].height = height
        put(self.sheet, self.row, SHOWN, shown, MARK)
        if mark or self._mark:
            put(self.sheet, self.row, BREAK, mark or self._mark, MARK)
        self._mark, self._held, self._turning = names.KEEP_WITH_PREVIOUS, None, False
        self._introduced = None
        self.row += 1
        return self.row - 1

    def put(
        self, row: int, column: int, content: Term | None, style: Style, span: int = 1, rows: int = 1
    ) -> str:
        """Write a cell. A formula shows nothing while the inputs are bad or its section does not apply.

        Fixed text has its symbols set, and §1.2 in it becomes the number of the heading with that label.
        """
        sheet, guarded = self.sheet, if_(self.guard, content) if isinstance(content, Expr) else content
        if isinstance(content, str) and self.numbering.cites(content, lambda x: put(sheet, row, column, x)):
            guarded = None
        return put(sheet, row, column, guarded, style.but(symbols=True), span, rows)

    def block(self, mark: int = names.MAY_BREAK) -> None:
        """Allow a page break here, unless what came before should stay with this."""
        self._mark = marks.stronger(self._mark, mark if self._held is None else self._held)

    def hold(self, firmly: bool = True) -> None:
        """Keep what comes next on the same page; if not firmly, then unless that leaves a page half empty."""
        self._held = names.KEEP_WITH_PREVIOUS if firmly else marks.RELUCTANT

    def new_page(self, always: bool = False) -> None:
        """Before a chapter, a new page. Elsewhere, a good place for one, so that no page is left half empty."""
        self._mark, self._turning = names.MUST_BREAK if always else marks.SECTION, True

    def at_finish(self, step: Callable[[], None]) -> None:
        self._last_steps.append(step)

    def gap(self, height: float = 6.75) -> None:
        held = self._held
        self.next_row(height)
        self._held = held

    @contextmanager
    def only_if(self, condition: Expr) -> Iterator[None]:
        """Rows that are computed and printed only under a condition."""
        outer, held = (self.guard, self._flags), self._held
        flag = self.book.work(call("IFERROR", if_(self.guard, if_(condition, 1, 0), 0), 0), always=True)
        self.guard, self._flags = flag.equals(1), (*self._flags, flag.formula)
        yield
        self.guard, self._flags = outer
        if held is not None and self._held is None:  # with these rows hidden, what comes next is what follows
            self.hold(firmly=False)

    def reserve(self, rows: int) -> int:
        """Leave room for what can only be written later, such as the summary."""
        first = self.row
        for _ in range(rows):
            self.next_row(shown=0)
        return first

    @contextmanager
    def rewound(self, first: int, rows: int) -> Iterator[None]:
        end, self.row = self.row, first
        self._mark = names.MAY_BREAK
        yield
        if self.row > first + rows:
            raise OverflowError(f"{self.row - first} rows do not fit the {rows} reserved")
        self.row = end

    def heading(self, text: str, level: int, listed: bool = True) -> None:
        """A number that starts the text is only its label: the one printed is counted live."""
        label, number, title = self.numbering.next_heading(text, self._flags)
        if level == 1 and self._turning:
            self._mark = names.MUST_BREAK
        starts = level == 1 or label.startswith("別紙")
        self._held = None if starts or self._held else self._held
        if self._introduced is not None and self._introduced < level and not starts:
            self.hold()
        self.block(marks.CHAPTER if starts else marks.SECTION if level < 4 else names.MAY_BREAK)
        size, height = _HEADINGS[level]
        style = Style(SANS, size, bold=level < 4, color=NAVY, border="heavy" if level == 1 else "")
        row, place = self.next_row(height), f"{marks.PLACE}{len(self.numbering.headings) + 1}"
        heading = Heading(label, title, level, number, self._flags, place, label.startswith("別紙"))
        if heading.line is None:
            put(self.sheet, row, 1, number, style.but(shrink=True, align="center" if level == 4 else "left"))
            self.put(row, 2, title, style, COLUMNS - 1)
        else:
            put(self.sheet, row, 1, heading.line, style.but(symbols=True), COLUMNS)
        if level < 4 and listed:
            self.book.name(place, f"'{self.sheet.title}'!A{row}")
            self.numbering.headings.append(heading)
        if level == 1:
            self.gap()
        self.hold()
        self._introduced = level

    def text(self, text: str, style: Style = BODY) -> None:
        """A paragraph. It leads into what follows, and so stays with it."""
        introduced = self._introduced
        self.block()
        for line in wrapped("　" + text, _TEXT_POINTS / style.size):
            self.put(self.next_row(), 1, line, style)
        self.gap(3)
        self.hold(firmly=False)
        self._introduced = introduced

    def note(self, text: str, bullet: str = "※ ") -> None:
        """Small print that stays with what came before."""
        for number, line in enumerate(wrapped(bullet + text, _TEXT_POINTS / NOTE.size - 1.5)):
            self.put(self.next_row(12.75), 1, ("　" + bullet[1:]) * bool(number) + line, NOTE)
        self.gap(4.5)

    def line(self, *pieces: Term, column: int = 2, style: Style = BODY) -> None:
        """One line of text with live numbers."""
        fixed = [piece for piece in pieces if isinstance(piece, str)]
        text = "".join(fixed) if len(fixed) == len(pieces) else phrase(*pieces)
        self.put(self.next_row(), column, text, style.but(shrink=True), COLUMNS - column + 1)

    def warning(self, condition: Expr, *pieces: Term) -> None:
        """A red line under a condition. Its row is always shown, so it appears as the inputs change."""
        text = call("IFERROR", if_(condition, phrase("※ ", *pieces)), "")
        self.put(self.next_row(12), 1, text, NOTE.but(color=RED, shrink=True), COLUMNS)

    def caption(self, text: Term) -> None:
        """A table's title, above it."""
        self.block()
        self._caption(TABLE, text, 18)
        self.hold()

    def figure_caption(self, text: Term) -> None:
        self._caption(FIGURE, text, 16.5)

    def formula(self, left: str, *parts: str | Fraction, tag: str = "") -> None:
        """A formula in symbols alone; a pair is set as a fraction."""
        self.block()
        self._symbols(left, parts, tag)
        self.gap(3)
        self.hold(firmly=False)

    def equation(
        self, symbol: str, x: Expr, unit: str = "", digits: int = 3, *,
        label: str = "", name: str = "", how: str = "ROUND", tag: str = "", stacked: bool = True,
    ) -> Value:  # fmt: skip
        """Symbols, then the numbers substituted, then the rounded result, which later lines use."""
        self.block()
        if stacked and x.fraction and all(substituted_width(part.substituted) < 84 for part in x.fraction):
            above, below = x.fraction
            self._symbols(symbol, [(above.symbolic, below.symbolic)], tag)
            self._math("", stacked_numbers(self.book, above.substituted, below.substituted, self.guard))
        else:
            self._symbols(symbol, [x.symbolic], tag)
            for number, pieces in enumerate(broken(x.substituted, 92)):
                self._math(None if number else "", [phrase(*pieces, bracket_negatives=True)])
        result = value("", symbol, label, unit, digits)
        row = self.next_row()
        self.put(row, 2, "＝ ", BODY.but(align="right"))
        style = MATH.but(format=result.format + (f'" ({unit})"' if unit else ""), shrink=True)
        address = self.put(row, 3, rounded(x, digits, how), style, 5)
        self.gap()
        return result.at(self.book.name(name, address) if name else address)

    def conclusion(self, comparison: Expr, verdict: Expr, symbol: str = "", meaning: Term = "") -> None:
        """A comparison with its verdict, which stays with the equation above it."""
        row = self.next_row(16.5)
        if symbol:
            self.put(row, 1, f"{symbol} ＝ ", BODY.but(align="right", shrink=True), 2)
        self.put(row, 3, call("IFERROR", comparison, ""), MATH.but(shrink=True), 4 if meaning else 8)
        if meaning:
            self.put(row, 7, meaning, NOTE.but(shrink=True), 4)
        address = self.put(row, COLUMNS - 1, verdict, CENTRED.but(font=SANS, bold=True), 2)
        colour_verdicts(self.sheet, address.split("!")[1])
        self.gap()

    def compared(self, x: Value, passes: str, limit: Value, verdict: Expr, meaning: Term) -> None:
        """A conclusion on a quantity that `passes` at ≦ or ≧ its limit, which `meaning` names."""
        sign = if_(x <= limit, " ≦ ", " ＞ ") if passes == "≦" else if_(x >= limit, " ≧ ", " ＜ ")
        self.conclusion(phrase(x, sign, limit, _unit(limit)), verdict, x.symbolic, meaning)

    def stated(self, x: Value) -> None:
        """A quantity that is read off, not worked out."""
        self.block()
        self._math(x.symbolic, [phrase(x, _unit(x))])
        self.gap(3)

    def where(self, *items: Value | tuple[str, str, str]) -> None:
        """The list of symbols. A Value shows its number too; a triple is (symbol, meaning, unit)."""
        self.put(self.next_row(12.75), 1, "　ここに、", BODY)
        for item in items:
            symbol, label, unit = (item.symbolic, item.label, item.unit) if isinstance(item, Value) else item
            row = self.next_row(12.75)
            self.put(row, 1, symbol, NOTE.but(align="right", size=9), 2)
            self.put(row, 3, f"：{label}", NOTE)
            if isinstance(item, Value):
                number = NOTE.but(align="right", format=item.format, shrink=True).for_numbers()
                self.put(row, COLUMNS - 2, item, number, 2)
            self.put(row, COLUMNS, f" ({unit})" if unit else "", NOTE.but(shrink=True))
        self.gap()

    def finish(self) -> None:
        """Set up printing, once every row is written."""
        for step in self._last_steps:
            step()
        sheet, last = self.sheet, self.row - 1
        shown, breaks = get_column_letter(SHOWN), get_column_letter(BREAK)
        for column in range(1, LEVEL + 1):
            sheet.column_dimensions[get_column_letter(column)].width = 7.7109375  # 54 pixels
        self.book.name(
            f"{names.PRINT_ROWS}{self.book.workbook.index(sheet)}", f"'{sheet.title}'!{shown}2:{breaks}{last}"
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

    def _caption(self, kind: str, text: Term, height: float) -> None:
        row = self.next_row(height)
        number = self.numbering.next_caption(kind, self._flags, self.caption_series)
        if not isinstance(text, str) or not (has_symbols(text) or "§" in text):
            self.put(row, 1, phrase(number, "　", text), CAPTION.but(shrink=True), COLUMNS)
            return
        # Only fixed text takes subscripts, so the number stands in a cell of its own.
        before = max(round((COLUMNS - (ems(text) - 3) * CAPTION.size / COLUMN_POINTS) / 2), 1)
        self.put(row, 1, number, CAPTION.but(align="right"), before)
        self.put(row, before + 1, "　" + text, CAPTION.but(align="left"), COLUMNS - before)

    def _symbols(self, left: str, parts: Sequence[str | Fraction], tag: str) -> None:
        lines = stacked(parts)
        self._math(left, lines if lines[0] else lines[1:2], tag, beside=len(parts) > 1)

    def _math(self, left: str | None, lines: Sequence[Term], tag: str = "", beside: bool = False) -> None:
        """One line, or the three of a fraction. The bar's row is low, unless there is text `beside` the bar."""
        heights = [LINE] if len(lines) == 1 else [13.5, 13.5 if beside else 6.75, 13.5]
        rows = [self.next_row(height) for height in heights]
        if left is not None:
            self.put(rows[0], 1, f"{left} ＝ ".lstrip(), BODY.but(align="right", shrink=True), 2, len(rows))
        span = COLUMNS - 2 - 2 * bool(tag)
        for row, line in zip(rows, lines, strict=True):
            style = MATH if isinstance(line, Expr) else BODY
            self.put(row, 3, line, style.but(shrink=len(rows) == 1), span)
        if tag:
            put(self.sheet, rows[0], COLUMNS - 1, f"…… {tag}", BODY.but(align="right"), 2, len(rows))
        if len(rows) > 1:
            self.gap(3)


def _unit(x: Value) -> str:
    return f" ({x.unit})" if x.unit else ""


def set_up_a4(sheet: Worksheet) -> None:
    sheet.sheet_view.showGridLines = False
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.paperSize, sheet.page_setup.orientation = sheet.PAPERSIZE_A4, "portrait"
    sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = 1, 0
    sheet.page_margins = PageMargins(left=0.85, right=0.6, top=0.55, bottom=0.7, header=0.3, footer=0.35)
    sheet.oddFooter.center.text = "- &P -"

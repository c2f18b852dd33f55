"""The head of the 入力 sheet, which stays in view: verdicts, the first error, the way to each table, the drawing."""

from collections.abc import Sequence

from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.hyperlink import Hyperlink

from xlcalc.inputs import edits
from xlcalc.reports.kit import names
from xlcalc.reports.kit.book import Book
from xlcalc.reports.kit.charts import EMU_PER_POINT
from xlcalc.reports.kit.expr import Expr, Term, call, if_, phrase, term, xl
from xlcalc.reports.kit.figure import Drawing
from xlcalc.reports.kit.names import BANNER_COLUMNS
from xlcalc.reports.kit.staging import absolute, sheet_title
from xlcalc.reports.kit.styles import HEADER, NAVY, RED, SANS, Style, colour_verdicts, put
from xlcalc.reports.kit.verdicts import BAD_INPUT

AMBER, _GREEN = "9C5700", "1E6B2E"
# With the sheet's zoom, these and the drawing fit a screen of 1366 × 768 and leave some 14 rows to type in.
_HEIGHTS = (25.5, 15, 30, 49.5, 25.5, 18, 16.5)
_WIDEST = 410  # points, of the drawing
BANNER_ROWS = len(_HEIGHTS)
VERDICT_CELL = "$A$3"

_BOX = Style(SANS, 12, True, border="box", align="center", shrink=True)
_LINK = Style(SANS, 8.5, color="0B50A8", fill="EEF3FA", border="box", align="center", shrink=True)
_MARGIN = "最も余裕が小さい照査："
_NO_ADD_IN = "GEO_ 関数を計算できません。アドインが入っているか確認してください。"


def write_banner(book: Book, headlines: Sequence[tuple[str, Expr]], message: Term, scope: Term) -> None:
    sheet = book.input_sheet
    for row, height in enumerate(_HEIGHTS, start=1):
        sheet.row_dimensions[row].height = height
    put(sheet, 1, 1, sheet_title(book.form), Style(SANS, 14, True, NAVY))
    # A copy of this sheet would go on showing the results of the original.
    first_frame = next(name for name in book.workbook.defined_names if name.startswith(names.FRAME))
    original = xl(
        f"_xlfn.SHEET()={absolute(book.work(xl(f'_xlfn.SHEET({first_frame})'), always=True).formula)}"
    )
    _headlines(book, headlines, scope, original)
    if "out_governing" in book.workbook.defined_names:
        message = if_(term(message).is_blank, _margin(book), message)
    said = call("IFERROR", if_(book.accepted, message, book.status), _NO_ADD_IN)
    copied = f"このシート：{edits.edit_problem('', edits.COPIED).japanese}"
    put(sheet, 4, 1, if_(original, said, copied), Style(SANS, 9, color=RED, wrap=True), BANNER_COLUMNS)
    calm = FormulaRule([f'LEFT(A4,{len(_MARGIN)})="{_MARGIN}"'], font=Font(color=NAVY))
    sheet.conditional_formatting.add(names.MESSAGE_CELL, calm)
    sheet.freeze_panes = f"A{BANNER_ROWS + 1}"


def write_links(book: Book, top: str, targets: Sequence[tuple[str, str]]) -> None:
    """Each is (text, a defined name), which follows inserted rows as an address would not."""
    sheet = book.input_sheet
    if len(targets) >= BANNER_COLUMNS:
        raise OverflowError(f"no room for the link {targets[-1][0]}")
    for column, (text, name) in enumerate([("先頭", top), *targets], start=1):
        put(sheet, 6, column, text, _LINK)
        cell = sheet.cell(6, column)
        cell.hyperlink = Hyperlink(cell.coordinate, location=name)


def write_tally(book: Book, unchanged: Expr, changed: Expr) -> None:
    """How many inputs still hold the example's value, and how many coefficients have left their default."""
    text = phrase(
        if_(unchanged > 0, phrase("計算例と同じ値の入力が ", unchanged, " か所あります。")),
        if_(changed > 0, phrase("既定値から変えた係数が ", changed, " か所あります。")),
    )
    put(book.input_sheet, BANNER_ROWS, 1, call("IFERROR", text, ""), Style(SANS, 9, color=AMBER))


def place_drawing(book: Book, figure: Drawing) -> None:
    """Shrunk as a whole, so that it stays to scale."""
    figure.place(book.input_sheet, 1, BANNER_COLUMNS + 1)
    size = book.input_sheet._charts[-1].anchor.ext
    shrink = min(1.0, (sum(_HEIGHTS) - 1) * EMU_PER_POINT / size.cy, _WIDEST * EMU_PER_POINT / size.cx)
    size.cx, size.cy = int(size.cx * shrink), int(size.cy * shrink)


def _margin(book: Book) -> Expr:
    """What an OK rests on, and what it leaves out."""
    text = phrase(_MARGIN, Expr("out_governing"))
    if "out_unchecked" in book.workbook.defined_names:
        text = phrase(text, xl("CHAR(10)"), "未検討：", Expr("out_unchecked"))
    return if_(xl('out_verdict="OK"'), text)


def _headlines(book: Book, headlines: Sequence[tuple[str, Expr]], scope: Term, original: Expr) -> None:
    sheet, ((label, verdict), *others) = book.input_sheet, headlines
    scoped = isinstance(scope, Expr) or scope != ""
    span = 2 if scoped else 3
    column = 6 if scoped else 4
    put(sheet, 2, 1, label, HEADER.but(size=9), column - 1)
    book.name(names.HEADLINE, put(sheet, 3, 1, if_(original, verdict, BAD_INPUT), _BOX.but(size=14), span))
    if scoped:
        shown = if_(xl(f'{VERDICT_CELL}<>"{BAD_INPUT}"'), call("IFERROR", term(scope), ""))
        put(sheet, 3, span + 1, shown, _BOX.but(size=9.5, color=AMBER, wrap=True, shrink=False), 3)
    spare = BANNER_COLUMNS + 1 - column - len(others)
    for number, (label, x) in enumerate(others):
        span = 2 if len(others) - number <= spare else 1
        put(sheet, 2, column, label, HEADER.but(size=9, wrap=False, shrink=True), span)
        put(sheet, 3, column, if_(original, x), _BOX.but(format=getattr(x, "format", "General")), span)
        column += span
    # Pasting the sheet's values over itself would freeze the verdict.
    stale = FormulaRule(
        [f'AND({VERDICT_CELL}<>"{BAD_INPUT}",{VERDICT_CELL}<>out_verdict)'],
        font=Font(color="FFFFFF", strike=True),
        fill=PatternFill(bgColor=RED),
    )
    sheet.conditional_formatting.add("A3", stale)
    passed = FormulaRule(
        [f'{VERDICT_CELL}="OK"'], font=Font(color=_GREEN), fill=PatternFill(bgColor="E3F2E1")
    )
    sheet.conditional_formatting.add("A3", passed)
    colour_verdicts(sheet, f"A3:{get_column_letter(BANNER_COLUMNS)}3")

"""The summary's table: a row for each check, with a bar that shows how near it is to its limit."""

from collections.abc import Sequence

from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font, PatternFill

from xlcalc.reports.kit.contents import link
from xlcalc.reports.kit.expr import Expr, any_of, call, greatest, if_, least
from xlcalc.reports.kit.marks import SPARE_HEADER
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.styles import (
    CELL,
    CENTRED,
    HEADER,
    LABEL,
    RED,
    Style,
    colour_verdicts,
    put,
    text_width,
)
from xlcalc.reports.kit.verdicts import FAILED, Check

_SPANS = {"照査項目": 3, "節": 1, "結　果": 4, "照査値": 1, "": 2, "判定": 1}
_WORDS = LABEL.but(size=8, wrap=True, shrink=False)
_BLOCKS = 21  # of this font's █, which just fill the bar's two columns
_BAR = Style("Arial", 5.5, color="4A72B0", border="box", shrink=True)
_ITEM_WIDTH = 24  # half-width characters on a line, less two brackets
_RUN = 12  # rows between the places where the table may break
_ROW, _HEADER = 21.75, 16.5


def write_checks(page: Page, checks: Sequence[Check]) -> None:
    sheet = page.sheet
    page.caption("照査結果の一覧")
    page.block()
    _header(page, page.next_row(_HEADER))
    first = page.row
    for index, check in enumerate(checks):
        if index and index % _RUN == 0:
            _header(page, page.next_row(_HEADER, 0, SPARE_HEADER))
        _check(page, check)
    last = page.row - 1
    colour_verdicts(sheet, f"L{first}:L{last}")
    failing = FormulaRule([f'$L{first}="NG"'], font=Font(color=RED))
    nearest = FormulaRule(
        [f"AND(ISNUMBER($I{first}),$I{first}=out_ratio)"], fill=PatternFill(bgColor="FFF3CC")
    )
    sheet.conditional_formatting.add(f"I{first}:K{last}", failing)
    sheet.conditional_formatting.add(f"A{first}:H{last}", nearest)
    page.note(
        "照査値は必要値÷確保値で、1 以下なら満足する（棒は枠の右端が 1）。最も厳しい行に色を付けた。"
        + "".join(f"{c.item}は構造細目なので、満足していれば比較に含めない。" for c in checks if c.detailing)
    )


def _header(page: Page, row: int) -> None:
    column = 1
    for title, span in _SPANS.items():
        put(page.sheet, row, column, title or "0　　　　　　　 1", HEADER, span)
        column += span


def _check(page: Page, check: Check) -> None:
    sheet, row, section = page.sheet, page.next_row(_ROW, _listed(check)), check.section
    made = any_of(check.verdict.equals("OK"), check.verdict.equals("NG"))
    parted = "\n" * (text_width(check.item + check.case) > _ITEM_WIDTH >= text_width(check.item))
    page.put(row, 1, f"{check.item}{parted}（{check.case}）", _WORDS, 3)
    number = section.number if section else None
    if section and number and section.is_shown:
        number = if_(section.is_shown, number)
    put(sheet, row, 4, number, CENTRED)
    if section:
        link(page, row, [4], section)
    put(sheet, row, 5, call("IFERROR", if_(made, check.detail), ""), _WORDS, 4)
    figure = CELL.but(format="0.000").for_numbers()
    ratio = Expr(put(sheet, row, 9, call("IFERROR", if_(made, check.ratio), ""), figure))
    blocks = call("INT", least(greatest(ratio * _BLOCKS, 0), _BLOCKS))
    put(sheet, row, 10, call("IFERROR", call("REPT", "█", blocks), ""), _BAR.but(indent=0), 2)
    put(sheet, row, 12, check.verdict, CENTRED)


def _listed(check: Check) -> Expr | None:
    if check.shown is None:
        return None
    failed = any_of(check.verdict.equals("NG"), check.verdict.equals(FAILED))
    return if_(failed, 1, call("IFERROR", if_(check.shown, 1, 0), 1))

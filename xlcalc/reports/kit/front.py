"""The cover and the summary of verdicts, which open every 計算書."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from xlcalc.inputs.foundation import NOT_CHECKED
from xlcalc.reports.kit.expr import Expr, Term, Value, any_of, call, if_, phrase
from xlcalc.reports.kit.page import COLUMNS, Page
from xlcalc.reports.kit.styles import (
    CELL,
    CENTRED,
    GREY,
    HEADER,
    LABEL,
    NAVY,
    NOTE,
    SANS,
    Style,
    colour_verdicts,
    put,
)
from xlcalc.reports.kit.verdicts import FAILED, Check, combined, governing, settled

_RESERVED = 300


class Front:
    """Room at the top of the report, written last because it quotes the results."""

    def __init__(self, page: Page) -> None:
        self.page = page
        self._first = page.reserve(_RESERVED)
        page.new_page()

    @contextmanager
    def summary(self, title: str, subtitle: Term) -> Iterator[None]:
        """Write the cover, let the caller fill the summary page, and finish the sheet."""
        with self.page.rewound(self._first, _RESERVED):
            self._cover(title, subtitle)
            self.page.new_page()
            self.page.heading("計算結果の総括", 1)
            yield
        self.page.finish()

    def _cover(self, title: str, subtitle: Term) -> None:
        page, book = self.page, self.page.book
        page.gap(165)
        page.put(
            page.next_row(48),
            2,
            title,
            Style(SANS, 22, True, NAVY, border="heavy", align="center", shrink=True),
            10,
        )
        page.put(page.next_row(39), 2, subtitle, Style(SANS, 15, align="center", shrink=True), 10)
        page.gap(150)
        for name, height in (("site", 36), ("case", 36), ("remarks", 90)):
            row = page.next_row(height)
            page.put(row, 2, book[name].label, HEADER.but(size=10.5), 2)
            page.put(row, 4, book[name], LABEL.but(size=10.5, wrap=True, shrink=False), 8)
        page.gap(90)
        row = page.next_row()
        page.put(row, 6, "xlcalc ", Style(size=8, color=GREY, align="right"))
        book.name("out_version", put(page.sheet, row, 7, call("GEO_VERSION"), Style(size=8, color=GREY)))


def verdict_box(page: Page, label: str, x: Expr, remark: Term = "") -> Value:
    """out_verdict, and out_note beside it."""
    book, sheet = page.book, page.sheet
    verdict = settled(book, x)
    row = page.next_row(48)
    page.put(row, 1, label, HEADER.but(size=11), 3)
    address = put(sheet, row, 4, verdict, CENTRED.but(font=SANS, size=15, bold=True), 2)
    colour_verdicts(sheet, address.split("!")[1])
    beside = call(
        "IFERROR", if_(book.ok, remark, book.status), "GEO_ 関数を計算できません。アドインを確認してください"
    )
    book.name("out_note", put(sheet, row, 6, beside, LABEL.but(wrap=True, shrink=False), COLUMNS - 5))
    page.gap()
    return verdict.at(book.name("out_verdict", address))


def overall(
    page: Page, checks: Sequence[Check], remark: Term = "", scope: Term = "",
    omitted: Sequence[Term | tuple[Expr, Term]] = (),
) -> Value:  # fmt: skip
    """The table of checks under the verdict on all of them.

    `scope` says what an OK covers. `omitted` lists what was not checked, each always or as (condition, text).
    """
    book, sheet = page.book, page.sheet
    verdict = verdict_box(page, "総合判定", combined([check.verdict for check in checks]), remark)
    first = page.row + 1
    spans = {"照査項目": 3, "ケース": 1, "結　果": 6, "照査値": 1, "判定": 1}
    _row(page, list(spans), [HEADER] * 5, list(spans.values()))
    for check in checks:
        made = Expr(f'OR({check.verdict.formula}="OK",{check.verdict.formula}="NG")')
        detail, ratio = (call("IFERROR", if_(made, x), "") for x in (check.detail, check.ratio))
        styles = [LABEL, CENTRED, LABEL, CELL.but(format="0.000"), CENTRED]
        _row(
            page,
            [check.item, check.case, detail, ratio, check.verdict],
            styles,
            list(spans.values()),
            _listed(check),
        )
    colour_verdicts(sheet, f"L{first}:L{page.row - 1}")
    page.note("照査値は、必要な値を確保した値で割ったもの（1 以下で満足）。")
    _limits(page, scope, omitted)
    failures = (
        if_(c.verdict.equals("NG"), phrase(f"{c.item}（{c.case}）：", c.detail, "。")) for c in checks
    )
    book.work(phrase(*failures), "out_failures")
    ratios = book.work_column([check.ratio for check in checks])
    book.work(call("MAX", ratios.range), "out_ratio")
    book.work(
        call("CHOOSE", governing(book, ratios), *(f"{c.item}（{c.case}）" for c in checks)), "out_governing"
    )
    page.gap()
    return verdict


def not_checked(*parts: tuple[str, Expr]) -> Expr:
    """Names the verdicts that read 未検討, to stand beside the overall verdict."""
    listed = phrase(*(if_(verdict.equals(NOT_CHECKED), f"・{label}") for label, verdict in parts))
    return if_(
        listed.is_blank, "", phrase(call("MID", listed, 2, 99), f"は{NOT_CHECKED}（総合判定に含まない）")
    )


def _listed(check: Check) -> Expr | None:
    if check.shown is None:
        return None
    failed = any_of(check.verdict.equals("NG"), check.verdict.equals(FAILED))
    return if_(failed, 1, call("IFERROR", if_(check.shown, 1, 0), 1))


def _limits(page: Page, scope: Term, omitted: Sequence[Term | tuple[Expr, Term]]) -> None:
    if scope:
        page.heading("判定の範囲", 4)
        page.put(page.next_row(36), 1, scope, NOTE.but(wrap=True), COLUMNS)
    if omitted:
        page.heading("照査していない項目", 4)
    for item in omitted:
        condition, text = item if isinstance(item, tuple) else (None, item)
        shown = None if condition is None else call("IFERROR", if_(condition, 1, 0), 1)
        line = phrase("・", text) if condition is None else if_(condition, phrase("・", text))
        page.put(page.next_row(12, shown), 1, line, NOTE.but(shrink=True), COLUMNS)


def _row(
    page: Page,
    cells: Sequence[Term],
    styles: Sequence[Style],
    spans: Sequence[int],
    shown: Expr | None = None,
) -> None:
    row, column = page.next_row(16.5, shown), 1
    for cell, style, span in zip(cells, styles, spans, strict=True):
        put(page.sheet, row, column, cell, style, span)
        column += span

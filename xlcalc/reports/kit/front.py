"""The cover, the contents and the summary of verdicts, which open every 計算書."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from openpyxl.utils import get_column_letter

from xlcalc.inputs.foundation import NOT_CHECKED
from xlcalc.reports.kit import marks
from xlcalc.reports.kit.check_table import write_checks
from xlcalc.reports.kit.contents import write_contents
from xlcalc.reports.kit.cover import write_cover
from xlcalc.reports.kit.expr import Expr, Term, Value, call, if_, phrase
from xlcalc.reports.kit.marks import COLUMNS
from xlcalc.reports.kit.numbering import Heading
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.styles import BODY, CENTRED, HEADER, LABEL, NOTE, SANS, colour_verdicts, put
from xlcalc.reports.kit.verdicts import Check, combined, governing, settled

_RESERVED = 300
_SHORT_CONTENTS = 16  # entries, which leave room for the summary on their page
_SUMMARY = "計算結果の総括"


class Front:
    """Room at the top of the report, written last because it quotes the results.

    `appended` lists, for the contents, the title and first page of each part that is bound after this report.
    """

    def __init__(self, page: Page, appended: Sequence[tuple[Term, Term]] = ()) -> None:
        self.page, self._appended = page, appended
        self._first = page.reserve(_RESERVED)
        page.new_page(always=True)

    @contextmanager
    def summary(self, title: str, subtitle: Term) -> Iterator[None]:
        """Write the cover and the contents, let the caller fill the summary, and finish the sheet."""
        page = self.page
        body = sorted(page.numbering.headings, key=lambda heading: heading.in_annex)
        summary = Heading("", _SUMMARY, 1, None, (), f"{marks.PLACE}0", False)
        with page.rewound(self._first, _RESERVED):
            write_cover(page, title, subtitle)
            page.new_page(always=True)
            first = page.row
            page.heading("目次", 1, listed=False)
            write_contents(page, [summary, *body], self._appended)
            if len(body) + len(self._appended) > _SHORT_CONTENTS:
                page.new_page(always=True)
            page.book.name(summary.place, f"'{page.sheet.title}'!A{page.row}")
            page.heading(_SUMMARY, 1, listed=False)
            yield
            link, level = map(get_column_letter, (marks.LINK, marks.LEVEL))
            page.book.name(marks.LINKS, f"'{page.sheet.title}'!{link}{first}:{level}{page.row - 1}")
        page.book.work(page.numbering.last_chapter, marks.LAST_CHAPTER, always=True)
        page.numbering.write_citations()
        page.finish()


def verdict_box(page: Page, label: str, x: Expr, remark: Term = "") -> Value:
    """out_verdict, and out_note beside it."""
    book, sheet = page.book, page.sheet
    verdict = settled(book, x)
    row = page.next_row(48)
    page.put(row, 1, label, HEADER.but(size=11), 3)
    address = put(sheet, row, 4, verdict, CENTRED.but(font=SANS, size=15, bold=True), 2)
    colour_verdicts(sheet, address.split("!")[1])
    beside = call(
        "IFERROR",
        if_(book.accepted, remark, book.status),
        "GEO_ 関数を計算できません。アドインを確認してください",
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
    book = page.book
    verdict = verdict_box(page, "総合判定", combined([check.verdict for check in checks]), remark)
    failures = (
        if_(c.verdict.equals("NG"), phrase(f"{c.item}（{c.case}）：", c.detail, "。")) for c in checks
    )
    book.work(phrase(*failures), "out_failures")
    ratios = book.work_column([if_(c.ratio > 1, c.ratio, 0) if c.detailing else c.ratio for c in checks])
    worst = book.work(call("MAX", ratios.range), "out_ratio")
    number = governing(book, ratios)
    named = book.work(
        call("CHOOSE", number, *(f"{c.item}（{c.case}）" for c in checks)), "out_governing", "General"
    )
    _in_words(page, verdict, checks, named, worst)
    write_checks(page, checks)
    _limits(page, scope, omitted)
    page.gap()
    return verdict


def _in_words(page: Page, verdict: Value, checks: Sequence[Check], named: Value, worst: Value) -> None:
    verdicts = page.book.work_column([check.verdict for check in checks]).range
    passed, failed = (call("COUNTIF", verdicts, word) for word in ("OK", "NG"))
    margin = call("ROUNDDOWN", call("ROUND", 100 * (1 - worst), 6), 1).about("", digits=1)
    satisfied = phrase(
        "　照査した ", passed, " 項目は、すべて満足する。最も余裕が小さいのは", named, "で、照査値は ", worst,
        "、限界までの余裕は ", margin, " % である。",
    )  # fmt: skip
    violated = phrase(
        "　照査した ", passed + failed, " 項目のうち、", failed, " 項目が満足しない。最も厳しいのは", named,
        "で、照査値は ", worst, " である。",
    )  # fmt: skip
    words = if_(verdict.equals("OK"), satisfied, if_(verdict.equals("NG"), violated))
    page.put(page.next_row(30), 1, call("IFERROR", words, ""), BODY.but(wrap=True), COLUMNS)
    page.gap(3)


def not_checked(*parts: tuple[str, Expr]) -> Expr:
    """Names the verdicts that read 未検討, to stand beside the overall verdict."""
    listed = phrase(*(if_(verdict.equals(NOT_CHECKED), f"・{label}") for label, verdict in parts))
    return if_(
        listed.is_blank, "", phrase(call("MID", listed, 2, 99), f"は{NOT_CHECKED}（総合判定に含まない）")
    )


def _limits(page: Page, scope: Term, omitted: Sequence[Term | tuple[Expr, Term]]) -> None:
    if scope:
        page.heading("判定の範囲", 4)
        page.put(page.next_row(36), 1, scope, NOTE.but(wrap=True), COLUMNS)
    if omitted:
        page.heading("照査していない項目", 4)
    for item in omitted:
        if isinstance(item, str):
            page.note(item, bullet="・")
            continue
        condition, text = item if isinstance(item, tuple) else (None, item)
        shown = None if condition is None else call("IFERROR", if_(condition, 1, 0), 1)
        line = phrase("・", text) if condition is None else if_(condition, phrase("・", text))
        page.put(page.next_row(12, shown), 1, line, NOTE.but(shrink=True), COLUMNS)

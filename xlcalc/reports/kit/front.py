"""The cover, the contents and the summary of verdicts, which open every 計算書."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from openpyxl.utils import get_column_letter

from xlcalc.methods.rounding import GREATEST
from xlcalc.reports.kit import marks
from xlcalc.reports.kit.check_table import write_checks
from xlcalc.reports.kit.contents import write_contents
from xlcalc.reports.kit.cover import write_cover
from xlcalc.reports.kit.expr import Expr, Term, Value, call, if_, phrase
from xlcalc.reports.kit.marks import COLUMNS
from xlcalc.reports.kit.numbering import Heading
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.styles import BODY, CENTRED, HEADER, NOTE, SANS, colour_verdicts, put
from xlcalc.reports.kit.verdicts import Check, combined, governing, settled

_RESERVED = 300
_SHORT_CONTENTS = 16  # entries, which leave room for the summary on their page
_SUMMARY = "計算結果の総括"
_WORDS = BODY.but(size=9, border="cap", wrap=True, indent=1)
_REMARK = _WORDS.but(font=SANS, bold=True, border="cup")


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
            else:
                page.gap(18)
            page.caption_series = "総括"
            page.book.name(summary.place, f"'{page.sheet.title}'!A{page.row}")
            page.heading(_SUMMARY, 1, listed=False)
            yield
            link, level = map(get_column_letter, (marks.LINK, marks.LEVEL))
            page.book.name(marks.LINKS, f"'{page.sheet.title}'!{link}{first}:{level}{page.row - 1}")
        page.book.work(page.numbering.last_chapter, marks.LAST_CHAPTER, always=True)
        page.numbering.write_citations()
        page.finish()


def verdict_box(page: Page, label: str, x: Expr, remark: Term = "", words: Term = "") -> Value:
    """out_verdict. Beside it stand `words` on what it means and, below them, out_note."""
    book, sheet = page.book, page.sheet
    verdict = settled(book, x)
    row, below = page.next_row(42), page.next_row(25.5)
    page.put(row, 1, label, HEADER.but(size=11), 2, 2)
    address = put(sheet, row, 3, verdict, CENTRED.but(font=SANS, size=15, bold=True), 2, 2)
    colour_verdicts(sheet, address.split("!")[1])
    page.put(row, 5, words, _WORDS, COLUMNS - 4)
    beside = call(
        "IFERROR",
        if_(book.accepted, remark, book.status),
        "GEO_ 関数を計算できません。アドインを確認してください",
    )
    book.name("out_note", put(sheet, below, 5, beside, _REMARK, COLUMNS - 4))
    page.gap()
    return verdict.at(book.name("out_verdict", address))


def overall(
    page: Page, checks: Sequence[Check], remark: Term = "", omitted: Sequence[str | tuple[Expr, Term]] = ()
) -> Value:
    """The table of checks under the verdict on all of them.

    `omitted` lists what was not checked, each always or as (condition, text).
    """
    book = page.book
    failures = (
        if_(c.verdict.equals("NG"), phrase(f"{c.item}（{c.case}）：", c.detail, "。")) for c in checks
    )
    book.work(phrase(*failures), "out_failures")
    ratios = book.work_column(
        [if_(c.verdict.equals("OK"), 0, c.ratio) if c.detailing else c.ratio for c in checks]
    )
    worst = book.work(call("MAX", ratios.range), "out_ratio")
    number = governing(book, ratios)
    named = book.work(
        call("CHOOSE", number, *(f"{c.item}（{c.case}）" for c in checks)), "out_governing", "General"
    )
    words = _in_words(page, checks, named, worst)
    verdict = verdict_box(page, "総合判定", combined([check.verdict for check in checks]), remark, words)
    write_checks(page, checks)
    _write_omitted(page, omitted)
    page.gap()
    return verdict


def _in_words(page: Page, checks: Sequence[Check], named: Value, worst: Value) -> Expr:
    verdicts, verdict = page.book.work_column([check.verdict for check in checks]).range, Expr("out_verdict")
    passed, failed = (call("COUNTIF", verdicts, word) for word in ("OK", "NG"))
    margin = call("ROUNDDOWN", call("ROUND", 100 * (1 - worst), 6), 1).about("", digits=1)
    satisfied = phrase(
        "照査した ", passed, " 項目は、すべて満足する。最も余裕が小さいのは「", named, "」で、照査値は ", worst,
        if_(margin > 0, phrase("、限界までの余裕は ", margin, " % である。"), "（限界に等しい）である。"),
    )  # fmt: skip
    violated = phrase(
        "照査した ", passed + failed, " 項目のうち、", failed, " 項目が満足しない。最も厳しいのは「", named,
        if_(worst < GREATEST, phrase("」で、照査値は ", worst, " である。"), "」である。"),
    )  # fmt: skip
    return call("IFERROR", if_(verdict.equals("OK"), satisfied, if_(verdict.equals("NG"), violated)), "")


def _write_omitted(page: Page, omitted: Sequence[str | tuple[Expr, Term]]) -> None:
    if omitted:
        page.hold()
        page.heading("照査していない項目", 4)
    for item in omitted:
        if isinstance(item, str):
            page.note(item, bullet="・")
            continue
        condition, text = item
        row = page.next_row(12.75, call("IFERROR", if_(condition, 1, 0), 1))
        page.put(row, 1, if_(condition, phrase("・", text)), NOTE.but(shrink=True), COLUMNS)

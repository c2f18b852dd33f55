"""The cover: what the report is, and who answers for it."""

from xlcalc.reports.kit.expr import Term, call
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.styles import CENTRED, GREY, HEADER, LABEL, NAVY, SANS, Style, put

_TITLE = Style(SANS, 22, True, NAVY, border="heavy", align="center", shrink=True)
_HEADER = HEADER.but(size=10)
_ENTRY = LABEL.but(size=10.5, wrap=True, shrink=False)
_SMALL = Style(size=8, color=GREY)


def write_cover(page: Page, title: str, subtitle: Term) -> None:
    book = page.book
    page.gap(120)
    page.put(page.next_row(48), 2, title, _TITLE, 10)
    page.put(page.next_row(39), 2, subtitle, Style(SANS, 15, align="center", shrink=True), 10)
    page.gap(90)
    for name, height in (("site", 36), ("case", 36), ("remarks", 72), ("date", 27), ("office", 36)):
        row = page.next_row(height)
        page.put(row, 2, book[name].label, _HEADER, 2)
        page.put(row, 4, book[name], _ENTRY, 8)
    page.gap(30)
    labels, people = page.next_row(18), page.next_row(48)
    for column, name in ((2, "made_by"), (7, "checked_by")):
        page.put(labels, column, book[name].label, _HEADER, 5)
        page.put(people, column, book[name], _ENTRY.but(align="center"), 4)
        page.put(people, column + 4, "印", CENTRED.but(color="999999"))
    page.gap(60)
    row = page.next_row()
    page.put(row, 6, "xlcalc ", _SMALL.but(align="right"))
    book.name("out_version", put(page.sheet, row, 7, call("GEO_VERSION"), _SMALL))

"""The table of contents, and the links that lead from a row to a heading."""

from collections.abc import Sequence

from openpyxl.worksheet.hyperlink import Hyperlink

from xlcalc.reports.kit.expr import Expr, Term
from xlcalc.reports.kit.marks import COLUMNS, CONTENTS_PAGES, LEVEL, LINK
from xlcalc.reports.kit.names import PAGE_HEIGHT
from xlcalc.reports.kit.numbering import Heading
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.styles import BODY, MARK, MATH, SANS, Style, put

_CHAPTER = Style(SANS, 9.5, border="dotted")
_SECTION = BODY.but(size=9, border="dotted")
_ROOMY, _TIGHT = (16.5, 12.75, 12.75), (14.25, 11.25, 10.5)  # the height of an entry of each level
_ROOM = PAGE_HEIGHT - 36  # below the title


def write_contents(page: Page, headings: Sequence[Heading], appended: Sequence[tuple[Term, Term]]) -> None:
    """`appended` are the titles and first pages of what is bound after this report."""
    first = page.row
    ranks = [1 if heading.in_annex else heading.level - 1 for heading in headings]
    heights = _ROOMY if sum(_ROOMY[rank] for rank in ranks) <= _ROOM else _TIGHT
    section = _SECTION if heights == _ROOMY else _SECTION.but(size=8.5)
    for heading, rank in zip(headings, ranks, strict=True):
        level = 1 if heading.in_annex else heading.level
        chapter = level == 1 and not heading.in_annex
        if level < 3:
            page.block()
        row = page.next_row(heights[rank], Expr(heading.flags[-1]) if heading.flags else 1)
        style, column = _CHAPTER if chapter else section, min(level, 3)
        if heading.line is None:
            put(page.sheet, row, column, heading.number, style)
            column += 1
        put(page.sheet, row, column, heading.line or heading.title, style.but(symbols=True), COLUMNS - column)
        put(page.sheet, row, COLUMNS, None, MATH.but(align="right", border="dotted"))
        put(page.sheet, row, LEVEL, level, MARK)
        link(page, row, (column, COLUMNS), heading)
        if chapter:
            page.hold(firmly=False)
    page.book.name(CONTENTS_PAGES, f"'{page.sheet.title}'!L{first}:L{page.row - 1}")
    for title, start in appended:
        page.block()
        row = page.next_row(16.5)
        page.put(row, 1, title, _CHAPTER, COLUMNS - 1)
        page.put(row, COLUMNS, start, MATH.but(align="right", border="dotted"))


def link(page: Page, row: int, columns: Sequence[int], heading: Heading) -> None:
    put(page.sheet, row, LINK, heading.place, MARK.but(format=";;;"))
    for column in columns:
        cell = page.sheet.cell(row, column)
        content = cell.value  # openpyxl fills an empty cell with its link's address
        cell.hyperlink = Hyperlink(cell.coordinate, location=heading.place)
        if content is None:
            cell.value = None

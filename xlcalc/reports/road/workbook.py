"""The wall's workbook: cover, contents, summary, drawings and quantities, each on whole A4 pages."""

import datetime
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from openpyxl import Workbook
from openpyxl.styles import Font
from openpyxl.utils.indexed_list import IndexedList

from xlcalc.inputs.fields import Values
from xlcalc.reports.kit.saving import saved
from xlcalc.reports.kit.styles import BODY, LABEL, NAVY, SANS, Style
from xlcalc.reports.road.elevation import elevation_pages
from xlcalc.reports.road.overview import write_overview, write_stretches
from xlcalc.reports.road.paper import TITLE, Paper
from xlcalc.reports.road.quantities import write_quantities
from xlcalc.reports.road.scene import Scene
from xlcalc.reports.road.sections import section_page
from xlcalc.reports.road.shapes import ROW_HEIGHT, ROWS_PER_PAGE, drawing_part
from xlcalc.results.road.layout import Layout

_FRONT = "表紙・目次"
_ENTRIES_PER_PAGE, _ENTRY = 35, 21.0


@dataclass(frozen=True)
class WallBook:
    """`drawings` are parts still to be put on the sheets that they name. `parts` are titles with their page counts."""

    workbook: bytes
    drawings: dict[str, bytes]
    parts: list[tuple[str, int]]

    def pages_before(self, reports: int) -> int:
        """Its pages, once its contents also list so many reports."""
        listed = self.parts[2:]
        return _front_pages(len(listed) + reports) + sum(pages for _, pages in listed)


def wall_workbook(
    layout: Layout, cover: Values, files: Mapping[str, str], sections: Mapping[str, Scene],
    bound: Sequence[tuple[str, int]], notes: Sequence[str],
) -> WallBook:  # fmt: skip
    """`files` and `sections` go by section. `bound` are the reports that follow it in the PDF, with their page counts."""
    workbook = Workbook()
    workbook._fonts = IndexedList([Font("Arial", 10)])  # column widths are counted in this font
    workbook._named_styles["Normal"].font = Font("Arial", 10)
    workbook.remove(workbook.active)
    front = Paper(workbook, _FRONT, (60, 90, 290, 60), landscape=False)
    figures = {
        "展開図": elevation_pages(layout, cover),
        "標準断面図": [section_page(scene, cover, f"標準断面図　{name}") for name, scene in sections.items()],
    }
    figures = {title: pages for title, pages in figures.items() if pages}
    papers = [
        write_overview(workbook, layout, notes),
        write_stretches(workbook, layout, files),
        *(_blank_pages(workbook, title, len(pages)) for title, pages in figures.items()),
        *write_quantities(workbook, layout),
    ]
    parts = [(paper.sheet.title, paper.pages) for paper in papers]
    _cover(front, layout, cover)
    _contents(front, [*parts, *bound], cover["in_first_page"])
    workbook.active = 1
    front.sheet.sheet_view.tabSelected = False
    workbook.properties.creator, workbook.properties.title = "xlcalc", layout.scheme.form.title
    workbook.properties.created = workbook.properties.modified = datetime.datetime(2026, 1, 1)
    drawings = {title: drawing_part(pages) for title, pages in figures.items()}
    return WallBook(saved(workbook), drawings, [("表紙", 1), ("目次", front.pages - 1), *parts])


def _blank_pages(workbook: Workbook, title: str, count: int) -> Paper:
    """Programs differ in how wide they make a column, and in none may the page shrink, or its scale would be false."""
    paper = Paper(workbook, title, [41.5] * 18)
    paper.sheet.page_margins.left = paper.sheet.page_margins.right = 0.3
    for _ in range(count * ROWS_PER_PAGE):
        paper.next_row(ROW_HEIGHT)
    return paper


def _cover(paper: Paper, layout: Layout, cover: Values) -> None:
    setup, centred = paper.sheet.page_setup, Style(SANS, 14, align="center")
    setup.firstPageNumber, setup.useFirstPageNumber = cover["in_first_page"], True
    paper.sheet.HeaderFooter.differentFirst = True
    paper.next_row(160)
    paper.text(cover["in_site"] or "", centred)
    paper.next_row(20)
    for words in (layout.scheme.form.title, "設計計算書"):
        paper.text(words, centred.but(size=22, bold=True, color=NAVY))
    paper.next_row(20)
    first, last = layout.profile.stations[0], layout.profile.stations[-1]
    paper.text(
        f"{first.name} ～ {last.name}　延長 {last.distance - first.distance:,.3f} m", centred.but(size=12)
    )
    paper.next_row(200)
    for name in ("in_date", "in_office", "in_made_by", "in_checked_by"):
        cells = (None, layout.scheme.form.fields[name].label, cover[name], None)
        paper.cells(cells, (BODY, LABEL.but(size=10), LABEL.but(size=10), BODY), height=24)


def _contents(paper: Paper, parts: Sequence[tuple[str, int]], first_page: int) -> None:
    line = Style(size=10.5, border="under")
    paper.new_page()
    paper.cells(["目次"], [TITLE], height=2 * _ENTRY)
    page = first_page + _front_pages(len(parts))
    for title, count in parts:
        paper.cells((title, page), (line, line.but(align="right")), (3, 1), height=_ENTRY)
        page += count


def _front_pages(entries: int) -> int:
    """The cover and the contents, whose title takes the room of two entries."""
    return 1 + math.ceil((entries + 2) / _ENTRIES_PER_PAGE)

"""Which rows of a report are printed, and on which page, from the marks beside each row."""

from bisect import bisect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from lxml import etree

from xlcalc.book.evaluation import Evaluation
from xlcalc.book.page_breaks import Row, page_breaks
from xlcalc.reports.kit.marks import CONTENTS_PAGES, FIRST_PAGE, LINKS, SPARE_HEADER
from xlcalc.reports.kit.names import PRINT_ROWS
from xlcalc.xlsx.cells import Sheet, set_constant
from xlcalc.xlsx.package import Area, M, Package

Reader = Callable[[str], Sequence[Sequence[Any]] | None]  # the values under a defined name


@dataclass(frozen=True)
class Layout:
    """`hidden` leaves out rows with no mark, which the user inserted. `breaks` are the rows that start a page."""

    hidden: dict[int, bool]
    breaks: list[int]
    first_page: int | None = None  # None in a workbook that has no input for it
    heights: dict[int, float] = field(default_factory=dict)  # of the printed rows

    @property
    def count(self) -> int:
        return len(self.breaks) + 1 if self.heights else 0

    def depth(self, row: int) -> float:
        """How far down its page a row is, in points."""
        top = max((first for first in self.breaks if first <= row), default=0)
        return sum(height for number, height in self.heights.items() if top <= number < row)


@dataclass(frozen=True)
class Link:
    """A printed row that leads to a heading. An entry of the contents has a `level`."""

    row: Area
    heading: Area
    level: int | None


@dataclass(frozen=True)
class Pagination:
    layouts: dict[str, Layout]  # by sheet, in the order of printing
    links: list[Link]
    contents: Area | None

    @property
    def count(self) -> int:
        return sum(layout.count for layout in self.layouts.values())

    @property
    def first_page(self) -> int:
        return next((layout.first_page or 1 for layout in self.layouts.values()), 1)

    def index(self, place: Area) -> int:
        """How many pages are printed before the one that holds a row."""
        sheets = list(self.layouts)
        before = sum(self.layouts[sheet].count for sheet in sheets[: sheets.index(place.sheet)])
        return before + bisect(self.layouts[place.sheet].breaks, place.top)

    def page_numbers(self, index: Callable[[Area], int | None] | None = None) -> list[list[int | None]]:
        """What belongs in `contents`."""
        if self.contents is None:
            return []
        found = {link.row.top: (index or self.index)(link.heading) for link in self.links if link.level}
        return [
            [None if (k := found.get(row)) is None else self.first_page + k] for row in self.contents.rows
        ]


def lay_out(first_row: int, marks: Sequence[Sequence[Any]], heights: Sequence[float]) -> Layout:
    rows = [
        Row(number, shown != 0, int(mark) if isinstance(mark, int | float) else 0, height)
        for number, ((shown, mark), height) in enumerate(zip(marks, heights, strict=True), first_row)
    ]
    breaks = page_breaks(rows)
    printed = {r.number: r.height for r in rows if r.shown or (r.mark == SPARE_HEADER and r.number in breaks)}
    hidden = {row: row not in printed for row, (shown, _) in enumerate(marks, first_row) if shown is not None}
    return Layout(hidden, breaks, heights=printed)


def printed_areas(package: Package) -> dict[str, Area]:
    """The two columns of marks on each printed sheet, by name, in the sheets' order."""
    sheets = list(package.sheets)
    areas = [
        (name, area)
        for name, area in package.names.items()
        if name.startswith(PRINT_ROWS) and area and len(area.columns) == 2
    ]
    return dict(sorted(areas, key=lambda item: sheets.index(item[1].sheet)))


def paginate(package: Package, read: Reader, sheets: Mapping[str, Sheet] | None = None) -> Pagination:
    """The package gives the rows' heights, and `read` the marks. `sheets` are the package's, if they are at hand."""
    layouts, page = {}, _first_page(read)
    for name, area in printed_areas(package).items():
        sheet = sheets[area.sheet] if sheets else Sheet(package, area.sheet)
        layout = lay_out(area.top, read(name) or [], sheet.heights(area.rows))
        layouts[area.sheet] = replace(layout, first_page=page)
        page = page and page + layout.count
    return Pagination(layouts, _links(package, read, layouts), package.area(CONTENTS_PAGES))


def tidy(evaluation: Evaluation) -> None:
    pages = paginate(evaluation.package, evaluation.named, evaluation.sheets)
    for name, layout in pages.layouts.items():
        _apply(evaluation.sheets[name], layout)
    if pages.contents:
        write_page_numbers(evaluation.sheets[pages.contents.sheet], pages.contents, pages.page_numbers())


def write_page_numbers(sheet: Sheet, contents: Area, numbers: Sequence[Sequence[int | None]]) -> None:
    """No formula reads them, so nothing needs computing again."""
    for row, (number,) in zip(contents.rows, numbers, strict=True):
        set_constant(sheet.cells(row, contents.columns)[0], number)


def _first_page(read: Reader) -> int | None:
    cells = read(FIRST_PAGE)
    if not cells:
        return None
    return int(cells[0][0]) if isinstance(cells[0][0], int | float) else 1


def _links(package: Package, read: Reader, layouts: dict[str, Layout]) -> list[Link]:
    area, links = package.area(LINKS), []
    if area is None or area.sheet not in layouts or len(area.columns) != 2:
        return []
    for row, (name, level) in zip(area.rows, read(LINKS) or [], strict=False):
        heading = package.area(name) if isinstance(name, str) and row in layouts[area.sheet].heights else None
        if heading and heading.sheet in layouts and heading.top in layouts[heading.sheet].heights:
            depth = int(level) if isinstance(level, int | float) else None
            links.append(Link(Area(area.sheet, row, 1, row, 1), heading, depth))
    return links


def _apply(sheet: Sheet, layout: Layout) -> None:
    for number, hidden in layout.hidden.items():
        row = sheet.row(number)
        row.set("hidden", "1") if hidden else row.attrib.pop("hidden", None)
    setup = sheet.root.find(f"{M}pageSetup")
    if layout.first_page and setup is not None:
        setup.attrib.update({"firstPageNumber": str(layout.first_page), "useFirstPageNumber": "1"})
    etree.strip_elements(sheet.root, f"{M}rowBreaks")
    if layout.breaks:
        count = str(len(layout.breaks))
        breaks = etree.Element(f"{M}rowBreaks", count=count, manualBreakCount=count)
        for first in layout.breaks:
            etree.SubElement(breaks, f"{M}brk", id=str(first - 1), max="16383", man="1")
        sheet.place(breaks)

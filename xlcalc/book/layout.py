"""Which rows of a report are printed, and where its pages break, from the marks beside each row."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from lxml import etree

from xlcalc.book.evaluation import Evaluation
from xlcalc.reports.kit.names import MUST_BREAK, PAGE_HEIGHT, PRINT_ROWS
from xlcalc.xlsx.cells import Sheet
from xlcalc.xlsx.package import Area, M, Package


@dataclass(frozen=True)
class Layout:
    """`hidden` leaves out rows with no mark, which the user inserted. `breaks` are the rows that start a page."""

    hidden: dict[int, bool]
    breaks: list[int]


def lay_out(first_row: int, marks: Sequence[Sequence[Any]], heights: Sequence[float]) -> Layout:
    """Fill each page with whole blocks."""
    hidden = {row: shown == 0 for row, (shown, _) in enumerate(marks, first_row) if shown is not None}
    blocks: list[list[Any]] = []
    for row, ((_, mark), height) in enumerate(zip(marks, heights, strict=True), first_row):
        if not hidden.get(row):
            if mark or not blocks:
                blocks.append([row, mark == MUST_BREAK, 0.0])
            blocks[-1][2] += height
    breaks, used = [], 0.0
    for row, forced, height in blocks:
        if used and (forced or used + height > PAGE_HEIGHT):
            breaks.append(row)
            used = 0.0
        used += height
    return Layout(hidden, breaks)


def printed_areas(package: Package) -> dict[str, Area]:
    """The two columns of marks on each printed sheet, by name."""
    named = package.names.items()
    return {
        name: area for name, area in named if name.startswith(PRINT_ROWS) and area and len(area.columns) == 2
    }


def tidy(evaluation: Evaluation) -> None:
    for area in printed_areas(evaluation.package).values():
        sheet = evaluation.sheets[area.sheet]
        _apply(sheet, lay_out(area.top, evaluation.values(area), sheet.heights(area.rows)))


def _apply(sheet: Sheet, layout: Layout) -> None:
    for number, hidden in layout.hidden.items():
        row = sheet.row(number)
        row.set("hidden", "1") if hidden else row.attrib.pop("hidden", None)
    etree.strip_elements(sheet.root, f"{M}rowBreaks")
    if layout.breaks:
        count = str(len(layout.breaks))
        breaks = etree.Element(f"{M}rowBreaks", count=count, manualBreakCount=count)
        for first in layout.breaks:
            etree.SubElement(breaks, f"{M}brk", id=str(first - 1), max="16383", man="1")
        sheet.place(breaks)

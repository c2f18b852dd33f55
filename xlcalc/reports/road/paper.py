"""A sheet of rows that knows its own A4 pages."""

import math
from collections.abc import Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties

from xlcalc.reports.kit.styles import BODY, HEADER, NAVY, SANS, Style, put, text_width

LINE = 15.0
TITLE = Style(SANS, 13, bold=True, color=NAVY)
HEADING = Style(SANS, 10.5, bold=True, color=NAVY)

_POINTS_PER_CHARACTER = 5.25  # of a column's width, in Arial 10
_HEIGHTS = {True: 511.0, False: 740.0}  # points that a page holds, with some to spare: landscape, portrait


class Paper:
    """`widths` are in points: up to 770 in all for a landscape page, and 520 for an upright one."""

    def __init__(
        self, workbook: Workbook, title: str, widths: Sequence[float], landscape: bool = True
    ) -> None:
        self.sheet, self.widths = workbook.create_sheet(title), widths
        self.pages, self.row = 1, 1
        self._room, self._used, self._repeated = _HEIGHTS[landscape], 0.0, 0.0
        for column, width in enumerate(widths, start=1):
            self.sheet.column_dimensions[get_column_letter(column)].width = width / _POINTS_PER_CHARACTER
        self.sheet.sheet_view.showGridLines = False
        self.sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        setup = self.sheet.page_setup
        setup.paperSize, setup.orientation, setup.fitToHeight = 9, "landscape" if landscape else "portrait", 0
        self.sheet.page_margins = PageMargins(0.45, 0.45, 0.5, 0.55, 0.2, 0.25)
        self.sheet.print_options.horizontalCentered, self.sheet.oddFooter.center.text = True, "- &P -"

    def next_row(self, height: float = LINE) -> int:
        if self._used + height > self._room:
            self.new_page()
        self.sheet.row_dimensions[self.row].height = height
        self.sheet.print_area = f"A1:{get_column_letter(len(self.widths))}{self.row}"
        self._used, self.row = self._used + height, self.row + 1
        return self.row - 1

    def new_page(self) -> None:
        self.sheet.row_breaks.append(Break(self.row - 1))
        self.pages, self._used = self.pages + 1, self._repeated

    def text(self, words: str, style: Style = BODY) -> None:
        """Across the page, on as many lines as it takes."""
        self.cells([words], [style.but(wrap=True)], [len(self.widths)])

    def heading(self, words: str) -> None:
        self.next_row(6)
        self.text(words, HEADING)

    def header(self, titles: Sequence[str], repeated: bool = False) -> None:
        """If `repeated`, it and all above it head every page."""
        row = self.cells(titles, [HEADER] * len(titles), height=27.0)
        if repeated:
            self.sheet.print_title_rows, self.sheet.freeze_panes = f"1:{row}", f"A{row + 1}"
            self._repeated = self._used

    def cells(
        self,
        contents: Sequence[Any],
        styles: Sequence[Style],
        spans: Sequence[int] = (),
        height: float = LINE,
    ) -> int:
        spans = spans or [1] * len(contents)
        starts = [1 + sum(spans[:k]) for k in range(len(spans))]
        cells = list(zip(starts, spans, contents, styles, strict=True))
        for start, span, content, style in cells:
            if style.wrap and isinstance(content, str):
                room = 2 * (sum(self.widths[start - 1 : start - 1 + span]) - 12) / style.size
                lines = sum(max(math.ceil(text_width(line) / room), 1) for line in content.split("\n"))
                height = max(height, min(lines * 1.3 * style.size + 4, 400))
        row = self.next_row(height)
        for start, span, content, style in cells:
            shown = ILLEGAL_CHARACTERS_RE.sub("", content) if isinstance(content, str) else content
            put(self.sheet, row, start, shown, style, span)
        return row

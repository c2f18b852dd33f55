"""Drawings to scale that follow the inputs.

Chart axes cannot follow cells, so they are fixed, in points, and formulas scale metres to fit them.
A stroke that does not apply shrinks to a point: a formula cannot leave a gap except with an error value.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from openpyxl.chart import ScatterChart, Series
from openpyxl.chart.layout import Layout, ManualLayout
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, OneCellAnchor, TwoCellAnchor
from openpyxl.drawing.xdr import XDRPositiveSize2D
from openpyxl.worksheet.worksheet import Worksheet

from xlcalc.figures.pens import SOILS
from xlcalc.reports.kit import charts
from xlcalc.reports.kit.book import Book
from xlcalc.reports.kit.charts import EMU_PER_POINT, THIN, Pen
from xlcalc.reports.kit.expr import Expr, Term, call, greatest, if_, least, phrase, term
from xlcalc.reports.kit.page import COLUMN_POINTS, COLUMNS, Page
from xlcalc.reports.kit.styles import put

WIDTH = COLUMNS * COLUMN_POINTS - 6
_FINE, _BROAD, _PITCH = 3.0, 16.0, 0.9  # the pens that shade, in points, and their spacing in widths
_BORDER = 0.01  # of the chart, left around its plot area


class Point(NamedTuple):
    """A place in metres, and a shift from it in points."""

    x: Term
    y: Term
    dx: Term = 0
    dy: Term = 0


Place = Point | tuple[Term, Term]


class Margins(NamedTuple):
    """Room for labels, in points."""

    left: float = 90
    right: float = 60
    bottom: float = 30
    top: float = 35


class Drawing:
    """A chart whose axes are fixed, and not shown. `axes` are its left, right, bottom and top."""

    def __init__(
        self,
        width: float,
        height: float,
        axes: tuple[float, float, float, float],
        series: Sequence[Series] = (),
    ) -> None:
        self.width, self.height, self._axes, self._series = width, height, axes, list(series)

    def place(self, sheet: Worksheet, row: int, column: int = 1) -> None:
        chart = self._chart()
        size = XDRPositiveSize2D(int(self.width * EMU_PER_POINT), int(self.height * EMU_PER_POINT))
        # Anchored at one corner, so that no column width or font can stretch it.
        chart.anchor = OneCellAnchor(AnchorMarker(col=column - 1, row=row - 1), size)
        sheet.add_chart(chart)

    def print_on(self, page: Page, caption: Term, folding: bool = False) -> None:
        """A drawing that folds away with hidden rows follows the cells' size, and so is only nearly to scale."""
        if folding:
            print_folding(page, self._chart(), self.height, caption)
        else:
            self.place(page.sheet, _picture_rows(page, self.height, caption))

    def _chart(self) -> ScatterChart:
        chart = charts.bare_chart()
        chart.series = charts.painted_in_order(self._series)
        for axis, ends in ((chart.x_axis, self._axes[:2]), (chart.y_axis, self._axes[2:])):
            (axis.scaling.min, axis.scaling.max), axis.delete, axis.majorGridlines = ends, True, None
        inner = 1 - 2 * _BORDER
        chart.layout = Layout(ManualLayout("inner", "edge", "edge", x=_BORDER, y=_BORDER, w=inner, h=inner))
        return chart


class Figure(Drawing):
    """One whose points are formulas."""

    def __init__(
        self, book: Book, x: tuple[Term, Term], y: tuple[Term, Term], height: float = 210,
        margins: Margins | None = None, when: Expr | None = None,
    ) -> None:  # fmt: skip
        super().__init__(WIDTH, height, (0, WIDTH, 0, height))
        self.book, self._when = book, when or book.ok
        self._sheet = book.hidden_sheet(charts.DATA_SHEET)
        room = margins or Margins()
        wide, tall = WIDTH - room.left - room.right, height - room.bottom - room.top
        left, right, bottom, top = (self.keep(term(bound)) for bound in (*x, *y))
        self.scale = self.keep(least(wide / (right - left), tall / (top - bottom)))
        self._x0 = self.keep(room.left + wide / 2 - self.scale * (left + right) / 2)
        self._y0 = self.keep(room.bottom + tall / 2 - self.scale * (bottom + top) / 2)
        self.left, self.right, self._tall = left, right, tall

    def keep(self, x: Expr) -> Expr:
        """A value that several points share."""
        return self.book.work(call("IFERROR", x, ""), when=self._when)

    def line(self, pen: Pen, points: Sequence[Place], when: Expr | None = None) -> None:
        self.lines(pen, [(points, when)])

    def lines(self, pen: Pen, strokes: Sequence[tuple[Sequence[Place], Expr | None]]) -> None:
        """Separate strokes, each drawn only under its condition."""
        total = sum(len(points) + 1 for points, _ in strokes)
        row = first = self.book.take_rows(charts.DATA_SHEET, total)
        for points, when in strokes:
            for place in points:
                self._put(row, Point(*place), when)
                row += 1
            row += 1
        self._series.append(charts.series(self._sheet, first, total - 1, pen))

    def shade(
        self, soil: str, left: Term, right: Term, bottom: Term, top: Term, batter: Term | None = None
    ) -> None:
        """One of the pens for soils, laid in level strokes that touch. What is drawn later lies over it.

        Broad strokes fill a rectangle, and fine ones one that is too low for those, or whose left side leans.
        """
        left, right, bottom, top = (self.keep(term(bound)) for bound in (left, right, bottom, top))
        pens = ((_FINE, self._tall),) if batter else ((_FINE, _BROAD), (_BROAD, self._tall))
        for width, reach in pens:
            half = self.keep(width / 2 / self.scale)
            fits, strokes = self.keep(top - bottom >= 2 * half), []
            for k in range(math.ceil(reach / width / _PITCH)):
                y = greatest(top - half * (1 + 2 * _PITCH * k), bottom + half)
                start = left + batter * (y + half - bottom) if batter else left
                strokes.append(([(start, y), (right, y)], fits))
            self.lines(Pen(SOILS[soil].color, width), strokes)

    def add(self, series: Series) -> None:
        """Points that are already in the figure's own units."""
        self._series.append(series)

    def label(
        self, place: Place, *pieces: Term, side: str = "t", color: str = "000000", when: Expr | None = None
    ) -> None:
        """Text at the top (t), bottom (b), left (l), right (r) or centre (ctr) of a place."""
        row = self.book.take_rows(charts.DATA_SHEET, 1)
        self._put(row, Point(*place), when)
        text = phrase(*pieces) if when is None else if_(when, phrase(*pieces), " ")
        put(self._sheet, row, 3, call("IFERROR", if_(self._when, text, " "), " "))
        made = charts.series(self._sheet, row, 1, Pen(color, 0))
        charts.title_from(made, f"'{self._sheet.title}'!$C${row}")
        charts.label_with_title(made, side, color)
        self._series.append(made)

    def width_mark(
        self, x1: Term, x2: Term, y: Term, shift: float, *pieces: Term, when: Expr | None = None
    ) -> None:
        """A horizontal dimension, `shift` points above y."""
        ends = [
            Point(x, y, 0, shift + tick)
            for x, ticks in ((x1, (3, -3, 0)), (x2, (0, 3, -3)))
            for tick in ticks
        ]
        self.line(THIN, ends, when)
        self.label(
            Point((term(x1) + x2) / 2, y, 0, shift), *pieces, side="t" if shift > 0 else "b", when=when
        )

    def height_mark(
        self, y1: Term, y2: Term, x: Term, shift: float, *pieces: Term, when: Expr | None = None
    ) -> None:
        """A vertical dimension, `shift` points right of x."""
        ends = [
            Point(x, y, shift + tick) for y, ticks in ((y1, (3, -3, 0)), (y2, (0, 3, -3))) for tick in ticks
        ]
        self.line(THIN, ends, when)
        self.label(Point(x, (term(y1) + y2) / 2, shift), *pieces, side="r" if shift > 0 else "l", when=when)

    def within(self, x: Term) -> Expr:
        return greatest(least(x, self.right), self.left)

    def _put(self, row: int, point: Point, when: Expr | None) -> None:
        for column, origin, metres, shift in (
            (1, self._x0, point.x, point.dx),
            (2, self._y0, point.y, point.dy),
        ):
            x = origin + self.scale * metres
            x = x + shift if isinstance(shift, Expr) or shift else x
            put(self._sheet, row, column, call("IFERROR", x if when is None else if_(when, x, 0), 0))


def print_folding(page: Page, chart: ScatterChart, height: float, caption: Term) -> None:
    first = _picture_rows(page, height, caption)
    corners = AnchorMarker(col=0, row=first - 1), AnchorMarker(col=COLUMNS, row=page.row - 3)
    chart.anchor = TwoCellAnchor("twoCell", *corners)
    page.sheet.add_chart(chart)


def _picture_rows(page: Page, height: float, caption: Term) -> int:
    """Empty rows for a chart, with its caption below. Returns the first."""
    page.block()
    page.next_row(3)  # LibreOffice also puts a chart that touches a page break, unseen, on the page before
    first, count = page.row, math.ceil(height / 30)
    for _ in range(count):
        page.next_row(math.ceil(height / count / 0.75) * 0.75)
    page.figure_caption(caption)
    page.next_row(6.75)
    return first


def arrows(x1: Term, y1: Term, x2: Term, y2: Term, tall: float = 12) -> list[Point]:
    """A strip load as one stroke: a bar over three arrows, or under them if `tall` is negative."""
    points: list[Point] = []
    barb = math.copysign(4, tall)
    for x, y in ((x1, y1), ((term(x1) + x2) / 2, (term(y1) + y2) / 2), (x2, y2)):
        points += [
            Point(x, y, *shift) for shift in ((0, tall), (0, 0), (-2, barb), (2, barb), (0, 0), (0, tall))
        ]
    return points


def arc(Xc: Expr, Yc: Expr, R: Expr, x1: Term, x2: Term, figure: Figure, pieces: int = 20) -> list[Place]:
    """The lower arc of a circle between two x."""
    start, end = (figure.keep(call("ASIN", greatest(least((x - Xc) / R, 1), -1))) for x in (x1, x2))
    angles = [start + (end - start) * (k / pieces) for k in range(pieces + 1)]
    return [(Xc + R * call("SIN", angle), Yc - R * call("COS", angle)) for angle in angles]

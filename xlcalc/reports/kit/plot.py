"""Graphs with axes."""

from collections.abc import Sequence

from openpyxl.chart import ScatterChart, Series
from openpyxl.chart.legend import Legend

from xlcalc.reports.kit import charts
from xlcalc.reports.kit.charts import Pen
from xlcalc.reports.kit.expr import Expr, Term, call, if_, term
from xlcalc.reports.kit.figure import print_folding
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.styles import put


def _graph(x_title: str, y_title: str, y_down: bool) -> ScatterChart:
    chart = charts.bare_chart()
    chart.legend = Legend("r", overlay=False, txPr=charts.lettering())
    for axis, title in ((chart.x_axis, x_title), (chart.y_axis, y_title)):
        charts.dress_axis(axis, title)
        axis.number_format = "General"
    chart.x_axis.tickLblPos = "high" if y_down else "low"
    chart.y_axis.scaling.orientation = "maxMin" if y_down else "minMax"
    return chart


class Plot:
    def __init__(
        self, page: Page, x_title: str, y_title: str, y_down: bool = False, x_from_zero: bool = True
    ) -> None:
        self.page = page
        self._sheet = page.book.hidden_sheet(charts.DATA_SHEET)
        self._chart = _graph(x_title, y_title, y_down)
        self._chart.x_axis.scaling.min = 0 if x_from_zero else None

    def curve(self, name: Term, pen: Pen, points: Sequence[tuple[Term, Term]]) -> None:
        """A point that is blank repeats the one before it, since a chart would draw text as 0."""
        first = self.page.book.take_rows(charts.DATA_SHEET, len(points))
        before: Sequence[Term] = (0, 0)
        for row, point in enumerate(points, start=first):
            usable = call("ISNUMBER", term(point[0]) + point[1])
            before = [Expr(put(self._sheet, row, c + 1, if_(usable, point[c], before[c]))) for c in (0, 1)]
        self.add(name, charts.series(self._sheet, first, len(points), pen))

    def add(self, name: Term, series: Series) -> None:
        row = self.page.book.take_rows(charts.DATA_SHEET, 1)
        put(self._sheet, row, 3, call("IFERROR", if_(self.page.guard, name, " "), " "))
        charts.title_from(series, f"'{self._sheet.title}'!$C${row}")
        self._chart.series.append(series)

    def label(self, text: Term, point: tuple[Term, Term], color: str) -> None:
        """Names a curve where it lies, in place of the legend, which would list unused curves too."""
        self.curve(text, Pen(color, 0), [point])
        charts.label_with_title(self._chart.series[-1], "t", color)
        self._chart.legend = None

    def print(self, caption: Term, height: float = 200) -> None:
        print_folding(self.page, self._chart, height, caption)

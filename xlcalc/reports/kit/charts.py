"""Native scatter charts, in the subset that Excel, LibreOffice and an openpyxl round trip all keep."""

from collections.abc import Sequence
from copy import copy
from typing import NamedTuple

from openpyxl.chart import Reference, ScatterChart, Series
from openpyxl.chart.axis import ChartLines, NumericAxis
from openpyxl.chart.data_source import StrRef
from openpyxl.chart.label import DataLabelList
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import SeriesLabel
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties, Font, Paragraph, ParagraphProperties, RegularTextRun
from openpyxl.worksheet.worksheet import Worksheet

from xlcalc.reports.kit.styles import SANS

DATA_SHEET = "作図"
EMU_PER_POINT = 12_700


class Pen(NamedTuple):
    """A width of 0 draws markers alone."""

    color: str
    width: float = 1.0
    dash: str = "solid"
    marker: str = "none"
    size: int = 5


OUTLINE = Pen("000000", 1.25)
GROUND = Pen("8A6A3B", 1.0)
THIN = Pen("666666", 0.5)
GUIDE = Pen("666666", 0.5, "dash")
REINFORCEMENT = Pen("1F5FBF", 1.25)
SLIP = Pen("C00000", 1.25)
LOAD = Pen("D9730D", 0.75)
WATER = Pen("2BA3D4", 0.75, "dash")
SERIES_COLORS = ("1F5FBF", "C00000", "1E6B34", "D9730D", "7030A0", "555555", "2BA3D4", "8A6A3B")


def bare_chart() -> ScatterChart:
    chart = ScatterChart(scatterStyle="lineMarker", varyColors=False)
    chart.legend, chart.display_blanks, chart.visible_cells_only = None, "gap", False
    chart.graphical_properties = chart.plot_area.graphicalProperties = transparent()
    return chart


def transparent() -> GraphicalProperties:
    return GraphicalProperties(noFill=True, ln=LineProperties(noFill=True))


def stroke(pen: Pen) -> GraphicalProperties:
    if not pen.width:
        return GraphicalProperties(ln=LineProperties(noFill=True))
    width = int(pen.width * EMU_PER_POINT)
    line = LineProperties(w=width, solidFill=pen.color, prstDash=pen.dash, cap="flat", round=True)
    return GraphicalProperties(ln=line)


def series(sheet: Worksheet, first: int, count: int, pen: Pen, column: int = 1) -> Series:
    """Points whose x and y stand in neighbouring columns."""
    x, y = (Reference(sheet, c, first, c, first + count - 1) for c in (column, column + 1))
    made = Series(y, x)
    made.graphicalProperties, made.smooth = stroke(pen), False
    made.marker = marker(pen)
    return made


def painted_in_order(series: Sequence[Series]) -> list[Series]:
    """Excel paints a scatter chart's last series on top, and LibreOffice its first: so list them both ways.

    Labels lie over all else in both, and are listed once.
    """
    visible = [each for each in series[1:] if not each.spPr.ln.noFill or each.marker.symbol]
    mirrored = [copy(each) for each in reversed(visible)]
    for each in mirrored:
        each.dLbls = each.tx = None
    return [*mirrored, *series]


def marker(pen: Pen) -> Marker:
    if pen.marker == "none":
        return Marker("none")
    return Marker(
        pen.marker, pen.size, GraphicalProperties(solidFill=pen.color, ln=LineProperties(noFill=True))
    )


def dress_axis(axis: NumericAxis, title: str) -> None:
    run = RegularTextRun(characters(), title)
    words = RichText(p=[Paragraph(ParagraphProperties(defRPr=characters()), r=[run])])
    axis.title = Title(Text(rich=words), overlay=False)
    axis.delete, axis.txPr, axis.graphicalProperties = False, lettering(), stroke(THIN)
    axis.majorGridlines, axis.tickLblPos = ChartLines(stroke(Pen("DDDDDD", 0.5))), "low"


def title_from(made: Series, address: str) -> None:
    made.tx = SeriesLabel(StrRef(address))


def label_with_title(made: Series, position: str, color: str) -> None:
    """A series' own name is the one label that can follow a cell in every program."""
    made.dLbls = DataLabelList(
        showSerName=True, showVal=False, showCatName=False, showLegendKey=False, showPercent=False,
        showBubbleSize=False, dLblPos=position, txPr=lettering(color),
    )  # fmt: skip
    vars(made.dLbls.txPr.bodyPr)["wrap"] = "none"  # openpyxl's own setter would drop it


def characters(color: str = "000000") -> CharacterProperties:
    return CharacterProperties(sz=800, b=False, solidFill=color, latin=Font(SANS), ea=Font(SANS))


def lettering(color: str = "000000") -> RichText:
    return RichText(p=[Paragraph(ParagraphProperties(defRPr=characters(color)), characters(color))])

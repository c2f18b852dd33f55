"""Charts whose points all come from one array-valued call, in place of a formula for each."""

from collections.abc import Mapping

from openpyxl.chart import Series
from openpyxl.chart.shapes import GraphicalProperties

from xlcalc.figures.pens import PENS
from xlcalc.figures.series import BLANK, OFFSET, Slot, slots_of
from xlcalc.reports.kit import charts
from xlcalc.reports.kit.book import Book
from xlcalc.reports.kit.expr import Expr, call, if_
from xlcalc.reports.kit.figure import WIDTH, Drawing
from xlcalc.reports.kit.staging import cell_range, put_array
from xlcalc.reports.kit.styles import put

_ORDER = {pen: number for number, pen in enumerate(PENS)}
_MARKER_SIZES = {"note": 8, "dots": 9, "line": 4}
_LIST = 5  # the column at which the list of parts stands


class Scenes:
    """`parts` gives each part's series, as `slots_of` reads them. A part named `scene/more` is more of that scene."""

    def __init__(self, book: Book, function: str, parts: Mapping[str, str]) -> None:
        self._sheet = book.hidden_sheet(charts.DATA_SHEET)
        slots = {name: slots_of(text) for name, text in parts.items()}
        total = sum(slot.rows for series in slots.values() for slot in series)
        row = first = book.take_rows(charts.DATA_SHEET, total)
        self._slots: dict[str, list[tuple[Slot, int]]] = {}
        for number, (name, series) in enumerate(slots.items()):
            put(self._sheet, first + number, _LIST, name.partition("/")[0])
            put(self._sheet, first + number, _LIST + 1, parts[name])
            self._slots[name] = []
            for slot in series:
                self._slots[name].append((slot, row))
                row += slot.rows
        listed = Expr(cell_range(f"'{self._sheet.title}'!E{first}", len(parts), 2))
        drawn = call(function, book.form.kind, book.packed, listed)
        put_array(self._sheet, first, 1, if_(book.ok, drawn, BLANK), total, 2)

    def drawing(self, *parts: str, height: float, width: float = WIDTH, below: float = 0.0) -> Drawing:
        """`below` is the part of the height that lies under the scene's paper."""
        slots = sorted(
            (each for part in parts for each in self._slots[part]), key=lambda each: _ORDER[each[0].pen]
        )
        axes = OFFSET, OFFSET + width, OFFSET - below, OFFSET - below + height
        return Drawing(width, height, axes, [self._series(slot, row) for slot, row in slots])

    def series(self, part: str, pen: str) -> Series:
        return next(self._series(slot, row) for slot, row in self._slots[part] if slot.pen == pen)

    def numbers(self, part: str) -> list[Expr]:
        ((slot, row),) = self._slots[part]
        return [Expr(f"'{self._sheet.title}'!A{row + k}") for k in range(slot.rows)]

    def _series(self, slot: Slot, row: int) -> Series:
        pen = PENS[slot.pen]
        style = charts.Pen(pen.color, pen.width, pen.dash, pen.marker, _MARKER_SIZES.get(pen.role, 5))
        if pen.role not in ("text", "note"):
            return charts.series(self._sheet, row, slot.rows, style)
        made = charts.series(self._sheet, row, 1, style)
        charts.title_from(made, f"'{self._sheet.title}'!$A${row + 1}")
        color = pen.color if pen.marker == "none" else "000000"
        charts.label_with_title(made, "r" if pen.role == "note" else "ctr", color)
        if pen.backing:
            made.dLbls.spPr = GraphicalProperties(solidFill=pen.backing)
        return made

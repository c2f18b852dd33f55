"""A grid of safety factors, shaded from the least."""

from collections.abc import Sequence

from openpyxl.formatting.rule import ColorScaleRule

from xlcalc.reports.kit.expr import Expr, Term, call, if_
from xlcalc.reports.kit.marks import COLUMNS
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.styles import CENTRED, HEADER, SANS
from xlcalc.reports.kit.tables import DASH

_SHADES = ("F4A08C", "FDF0C2", "FFFFFF")


def heat_map(
    page: Page, corner: str, x: Sequence[Expr], y: Sequence[Expr], cells: Sequence[Expr], caption: Term
) -> None:
    """`cells` run along each row, from the top. The middle one is bold, and a blank one is a dash."""
    page.gap()
    page.block()
    left = (COLUMNS - len(x)) // 2 + 2
    scale, first = HEADER.but(format="0.000", wrap=False, shrink=True), page.row + 1

    def shown(cell: Expr) -> Expr:
        return if_(call("ISNUMBER", cell), cell, DASH)

    row = page.next_row(16.5)
    page.put(row, left - 2, corner, HEADER, 2)
    for k, place in enumerate(x):
        page.put(row, left + k, shown(place), scale)
    for j, place in enumerate(y):
        row = page.next_row(18)
        page.put(row, left - 2, shown(place), scale, 2)
        for k in range(len(x)):
            least = j * len(x) + k == len(cells) // 2
            page.put(
                row,
                left + k,
                shown(cells[j * len(x) + k]),
                CENTRED.but(font=SANS, format="0.000", bold=least),
            )
    corners = page.sheet.cell(first, left), page.sheet.cell(row, left + len(x) - 1)
    rule = ColorScaleRule("min", None, _SHADES[0], "percentile", 40, _SHADES[1], "max", None, _SHADES[2])
    page.sheet.conditional_formatting.add(":".join(cell.coordinate for cell in corners), rule)
    page.figure_caption(caption)
    page.gap()

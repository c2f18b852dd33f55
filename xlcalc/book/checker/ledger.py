"""The two sheets that a checker's copy gains: the searches' results, and what they were computed from."""

from typing import Any

from lxml import etree

from xlcalc.book.evaluation import Evaluation
from xlcalc.functions.registry import Grid
from xlcalc.xlsx.cells import FORMULA, CellError, Sheet, set_constant, set_result
from xlcalc.xlsx.new_sheet import add_locked_sheet, bold_style
from xlcalc.xlsx.package import Area, Element, Package, letters

# Numbers may differ in their last bits from one program to another, which is no change of input.
_UNCHANGED = (
    "IFERROR(SUM(IF(ISERROR({now}),1-ISERROR({then}),IF(ISNUMBER({now})*ISNUMBER({then}),"
    "1*(ABS({now}-{then})>1E-12+1E-10*ABS({then})),1-EXACT({now},{then})*(ISNUMBER({now})=ISNUMBER({then})))))=0,FALSE)"
)


class Ledger:
    """A locked sheet that is written from the top down."""

    def __init__(self, package: Package, title: str, hidden: bool = False) -> None:
        self._sheet: Sheet = add_locked_sheet(package, title, hidden)
        self._bold, self._row = bold_style(package), 1

    @property
    def name(self) -> str:
        return self._sheet.name

    def line(self, text: str, bold: bool = False) -> None:
        cell = self._next_cell()
        set_constant(cell, text)
        if bold:
            cell.set("s", self._bold)

    def block(self, rows: Grid) -> Area:
        area = Area(self.name, self._row, 1, self._row + len(rows) - 1, len(rows[0]))
        for number, values in zip(area.rows, rows, strict=True):
            if any(value not in (None, "") for value in values):
                for cell, value in zip(self._sheet.cells(number, area.columns), values, strict=True):
                    set_constant(cell, value)
        self._row = area.bottom + 1
        return area

    def formula(self, text: str, value: Any, array: bool = False) -> str:
        """Returns its cell's reference."""
        cell = self._next_cell()
        etree.SubElement(cell, FORMULA, {"t": "array", "ref": cell.get("r")} if array else {}).text = text
        set_result(cell, value)
        return reference(Area.on(self.name, cell.get("r")))

    def _next_cell(self) -> Element:
        self._row += 1
        return self._sheet.cells(self._row - 1, range(1, 2))[0]


class Watch:
    """Formulas that stay TRUE while cells hold what they hold now."""

    def __init__(self, evaluation: Evaluation, ledger: Ledger) -> None:
        self._evaluation, self._ledger = evaluation, ledger
        self._watched: dict[Area, str] = {}

    def unchanged(self, areas: tuple[Area, ...]) -> str:
        flags = [self._flag(area) for area in areas]
        return self._ledger.formula(f"AND({','.join(flags)})", True) if len(flags) > 1 else "".join(flags)

    def _flag(self, area: Area) -> str:
        if area not in self._watched:
            self._ledger.line(f"{area.sheet}!{address(area)}", bold=True)
            rows = self._evaluation.values(area)
            then = self._ledger.block(
                [[CellError("#N/A") if isinstance(v, CellError) else v for v in row] for row in rows]
            )
            test = _UNCHANGED.format(now=reference(area), then=reference(then))
            self._watched[area] = self._ledger.formula(test, True, array=True)
        return self._watched[area]


def address(area: Area, fixed: str = "") -> str:
    first, last = (
        f"{fixed}{letters(column)}{fixed}{row}"
        for row, column in ((area.top, area.left), (area.bottom, area.right))
    )
    return first if first == last else f"{first}:{last}"


def reference(area: Area) -> str:
    return "'{}'!{}".format(area.sheet.replace("'", "''"), address(area, "$"))

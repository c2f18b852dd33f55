"""Fonts, rules and colours, and the writing of one styled cell."""

import unicodedata
from copy import copy
from dataclasses import dataclass, replace
from typing import Any

from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.worksheet import Worksheet

from xlcalc.reports.kit.expr import Expr
from xlcalc.reports.kit.lettering import LATIN, lettered

SERIF, SANS = "ＭＳ 明朝", "ＭＳ ゴシック"
RED, GREY, NAVY = "C00000", "666666", "1F3864"

_ALARMING = ("NG", "入力エラー", "計算不可", "未収束", "要再解析")
_RULE = Side("thin", color="555555")
BOX = Border(_RULE, _RULE, _RULE, _RULE)
_BORDERS = {
    "": Border(),
    "box": BOX,
    "cap": Border(_RULE, _RULE, top=_RULE),
    "cup": Border(_RULE, _RULE, bottom=_RULE),
    "under": Border(bottom=_RULE),
    "dotted": Border(bottom=Side("hair", color="999999")),
    "heavy": Border(bottom=Side("medium", color=NAVY)),
}


@dataclass(frozen=True)
class Style:
    font: str = SERIF
    size: float = 9.5
    bold: bool = False
    color: str = "000000"
    fill: str = ""
    border: str = ""
    align: str = "left"
    wrap: bool = False
    shrink: bool = False
    format: str = "General"
    indent: int | None = None  # by default, a ruled cell of several columns is padded
    symbols: bool = False  # fixed text gets italics and subscripts

    def but(self, **changes: Any) -> "Style":
        return replace(self, **changes)

    def for_numbers(self) -> "Style":
        """In the formulas' typeface, and clear of the right border, where an indent would take too much room."""
        if self.format == "General":
            return self
        padding = self.align == "right" and ";" not in self.format
        padded = f"{self.format}_0;-{self.format}_0;{self.format}_0;@_0" if padding else self.format
        return self.but(font=LATIN, size=self.size + 0.5, format=padded)


BODY = Style()
NOTE = Style(size=8.5)
MATH = Style(LATIN, BODY.size + 0.5)
CAPTION = Style(SANS, 9, align="center")
MARK = NOTE.but(color=GREY)
CELL = Style(size=8.5, border="box", align="right", shrink=True)
LABEL = CELL.but(align="left")
CENTRED = CELL.but(align="center")
HEADER = Style(SANS, 8, fill="E8ECF2", border="box", align="center", wrap=True)
INPUT = Style(SANS, 10, color="0000AA", fill="FFF9DB", border="box", align="right", shrink=True)


def put(
    sheet: Worksheet, row: int, column: int, content: Expr | str | float | None, style: Style | None = None,
    span: int = 1, rows: int = 1,
) -> str:  # fmt: skip
    """Write a cell, merged over `span` columns and `rows` rows. Returns its address."""
    cell = sheet.cell(row, column)
    if isinstance(content, Expr):
        cell.value = "=" + local(sheet, content)
    elif isinstance(content, str) and content and style and style.symbols:
        cell.value = lettered(content, style.font, style.size, style.bold, style.color)
        cell.data_type = "s"
    elif content != "":
        cell.value = content
        if isinstance(content, str):
            cell.data_type = "s"
    if style is not None:
        padded = span > 1 and style.border == "box" and style.align != "center" and style.indent is None
        apply(cell, _padded(style, span) if padded else style)
    if span > 1 or rows > 1:
        merge(sheet, CellRange(None, column, row, column + span - 1, row + rows - 1))
    return f"'{sheet.title}'!{cell.coordinate}"


def merge(sheet: Worksheet, cells: CellRange) -> None:
    """openpyxl's own way searches every earlier range, and builds each border anew."""
    sheet.merged_cells.ranges.add(cells)
    first = sheet.cell(cells.min_row, cells.min_col)
    if first._style and first._style.borderId:
        for place in cells.cells:
            sheet.cell(*place)._style = copy(first._style)


def _padded(style: Style, span: int) -> Style:
    """Numbers in a wide column stand under its heading, by their format: LibreOffice drops a right indent at times."""
    if style.align == "right" and "_0" in style.format:
        return style.but(format=style.format.replace("_0", "_0" * (4 * span - 4)))
    return style.but(indent=1)


def local(sheet: Worksheet, x: Expr) -> str:
    return x.formula.replace(f"'{sheet.title}'!", "")


def colour_verdicts(sheet: Worksheet, cells: str) -> None:
    first = cells.split(":")[0]
    failing = "OR({})".format(",".join(f'{first}="{word}"' for word in _ALARMING))
    alarm = PatternFill(bgColor="FDE3E1")
    sheet.conditional_formatting.add(
        cells, FormulaRule([failing], font=Font(color=RED, bold=True), fill=alarm)
    )


def text_width(text: str) -> int:
    """In half-width characters. Japanese fonts draw Greek letters and × at full width."""
    return sum(2 if unicodedata.east_asian_width(character) in "WFA" else 1 for character in text)


def apply(cell: Any, style: Style) -> None:
    # Hashing openpyxl's style objects is slow, so each Style is resolved once per workbook.
    known = vars(cell.parent.parent).setdefault("xlcalc_styles", {})
    if style not in known:
        cell.font = Font(style.font, style.size, bold=style.bold, color=style.color, charset=128)
        cell.fill = PatternFill("solid", fgColor=style.fill) if style.fill else PatternFill()
        cell.border = _BORDERS[style.border]
        cell.alignment = Alignment(
            style.align, "center", wrap_text=style.wrap, shrink_to_fit=style.shrink, indent=style.indent or 0
        )
        cell.number_format = style.format
        known[style] = copy(cell._style)
    cell._style = copy(known[style])

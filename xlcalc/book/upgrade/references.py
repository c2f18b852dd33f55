"""Formulas pointed at the cells to which those that they read have moved."""

import re
from collections.abc import Callable

from xlcalc.engine.references import shifted
from xlcalc.xlsx.cells import FORMULA
from xlcalc.xlsx.package import Area, Element, letters, position

Move = Callable[[Area], Area | None]  # None leaves a reference as it is

LAST_ROW, LAST_COLUMN = 1_048_576, 16_384

_CELL = r"\$?[A-Z]{1,3}\$?\d+"
_REFERENCE = re.compile(
    rf"""
    "(?:[^"]|"")*"
    | (?:(?P<sheet>'(?:[^']|'')+'|(?:\[\d+\])?[^\s'"!(),;+\-*/^&=<>{{}}%#@:\[\]]+)!|(?<![\w.!$\[]))
      (?P<cells>{_CELL}(?::{_CELL})?|\$?[A-Z]{{1,3}}:\$?[A-Z]{{1,3}}|\$?\d+:\$?\d+)(?![\w.(!\[])
    | '(?:[^']|'')+'
    | \[[^\[\]]*\]
    """,
    re.VERBOSE,
)


def repointed(formula: str, move: Move, written_on: str | None = None, now_on: str | None = None) -> str:
    """A reference with no sheet means `written_on`. It gains one unless it ends up `now_on` the formula's own."""

    def rewrite(match: re.Match[str]) -> str:
        quoted, cells = match["sheet"], match["cells"]
        sheet = written_on if not quoted else quoted[1:-1].replace("''", "'") if quoted[0] == "'" else quoted
        if not (cells and sheet):
            return match[0]
        old = _area(sheet, cells)
        new = move(old)
        if new is None:
            return match[0]
        prefix = "" if new.sheet == now_on and not quoted else quoted_sheet(new.sheet) + "!"
        return prefix + (
            cells if (new.top, new.left, new.bottom) == (old.top, old.left, old.bottom) else _like(cells, new)
        )

    return _REFERENCE.sub(rewrite, formula)


def quoted_sheet(name: str) -> str:
    return "'" + name.replace("'", "''") + "'"


def unshare(sheet: Element, wanted: Callable[[str], bool]) -> None:
    """Give each cell of a shared formula its own text, since they may no longer differ by a plain shift."""
    shared = [formula for formula in sheet.iter(FORMULA) if formula.get("t") == "shared"]
    origins = {
        formula.get("si"): (formula.text, *position(formula.getparent().get("r")))
        for formula in shared
        if formula.text and wanted(formula.text)
    }
    for formula in shared:
        if origin := origins.get(formula.get("si")):
            (text, top, left), (row, column) = origin, position(formula.getparent().get("r"))
            formula.text = shifted(text, row - top, column - left)
            for attribute in ("t", "si", "ref"):
                formula.attrib.pop(attribute, None)


def _area(sheet: str, cells: str) -> Area:
    first, _, last = cells.replace("$", "").partition(":")
    if first.isdecimal():
        return Area(sheet, int(first), 1, int(last), LAST_COLUMN)
    if first.isalpha():
        return Area(sheet, 1, position(f"{first}1")[1], LAST_ROW, position(f"{last}1")[1])
    return Area.on(sheet, cells)


def _like(cells: str, area: Area) -> str:
    """The area's address, with dollar signs where `cells` has them."""
    corners = zip(cells.split(":"), ((area.top, area.left), (area.bottom, area.right)), strict=False)
    return ":".join(
        re.sub(r"\d+", str(row), re.sub("[A-Z]+", letters(column), corner))
        for corner, (row, column) in corners
    )

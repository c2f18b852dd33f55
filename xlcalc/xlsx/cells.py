"""Cells in a sheet's XML: finding them, and setting a constant or a formula's stored result."""

import re
from bisect import bisect
from collections.abc import Iterator, Sequence
from typing import Any

from lxml import etree

from xlcalc.xlsx.package import Area, Element, M, Package, letters, position

ROW, CELL, FORMULA, VALUE = f"{M}row", f"{M}c", f"{M}f", f"{M}v"
_LAST_CHILDREN = (
    "rowBreaks", "colBreaks", "customProperties", "cellWatches", "ignoredErrors", "smartTags", "drawing", "legacyDrawing",
    "legacyDrawingHF", "drawingHF", "picture", "oleObjects", "controls", "AlternateContent", "webPublishItems", "tableParts", "extLst",
)  # fmt: skip
_SPACE = "{http://www.w3.org/XML/1998/namespace}space"
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


class CellError(str):
    """An error value such as #DIV/0!, as distinct from text that looks like one."""


class Sheet:
    def __init__(self, package: Package, name: str) -> None:
        self.name = name
        self.root = package.edit(package.sheets[name])
        self._data = self.root.find(f"{M}sheetData")
        self.rows: dict[int, Element] = {}
        number = 0
        for row in self._data:
            number = int(row.get("r") or number + 1)
            self.rows[number] = row

    def row(self, number: int) -> Element:
        if number not in self.rows:
            row = etree.Element(ROW, r=str(number))
            before = self.rows.get(number - 1)
            if before is None:
                self._data.insert(bisect(sorted(self.rows), number), row)
            else:
                before.addnext(row)
            self.rows[number] = row
        return self.rows[number]

    def cells(self, number: int, columns: range) -> list[Element]:
        """Cells of one row, made where they are missing."""
        row = self.row(number)
        present = {cell.get("r"): cell for cell in row}
        found = []
        for column in columns:
            address = f"{letters(column)}{number}"
            if address not in present:
                present[address] = etree.Element(CELL, r=address)
                row.insert(sum(position(cell.get("r"))[1] < column for cell in row), present[address])
                row.attrib.pop("spans", None)
            found.append(present[address])
        return found

    def heights(self, rows: range) -> list[float]:
        return [float(self.row(number).get("ht", 15)) for number in rows]

    def place(self, element: Element) -> None:
        """Add one of a sheet's last children where the schema wants it."""
        later = _LAST_CHILDREN[_LAST_CHILDREN.index(etree.QName(element).localname) + 1 :]
        following = [k for k, child in enumerate(self.root) if etree.QName(child).localname in later]
        self.root.insert(following[0] if following else len(self.root), element)

    def formulas(self) -> Iterator[Element]:
        return self._data.iter(FORMULA)


def fill(package: Package, areas: Sequence[tuple[Area, Sequence[Sequence[Any]]]]) -> None:
    """Put rows of constants into areas, clearing what they do not reach."""
    sheets = {name: Sheet(package, name) for name in {area.sheet for area, _ in areas}}
    for area, rows in areas:
        for offset, number in enumerate(area.rows):
            if offset >= len(rows) and number not in sheets[area.sheet].rows:
                continue
            values = list(rows[offset]) if offset < len(rows) else []
            for column, cell in enumerate(sheets[area.sheet].cells(number, area.columns)):
                set_constant(cell, values[column] if column < len(values) else None)


def set_constant(cell: Element, value: Any) -> None:
    """Text is stored as text, whatever it starts with."""
    del cell[:]
    cell.attrib.pop("t", None)
    if isinstance(value, str) and not isinstance(value, CellError):
        if value:
            cell.set("t", "inlineStr")
            text = etree.SubElement(etree.SubElement(cell, f"{M}is"), f"{M}t", {_SPACE: "preserve"})
            text.text = escaped(value)
    elif value is not None:
        set_result(cell, value)


def set_result(cell: Element, value: Any) -> None:
    """Store what a formula gave, leaving the formula."""
    if type(value) is float:
        kind, text = None, repr(value).removesuffix(".0") if value else "0"
    elif isinstance(value, str):
        kind, text = ("e", value) if isinstance(value, CellError) else ("str", escaped(value))
    elif isinstance(value, bool):
        kind, text = "b", str(int(value))
    else:
        kind, text = None, repr(float(value or 0)).removesuffix(".0")
    stored = cell[-1] if len(cell) else None
    if stored is None or stored.tag != VALUE:
        etree.strip_elements(cell, VALUE, f"{M}is")
        stored = etree.Element(VALUE)
        cell.insert(int(cell.find(FORMULA) is not None), stored)
    stored.text = text
    if kind == "str" and text != text.strip():
        stored.set(_SPACE, "preserve")
    elif stored.keys():
        stored.attrib.clear()
    if kind != cell.get("t"):
        cell.set("t", kind) if kind else cell.attrib.pop("t")


def clear_result(cell: Element) -> None:
    etree.strip_elements(cell, VALUE, f"{M}is")
    cell.attrib.pop("t", None)


def unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text


def escaped(text: str) -> str:
    return _UNWRITABLE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)

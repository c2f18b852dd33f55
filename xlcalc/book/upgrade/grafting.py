"""A template's sheets put into a stored workbook, whose other parts (macros, pictures, tables) stay untouched."""

import posixpath
import re
from collections.abc import Collection, Iterable
from copy import deepcopy
from itertools import count

from lxml import etree

from xlcalc.xlsx.cells import CELL, ROW, VALUE
from xlcalc.xlsx.package import (
    CONTENT_TYPES,
    RELATIONSHIPS,
    Element,
    M,
    Package,
    relationships_part,
    serialised,
)

ID = f"{{{RELATIONSHIPS}}}id"
_STYLE_LISTS = ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs")
_FIRST_OWN_FORMAT = 164  # lower numbers are built in


class Graft:
    def __init__(self, stock: Package, template: Package) -> None:
        self._stock, self._template = stock, template
        self._styles = stock.edit(_part(stock, "styles"))
        self._theirs = template.tree(_part(template, "styles"))
        self._codes = {f.get("numFmtId"): f.get("formatCode") for f in self._theirs.iterfind(f"{M}numFmts/*")}
        self._formats, self._conditional = self._cell_formats(), self._conditional_formats()
        strings = _part(template, "sharedStrings")
        self._strings = list(template.tree(strings)) if strings else []

    def add_sheet(self, name: str) -> Element:
        """Returns its entry for the workbook's list of sheets."""
        stock = self._stock
        part = self._copy(self._template.sheets[name])
        self._restyle(stock.edit(part))
        (listed,) = (
            s
            for s in self._template.tree(self._template.workbook_part).iter(f"{M}sheet")
            if s.get("name") == name
        )
        entry = deepcopy(listed)
        entry.set(ID, stock.link(stock.workbook_part, f"{RELATIONSHIPS}/worksheet", part))
        return entry

    def _copy(self, part: str) -> str:
        """Under a free name, with all that it leads to."""
        stock, template = self._stock, self._template
        stem, suffix = posixpath.splitext(part)
        new = next(
            name
            for k in count(1)
            if (name := f"{re.sub(r'[0-9]+$', '', stem)}{k}{suffix}") not in stock.parts
        )
        stock.parts[new] = template.parts[part]
        stock.declare(new, _content_type(template, part))
        if related := template.related(part):
            links = deepcopy(template.tree(relationships_part(part)))
            for link in links:
                if link.get("Id") in related:
                    link.set("Target", "/" + self._copy(related[link.get("Id")][1]))
            stock.parts[relationships_part(new)] = serialised(links)
        return new

    def _restyle(self, sheet: Element) -> None:
        for tag, attribute, numbers in (
            (CELL, "s", self._formats), (ROW, "s", self._formats), (f"{M}col", "style", self._formats),
            (f"{M}cfRule", "dxfId", self._conditional),
        ):  # fmt: skip
            for element in sheet.iter(tag):
                if attribute in element.attrib:
                    element.set(attribute, numbers[int(element.get(attribute))])
        for cell in list(sheet.iterfind(f"{M}sheetData/{ROW}/{CELL}[@t='s']")):
            text = deepcopy(self._strings[int(cell.findtext(VALUE))])
            text.tag = f"{M}is"
            cell[:] = [text]
            cell.set("t", "inlineStr")

    def _cell_formats(self) -> list[str]:
        lists = {"fontId": "fonts", "fillId": "fills", "borderId": "borders"}
        numbers = {key: self._merge(tag, self._theirs.iterfind(f"{M}{tag}/*")) for key, tag in lists.items()}
        formats = deepcopy(self._theirs.find(f"{M}cellXfs"))
        for format in formats:
            for key, merged in numbers.items():
                format.set(key, merged[int(format.get(key, 0))])
            if code := self._codes.get(format.get("numFmtId")):
                format.set("numFmtId", self._number_format(code))
            format.set("xfId", "0")
            for aspect in ("NumberFormat", "Font", "Fill", "Border"):
                format.set(f"apply{aspect}", "1")
        return self._merge("cellXfs", formats)

    def _conditional_formats(self) -> list[str]:
        formats = [deepcopy(format) for format in self._theirs.iterfind(f"{M}dxfs/*")]
        for number in (number for format in formats for number in format.iter(f"{M}numFmt")):
            number.set("numFmtId", self._number_format(number.get("formatCode")))
        return self._merge("dxfs", formats)

    def _number_format(self, code: str) -> str:
        listed = self._list("numFmts")
        if same := [format for format in listed if format.get("formatCode") == code]:
            return same[0].get("numFmtId")
        taken = (int(format.get("numFmtId")) + 1 for format in self._styles.iter(f"{M}numFmt"))
        number = str(max([_FIRST_OWN_FORMAT, *taken]))
        etree.SubElement(listed, f"{M}numFmt", numFmtId=number, formatCode=code)
        listed.set("count", str(len(listed)))
        return number

    def _merge(self, tag: str, entries: Iterable[Element]) -> list[str]:
        """Add to one of the stock's lists what it lacks. Returns the number that each entry has there."""
        listed = self._list(tag)
        known = {_essence(entry): number for number, entry in enumerate(listed)}
        numbers = []
        for entry in entries:
            if _essence(entry) not in known:
                known[_essence(entry)] = len(listed)
                listed.append(deepcopy(entry))
            numbers.append(str(known[_essence(entry)]))
        listed.set("count", str(len(listed)))
        return numbers

    def _list(self, tag: str) -> Element:
        if self._styles.find(f"{M}{tag}") is None:
            earlier = _STYLE_LISTS[: _STYLE_LISTS.index(tag)]
            place = sum(etree.QName(child).localname in earlier for child in self._styles)
            self._styles.insert(place, etree.Element(f"{M}{tag}"))
        return self._styles.find(f"{M}{tag}")


def cut_links(package: Package, part: str, ids: Collection[str]) -> None:
    """What they led to stays until `swept`, since a picture can serve two sheets."""
    if ids:
        links = package.edit(relationships_part(part))
        links[:] = [link for link in links if link.get("Id") not in ids]


def swept(package: Package) -> Package:
    """The workbook read anew, without the parts that nothing leads to."""
    reached, waiting = {CONTENT_TYPES}, [""]
    while waiting:
        part = waiting.pop()
        reached |= {part, relationships_part(part)}
        waiting += [target for _, target in package.related(part).values() if target not in reached]
    for part in package.parts.keys() - reached:
        package.declare(part, None)
    return Package(
        package.to_bytes(level=0, only=[part for part in package.parts if part in reached]), package.label
    )


def _part(package: Package, kind: str) -> str:
    return next((part for link, part in package.related(package.workbook_part).values() if link == kind), "")


def _content_type(package: Package, part: str) -> str:
    types = {
        entry.get("PartName") or entry.get("Extension"): entry.get("ContentType")
        for entry in package.tree(CONTENT_TYPES)
    }
    return types.get(f"/{part}") or types[part.rsplit(".", 1)[-1]]


def _essence(element: Element) -> tuple[object, ...]:
    return element.tag, tuple(sorted(element.attrib.items())), *map(_essence, element)

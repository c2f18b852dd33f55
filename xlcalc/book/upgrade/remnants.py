"""What is kept of a replaced sheet: the user's own cells, notes and pictures, and the values that formulas read."""

import re
from collections.abc import Sequence

from lxml import etree

from xlcalc.book.evaluation import Evaluation
from xlcalc.book.printed_form import Section
from xlcalc.book.seen import own_sheets
from xlcalc.book.survey import Cells, Place
from xlcalc.book.upgrade.grafting import cut_links
from xlcalc.book.upgrade.inputs import Transfer
from xlcalc.book.upgrade.references import quoted_sheet
from xlcalc.book.upgrade.relocation import Relocation
from xlcalc.book.values_only import remove_buttons
from xlcalc.inputs.mend import folded
from xlcalc.reports.kit import names
from xlcalc.reports.kit.guard import CLOSING
from xlcalc.xlsx.cells import CELL, FORMULA, set_constant
from xlcalc.xlsx.package import RELATIONSHIPS, Area, Element, M, Package, letters, position

_STALE_VERDICT = "要確認"
_FURNITURE = (
    "sheetViews", "sheetProtection", "autoFilter", "conditionalFormatting", "dataValidations", "hyperlinks", "rowBreaks",
    "mergeCells", "extLst",
)  # fmt: skip
_OUR_FORMULA = re.compile(r"^ROW\(\)-ROW\(|SHEET\(\)|\binputs_(ok|accepted)\b")
_CHART = "{http://schemas.openxmlformats.org/drawingml/2006/chart}"


def users_cells(
    stored: Evaluation, inputs: Transfer, sections: Sequence[Section], shown: Cells
) -> set[Place]:
    """The cells of the input sheet that it was not made with."""
    texts = {"no", folded(CLOSING)} | {
        folded(text)
        for s in sections
        for text in (
            s.title,
            s.note,
            *(part for c in s.captions for part in (c.label, c.symbol, c.unit, c.heading)),
        )
    }
    hidden = stored.package.area(names.STAGED)
    of_work = re.compile(rf"{re.escape(hidden.sheet if hidden else '')}'?!")
    first = min((row for row, _ in inputs.moves), default=1)
    head = max(
        (row for (row, _), x in shown.items() if row < first and x in [s.title for s in sections]),
        default=first,
    )
    found, computed = set(), set()
    for cell in stored.sheets[inputs.sheet].root.iter(CELL):
        place, formula = position(cell.get("r")), cell.findtext(FORMULA)
        if place in inputs.moves or (place[0] < head and place[1] <= names.BANNER_COLUMNS):
            continue
        if formula:
            ours = bool(_OUR_FORMULA.search(formula) or of_work.search(formula)) or (
                "INDEX(" in formula and "ROW()-ROW(" in formula
            )
        else:
            ours = (place not in shown and not len(cell)) or folded(str(shown.get(place, "?"))) in texts
        if not ours:
            found.add(place)
        elif formula:
            computed.add(place)
    headings = {row for (row, column), x in shown.items() if column == 1 and x == "No"}
    # The results beside a table have headings too.
    return {(row, column) for row, column in found if not (row in headings and (row + 1, column) in computed)}


def keep_memos(
    stored: Evaluation, inputs: Transfer, own: set[Place], relocation: Relocation, titles: set[str]
) -> bool:
    """Cut the input sheet down to the rows that the user wrote in or reads. Returns whether anything is left."""
    package, sheet = stored.package, stored.sheets[inputs.sheet]
    part = package.sheets[inputs.sheet]
    remove_buttons(package, part)
    pictures = _without_our_charts(package, part)
    noted = {
        position(note.get("ref").split(":")[0])[0]
        for kind, target in package.related(part).values()
        if kind == "comments"
        for note in package.tree(target).iter(f"{M}comment")
    }
    rows = noted | {row for row, _ in own}
    for cell in list(sheet.root.iter(CELL)):
        place = position(cell.get("r"))
        if place in own:
            continue
        read = relocation.is_read(inputs.sheet, place)
        value = _value(stored, inputs.sheet, place) if read or place[0] in rows else None
        if place in inputs.moves and (read or place[0] in rows):
            row, column = inputs.moves[place]
            new = f"{quoted_sheet(names.INPUT_SHEET)}!${letters(column)}${row}"
            set_constant(cell, None)
            etree.SubElement(cell, FORMULA).text = f'IF({new}="","",{new})'
        elif value in (None, "") or value in titles or (cell.find(FORMULA) is not None and not read):
            cell.getparent().remove(cell)
            continue
        else:
            set_constant(cell, _STALE_VERDICT if value == "OK" else value)
        cell.attrib.pop("s", None)
    _strip(sheet.root)
    return bool(rows or pictures or relocation.read.get(inputs.sheet))


def keep_values(stored: Evaluation, name: str, relocation: Relocation) -> None:
    """Cut a calculation sheet down to the values that are read. An old OK does not stay, since it may be wrong now."""
    package, root = stored.package, stored.sheets[name].root
    for cell in list(root.iter(CELL)):
        place = position(cell.get("r"))
        if relocation.is_read(name, place):
            value = _value(stored, name, place)
            set_constant(cell, _STALE_VERDICT if value == "OK" else value)
        else:
            cell.getparent().remove(cell)
    etree.strip_attributes(root.find(f"{M}sheetData"), "hidden")
    _without_our_charts(package, package.sheets[name])
    _strip(root)


def _value(stored: Evaluation, sheet: str, place: Place) -> object:
    return stored.values(Area(sheet, *place, *place))[0][0]


def _strip(root: Element) -> None:
    for tag in _FURNITURE:
        for element in root.findall(f"{M}{tag}"):
            root.remove(element)
    for properties in root.findall(f"{M}sheetPr"):
        properties.attrib.pop("codeName", None)


def _without_our_charts(package: Package, part: str) -> bool:
    """Returns whether the sheet still has a drawing."""
    ours = own_sheets(package)
    for link, (kind, target) in package.related(part).items():
        if kind == "drawing":
            drawing, charts = package.edit(target), package.related(target)
            for anchor in list(drawing):
                ids = [chart.get(f"{{{RELATIONSHIPS}}}id") for chart in anchor.iter(f"{_CHART}chart")]
                read = [
                    Area.parse(f.text or "")
                    for k in ids
                    if k in charts
                    for f in package.tree(charts[k][1]).iter(f"{_CHART}f")
                ]
                if any(area and area.sheet in ours for area in read):
                    drawing.remove(anchor)
                    cut_links(package, target, ids)
            if len(drawing):
                return True
            cut_links(package, part, [link])
            etree.strip_elements(package.edit(part), f"{M}drawing")
    return False

"""A workbook cut down to its stored values, so that it opens anywhere."""

from lxml import etree

from xlcalc.reports.kit import names
from xlcalc.xlsx.cells import FORMULA, VALUE, fill, set_constant
from xlcalc.xlsx.package import CONTENT_TYPES, RELATIONSHIPS, Area, M, Package

_PLAIN_WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
_NOTICE = "値のみの複製です。入力を書き換えても再計算されません。"


def strip_to_values(package: Package) -> None:
    """Formulas, macros, buttons and links to other files go. Drawings, formats and names stay."""
    for part in package.sheets.values():
        root = package.edit(part)
        etree.strip_elements(root.find(f"{M}sheetData"), FORMULA)
        for cell in root.iterfind(f"{M}sheetData/{M}row/{M}c[@t='str']"):
            set_constant(cell, (cell.findtext(VALUE) or "").replace("_x005F_", "_"))
        etree.strip_attributes(root, "cm")
    workbook = package.edit(package.workbook_part)
    etree.strip_elements(workbook, f"{M}externalReferences")
    for name in list(workbook.iterfind(f"{M}definedNames/{M}definedName")):
        if "GEO_" in (name.text or "").upper() or "[" in (name.text or ""):
            name.getparent().remove(name)
    package.unlink(package.workbook_part, "externalLink")
    remove_macros(package)
    site = package.area("in_site")
    if site and package.area(names.KIND):
        fill(package, [(Area.on(site.sheet, names.MESSAGE_CELL), [[_NOTICE]])])


def remove_macros(package: Package) -> None:
    """With their buttons, and Excel's list of the cells that had formulas."""
    for part in package.sheets.values():
        remove_buttons(package, part)
    package.unlink(package.workbook_part, "vbaProject", "calcChain")
    package.unlink("", "extensibility")
    package.declare(package.workbook_part, _PLAIN_WORKBOOK)
    types = package.edit(CONTENT_TYPES)
    types[:] = [entry for entry in types if "vbaProject" not in entry.get("ContentType", "")]


def show_only(package: Package, wanted: set[str]) -> None:
    """Hide the other sheets, which keeps them out of a print of the whole workbook."""
    workbook = package.edit(package.workbook_part)
    sheets = workbook.findall(f"{M}sheets/{M}sheet")
    for sheet in sheets:
        sheet.set("state", "visible" if sheet.get("name") in wanted else "hidden")
    for name in workbook.findall(f"{M}definedNames/{M}definedName[@name='_xlnm.Print_Area']"):
        # LibreOffice prints a sheet that has a print area, hidden or not.
        if sheets[int(name.get("localSheetId", 0))].get("name") not in wanted:
            name.getparent().remove(name)
    first = next(k for k, sheet in enumerate(sheets) if sheet.get("name") in wanted)
    for view in workbook.iter(f"{M}workbookView"):
        view.set("activeTab", str(first))
    for part in package.sheets.values():
        etree.strip_attributes(package.edit(part), "tabSelected")


def remove_buttons(package: Package, part: str) -> None:
    """Form buttons are drawn in the same part as cell notes, which stay."""
    root, links = package.edit(part), package.related(part)
    for controls in list(root.iter(f"{M}controls")):
        root.remove(next(node for node in (controls, *controls.iterancestors()) if node.getparent() is root))
    package.unlink(part, "ctrlProp")
    legacy = root.find(f"{M}legacyDrawing")
    if legacy is not None and not any(kind == "comments" for kind, _ in links.values()):
        root.remove(legacy)
        package.unlink(part, ids={legacy.get(f"{{{RELATIONSHIPS}}}id")})
    for kind, target in package.related(part).values():
        if kind == "vmlDrawing":
            shapes = package.edit_vml(target)
            for shape in shapes.xpath("*[*[@ObjectType='Button']]"):
                shapes.remove(shape)
        elif kind == "drawing":  # where Excel keeps a second copy of each button
            drawing = package.edit(target)
            for twin in drawing.xpath("*[.//*[local-name()='compatExt']]"):
                drawing.remove(twin)

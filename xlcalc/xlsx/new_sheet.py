"""Adding a plain sheet, and a name, to a workbook that exists."""

from collections.abc import Sequence
from copy import deepcopy
from itertools import count

from lxml import etree

from xlcalc.xlsx.cells import Sheet
from xlcalc.xlsx.package import MAIN, RELATIONSHIPS, Element, M, Package

_WORKSHEET = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"
_AFTER_VALIDATIONS = (
    "hyperlinks", "printOptions", "pageMargins", "pageSetup", "headerFooter", "rowBreaks", "colBreaks", "customProperties",
    "cellWatches", "ignoredErrors", "smartTags", "drawing", "legacyDrawing", "legacyDrawingHF", "drawingHF", "picture",
    "oleObjects", "controls", "AlternateContent", "webPublishItems", "tableParts", "extLst",
)  # fmt: skip


def add_locked_sheet(package: Package, title: str, hidden: bool = False) -> Sheet:
    """After the last sheet. If the title is taken, it gets a number."""
    listed = package.edit(package.workbook_part).find(f"{M}sheets")
    taken = {sheet.get("name").casefold() for sheet in listed}
    name = next(n for k in count(1) if (n := title + (str(k) if k > 1 else "")).casefold() not in taken)
    part = next(p for k in count(1) if (p := f"xl/worksheets/sheet{k}.xml") not in package.parts)
    package.parts[part] = (
        f'<worksheet xmlns="{MAIN}"><sheetFormatPr defaultColWidth="12" defaultRowHeight="15"/><sheetData/>'
        '<sheetProtection sheet="1" formatColumns="0" formatRows="0"/></worksheet>'
    ).encode()
    package.declare(part, _WORKSHEET)
    link = package.link(package.workbook_part, f"{RELATIONSHIPS}/worksheet", part)
    number = 1 + max(int(sheet.get("sheetId")) for sheet in listed)
    entry = etree.SubElement(
        listed, f"{M}sheet", name=name, sheetId=str(number), state="hidden" if hidden else "visible"
    )
    entry.set(f"{{{RELATIONSHIPS}}}id", link)
    package.sheets[name] = part
    return Sheet(package, name)


def bold_style(package: Package) -> str:
    """The number of a new cell style: the default one in bold."""
    (part,) = (part for kind, part in package.related(package.workbook_part).values() if kind == "styles")
    fonts, styles = (package.edit(part).find(f"{M}{tag}") for tag in ("fonts", "cellXfs"))
    font, style = deepcopy(fonts[0]), deepcopy(styles[0])
    etree.strip_elements(font, f"{M}b")
    font.insert(0, etree.Element(f"{M}b"))
    style.attrib.update({"fontId": str(len(fonts)), "applyFont": "1"})
    for listed, added in ((fonts, font), (styles, style)):
        listed.append(added)
        listed.set("count", str(len(listed)))
    return str(len(styles) - 1)


def add_prompt(root: Element, ranges: Sequence[str], title: str, text: str) -> None:
    """A hint that shows when one of the cells is selected, and is never printed."""
    listed = root.find(f"{M}dataValidations")
    if listed is None:
        listed = etree.Element(f"{M}dataValidations")
        later = [k for k, child in enumerate(root) if etree.QName(child).localname in _AFTER_VALIDATIONS]
        root.insert(later[0] if later else len(root), listed)
    etree.SubElement(
        listed,
        f"{M}dataValidation",
        showInputMessage="1",
        promptTitle=title,
        prompt=text,
        sqref=" ".join(ranges),
    )
    listed.set("count", str(len(listed)))

"""A workbook rewritten with the habits that Excel's own files show. No Excel made it."""

import re

from lxml import etree

from xlcalc.engine.references import shifted
from xlcalc.xlsx.package import MAIN, RELATIONSHIPS, M, Package, position

ADDIN = "file:///C:\\Users\\設計\\AppData\\Roaming\\Microsoft\\Excel\\XLSTART\\xlcalc.xlam"
READING = "フリガナ"

_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.{}+xml"
_CALL = re.compile(r'"[^"]*"|\b(GEO_\w+)\(')
_PLAIN_SHEET = re.compile(r"\"[^\"]*\"|'([^\W\d]+)'!")


def as_excel_saves(source, target, prefix="[1]!"):
    package = Package.open(source)
    called = set()
    for part in package.sheets.values():
        root = package.edit(part)
        for formula in root.iter(f"{M}f"):
            called |= {match[1] for match in _CALL.finditer(formula.text) if match[1]}
            text = _CALL.sub(lambda match: prefix * bool(match[1]) + match[0], formula.text)
            formula.text = _PLAIN_SHEET.sub(lambda match: f"{match[1]}!" if match[1] else match[0], text)
        _share_formulas(root)
    _share_strings(package)
    _chain(package)
    if prefix == "[1]!":
        _link(package, sorted(called))
    target.write_bytes(package.to_bytes())
    return target


def _share_formulas(root):
    """A formula that was filled down is written once."""
    runs, open_runs = [], {}
    for formula in root.iter(f"{M}f"):
        row, column = position(formula.getparent().get("r"))
        top, run = open_runs.get(column, (0, []))
        if formula.get("t") or "!" in formula.text:
            continue
        if run and row == top + len(run) and shifted(run[0].text, len(run), 0) == formula.text:
            run.append(formula)
        else:
            runs.append(run := [formula])
            open_runs[column] = row, run
    for number, run in enumerate(run for run in runs if len(run) > 1):
        for formula in run:
            formula.attrib.update({"t": "shared", "si": str(number)})
        run[0].set("ref", f"{run[0].getparent().get('r')}:{run[-1].getparent().get('r')}")
        for formula in run[1:]:
            formula.text = None


def _share_strings(package):
    """Typed text goes into one table, with the reading that the Japanese input method left on it."""
    links = dict(package.related(package.workbook_part).values())
    if "sharedStrings" not in links:
        _add(package, "xl/sharedStrings.xml", "sharedStrings", f'<sst xmlns="{MAIN}"/>')
    table = package.edit(links.get("sharedStrings", "xl/sharedStrings.xml"))
    for part in package.sheets.values():
        for text in list(package.edit(part).iter(f"{M}is")):
            cell, text.tag = text.getparent(), f"{M}si"
            cell.set("t", "s")
            etree.SubElement(cell, f"{M}v").text = str(len(table))
            table.append(text)
    table.attrib.clear()
    for item in table:
        if re.search("[一-龥]", "".join(item.itertext())):
            etree.SubElement(etree.SubElement(item, f"{M}rPh", sb="0", eb="1"), f"{M}t").text = READING
            etree.SubElement(item, f"{M}phoneticPr", fontId="1")


def _chain(package):
    listed = package.tree(package.workbook_part).iterfind(f"{M}sheets/{M}sheet")
    cells = "".join(
        f'<c r="{formula.getparent().get("r")}" i="{sheet.get("sheetId")}"/>'
        for sheet in listed
        for formula in package.tree(package.sheets[sheet.get("name")]).iter(f"{M}f")
    )
    _add(package, "xl/calcChain.xml", "calcChain", f'<calcChain xmlns="{MAIN}">{cells}</calcChain>')


def _link(package, called):
    names = "".join(f'<definedName name="{name}"/>' for name in called)
    link = _add(
        package, "xl/externalLinks/externalLink1.xml", "externalLink",
        f'<externalLink xmlns="{MAIN}"><externalBook xmlns:r="{RELATIONSHIPS}" r:id="rId1">'
        f'<sheetNames><sheetName val="Sheet1"/></sheetNames><definedNames>{names}</definedNames></externalBook></externalLink>',
    )  # fmt: skip
    package.parts["xl/externalLinks/_rels/externalLink1.xml.rels"] = (
        '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
        f'<Relationship Id="rId1" Type="{RELATIONSHIPS}/externalLinkPath" Target="{ADDIN}" TargetMode="External"/></Relationships>'
    ).encode()
    listed = etree.Element(f"{M}externalReferences")
    etree.SubElement(listed, f"{M}externalReference", {f"{{{RELATIONSHIPS}}}id": link})
    package.edit(package.workbook_part).find(f"{M}sheets").addnext(listed)


def _add(package, part, kind, text):
    package.parts[part] = text.encode()
    package.declare(part, _TYPE.format(kind))
    return package.link(package.workbook_part, f"{RELATIONSHIPS}/{kind}", part)

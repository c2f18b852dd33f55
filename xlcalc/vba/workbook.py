"""An .xlsm that carries its own wrappers and buttons. It holds no path, so each user's own Python serves it."""

import re
import tempfile
from itertools import count
from pathlib import Path
from xml.sax.saxutils import escape

from lxml import etree
from pyopenvba import ExcelFile

from xlcalc.reports.kit.names import BUTTON_CELLS, HEADLINE
from xlcalc.vba import modules
from xlcalc.vba.buttons import BUTTONS
from xlcalc.xlsx.addin_links import unlink_addin
from xlcalc.xlsx.cells import Sheet
from xlcalc.xlsx.package import CONTENT_TYPES, RELATIONSHIPS, M, Package

_MACRO_WORKBOOK = "application/vnd.ms-excel.sheet.macroEnabled.main+xml"
_VML = "application/vnd.openxmlformats-officedocument.vmlDrawing"

# Form buttons in their Excel 2007 form, which every later Excel reads and openpyxl keeps.
_DRAWING = """<xml xmlns:v="urn:schemas-microsoft-com:vml" xmlns:o="urn:schemas-microsoft-com:office:office"
 xmlns:x="urn:schemas-microsoft-com:office:excel">
<o:shapelayout v:ext="edit"><o:idmap v:ext="edit" data="90"/></o:shapelayout>
<v:shapetype id="_x0000_t201" coordsize="21600,21600" o:spt="201" path="m,l,21600r21600,l21600,xe">
<v:stroke joinstyle="miter"/><v:path shadowok="f" o:extrusionok="f" strokeok="f" fillok="f" o:connecttype="rect"/>
<o:lock v:ext="edit" shapetype="t"/></v:shapetype>
{shapes}</xml>"""
_SHAPE = """<v:shape id="_x0000_s{id}" type="#_x0000_t201" o:button="t" fillcolor="buttonFace [67]"
 strokecolor="windowText [64]" o:insetmode="auto"
 style="position:absolute;margin-left:{left}pt;margin-top:{top}pt;width:61.5pt;height:24pt;z-index:{order};mso-wrap-style:tight">
<v:fill color2="buttonFace [67]" o:detectmouseclick="t"/><o:lock v:ext="edit" rotation="t"/>
<v:textbox style="mso-direction-alt:auto" o:singleclick="f"><div style="text-align:center">
<font face="MS PGothic" size="170" color="#000000">{label}</font></div></v:textbox>
<x:ClientData ObjectType="Button"><x:Anchor>{column}, 1, {row}, 2, {column}, 83, {row}, 33</x:Anchor>
<x:PrintObject>False</x:PrintObject><x:AutoFill>False</x:AutoFill><x:FmlaMacro>[0]!{macro}</x:FmlaMacro>
<x:TextHAlign>Center</x:TextHAlign><x:TextVAlign>Center</x:TextVAlign></x:ClientData></v:shape>
"""


def with_macros(package: Package, kind: str | None) -> bytes:
    """A workbook with today's modules, and any of the user's own that it has. A report also gets its kind's buttons."""
    unlink_addin(package)  # its own wrappers serve it from now on
    package.declare(package.workbook_part, _MACRO_WORKBOOK)
    site = package.area("in_site")
    if kind and site:
        _add_buttons(package, site.sheet, kind)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "book.xlsm")
        path.write_bytes(package.to_bytes())
        with ExcelFile(path) as file:
            project = file.vba_project() if file.module_names() else file.add_vba_project()
            for name in _earlier_modules(file):
                project.delete_module(name)
            project.add_module(modules.PYTHON_MODULE, modules.python_module())
            project.add_module(modules.MODULE, modules.main_module())
            file.save()
        return Package.open(path).to_bytes()


def _earlier_modules(file: ExcelFile) -> list[str]:
    """Ours. Format 1 also carried two of xlwings', which stay if the user's own macros use them."""
    sources = {name: file.get_module(name) for name in file.module_names()}
    ours = [name for name in (modules.MODULE, modules.PYTHON_MODULE) if sources.pop(name, None) is not None]
    if 'PROJECT_NAME As String = "xlcalc"' not in sources.pop("xlwings", ""):
        return ours
    carried = ["xlwings", *(["Dictionary"] if sources.pop("Dictionary", None) else [])]
    used = re.search(r"\b(RunPython|XLPy|Dictionary)\b", "\n".join(sources.values()), re.IGNORECASE)
    return ours if used else ours + carried


def _add_buttons(package: Package, title: str, kind: str) -> None:
    buttons = [(b.label, b.macro) for b in BUTTONS.values() if kind in b.kinds] + [
        (modules.WHY_LABEL, modules.WHY_MACRO)
    ]
    sheet, part = Sheet(package, title), package.sheets[title]
    # Format 1 has room for them in its first row only.
    cells = BUTTON_CELLS if package.area(HEADLINE) else tuple((1, 6 + k) for k in range(len(buttons)))
    shapes = "".join(
        _SHAPE.format(
            id=90 * 1024 + k + 1,
            order=k + 1,
            row=row - 1,
            column=column - 1,
            top=1.5 + sum(sheet.heights(range(1, row))),
            left=64 * column - 98,
            label=escape(label),
            macro=macro,
        )
        for k, ((label, macro), (row, column)) in enumerate(zip(buttons, cells[: len(buttons)], strict=True))
    )
    existing = [target for link, target in package.related(part).values() if link == "vmlDrawing"]
    if existing:  # a sheet has one such drawing, and the user's cell notes are in it
        package.edit_vml(existing[0]).extend(etree.fromstring(_DRAWING.format(shapes=shapes))[1:])
        return
    drawing = next(name for k in count(1) if (name := f"xl/drawings/vmlDrawing{k}.vml") not in package.parts)
    package.parts[drawing] = _DRAWING.format(shapes=shapes).encode()
    types = package.edit(CONTENT_TYPES)
    if not any(entry.get("Extension") == "vml" for entry in types):
        types.insert(
            0,
            etree.Element(
                etree.QName(etree.QName(types).namespace, "Default"), Extension="vml", ContentType=_VML
            ),
        )
    link = package.link(part, f"{RELATIONSHIPS}/vmlDrawing", drawing)
    sheet.place(
        etree.Element(f"{M}legacyDrawing", {f"{{{RELATIONSHIPS}}}id": link}, nsmap={"r": RELATIONSHIPS})
    )

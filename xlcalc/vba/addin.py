"""xlcalc.xlam: xlwings' add-in template with our modules and the 補強土 tab."""

import tempfile
from importlib.util import find_spec
from pathlib import Path

from lxml import etree
from pyopenvba import ExcelFile

from xlcalc.vba import CATEGORY, modules
from xlcalc.vba.buttons import BUTTONS, HELP, NEW
from xlcalc.xlsx.package import Package, serialised

ADDIN = "xlcalc.xlam"

# The namespace that goes with the type of the template's link to its ribbon.
_UI = "http://schemas.microsoft.com/office/2009/07/customui"


def addin() -> bytes:
    with tempfile.TemporaryDirectory() as folder, ExcelFile(_template()) as file:
        project = file.vba_project()
        for theirs in ("xlwings", "Dictionary", "RibbonMyAddin"):
            project.delete_module(theirs)
        project.add_module(modules.PYTHON_MODULE, modules.python_module())
        project.add_module(modules.MODULE, modules.main_module())
        project.add_module(modules.RIBBON_MODULE, modules.ribbon_module())
        file.save(Path(folder, ADDIN))
        package = Package.open(Path(folder, ADDIN))
    (part,) = (target for kind, target in package.related("").values() if kind == "extensibility")
    package.parts[part] = _ribbon()
    # The template's folder on its author's PC, and a picture resolution that the schema does not know.
    etree.strip_elements(package.edit(package.workbook_part), "{*}AlternateContent", "{*}extLst")
    return package.to_bytes()


def _template() -> Path:
    """Found without importing xlwings, which is slow."""
    spec = find_spec("xlwings")
    assert spec and spec.origin
    return Path(spec.origin).with_name("quickstart_addin_ribbon.xlam")


def _ribbon() -> bytes:
    def add(parent: etree._Element, tag: str, **attributes: str) -> etree._Element:
        return etree.SubElement(parent, f"{{{_UI}}}{tag}", attributes)

    root = etree.Element(f"{{{_UI}}}customUI", nsmap={None: _UI})
    tab = add(add(add(root, "ribbon"), "tabs"), "tab", id="xlcalcTab", label=CATEGORY)
    entries = [(b.group, b.macro, b.label, b.tip, b.icon) for b in BUTTONS.values()]
    entries.append(
        (
            HELP,
            modules.WHY_MACRO,
            modules.WHY_LABEL,
            "選んだセルの GEO_ 関数が #VALUE! になった理由を示します。",
            "TraceError",
        )
    )
    for number, title in enumerate(dict.fromkeys(entry[0] for entry in entries)):
        parent, size = add(tab, "group", id=f"xlcalcGroup{number}", label=title), {"size": "large"}
        if title == NEW:
            parent, size = (
                add(parent, "menu", id="xlcalcNew", label="新しい計算書", imageMso="FileNew", size="large"),
                {},
            )
        for _, macro, label, tip, icon in (entry for entry in entries if entry[0] == title):
            add(
                parent,
                "button",
                id=macro,
                label=label,
                supertip=tip,
                imageMso=icon,
                onAction=f"{modules.RIBBON_MODULE}.On{macro}",
                **size,
            )
    return serialised(root)

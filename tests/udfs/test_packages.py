"""Static checks of the .xlam and .xlsm."""

import re
import sys
from importlib import import_module

import openpyxl
import pytest
from lxml import etree
from oletools.olevba import VBA_Parser
from openpyxl.comments import Comment
from pyopenvba import ExcelFile, check_file
from pyvbaanalysis import DiagnosticSeverity, analyze_workbook

import xlcalc
from tests.helpers import case, edited, read, run
from udfs.buttons import BUTTONS
from udfs.buttons.registry import ACTIONS
from xlcalc.vba import modules as vba
from xlcalc.vba.addin import addin
from xlcalc.vba.workbook import with_macros
from xlcalc.xlsx.package import CONTENT_TYPES, RELATIONSHIPS, Package

SHEET_ORDER = (
    "sheetPr dimension sheetViews sheetFormatPr cols sheetData sheetProtection autoFilter mergeCells conditionalFormatting "
    "dataValidations hyperlinks printOptions pageMargins pageSetup headerFooter rowBreaks drawing legacyDrawing extLst"
)
WORKBOOK_ORDER = (
    "fileVersion workbookPr AlternateContent workbookProtection bookViews sheets definedNames calcPr extLst"
)


@pytest.fixture(scope="module", params=["xlam", "geotextile", "fem_footing"])
def built(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("built")
    if request.param != "xlam":
        return xlcalc.new(request.param, folder / "a.xlsm")
    (folder / "xlcalc.xlam").write_bytes(addin())
    return folder / "xlcalc.xlam"


def modules(path):
    parser = VBA_Parser(str(path))
    found = {name.split(".")[0]: code for _, _, name, code in parser.extract_macros()}
    parser.close()
    return found


def test_the_vba_is_ascii_and_compiles(built):
    for code in modules(built).values():
        assert code.isascii()
        assert max(map(len, code.splitlines())) < 1000
    found = analyze_workbook(built)
    assert vba.MODULE in found
    errors = [
        d
        for name in found
        if name.startswith("Xlcalc")
        for d in found[name]
        if d.severity == DiagnosticSeverity.ERROR
    ]
    assert not errors


def test_every_button_names_a_macro_and_every_macro_names_python(built):
    parts, code = Package.open(built).parts, "\n".join(modules(built).values())
    controls = "".join(
        data.decode() for name, data in parts.items() if name.endswith((".vml", "customUI.xml"))
    )
    named = re.findall(r'(?:onAction="\w+\.|<x:FmlaMacro>\[0\]!)(\w+)', controls)
    assert len(named) >= 8
    assert all(re.search(rf"^Sub {macro}\(", code, re.M) for macro in named)
    commands = re.findall(r'XlcalcPress "(\w+)"', code)
    functions = re.findall(r'CallUDF\("([\w.]+)", "(GEO_\w+)"', code)
    assert set(commands) == BUTTONS.keys() == ACTIONS.keys()
    assert {name for _, name in functions} == xlcalc.FUNCTIONS.keys()
    assert all(callable(getattr(import_module(module), name)) for module, name in functions)
    assert all(callable(getattr(import_module("udfs.macros"), name)) for name in commands)


def test_the_parts_are_well_formed_in_order_and_related(built):
    package = Package.open(built)
    assert not check_file(built).issues
    declared = {entry.get("PartName") or entry.get("Extension") for entry in package.tree(CONTENT_TYPES)}
    for part in package.parts:
        assert f"/{part}" in declared or part.rsplit(".", 1)[1] in declared
        links = package.related(part)
        assert all(target in package.parts for _, target in links.values())
        if not part.endswith(".bin"):
            assert set(package.tree(part).xpath("//@r:id", namespaces={"r": RELATIONSHIPS})) <= links.keys()
    for part, order in (
        (package.workbook_part, WORKBOOK_ORDER),
        *((p, SHEET_ORDER) for p in package.sheets.values()),
    ):
        places = [order.split().index(etree.QName(child).localname) for child in package.tree(part)]
        assert places == sorted(places)


def test_no_path_of_this_machine_goes_into_a_workbook(built):
    everything = b"".join(Package.open(built).parts.values()) + "".join(modules(built).values()).encode()
    assert sys.prefix.encode() not in everything


def test_building_twice_gives_the_same_addin():
    assert addin() == addin()


def test_renewing_the_macros_keeps_the_users_own(tmp_path):
    with ExcelFile(xlcalc.new("mattress", tmp_path / "a.xlsm")) as file:
        file.vba_project().add_module("Mine", "Sub Hello()\r\nEnd Sub\r\n")
        file.vba_project().add_module("xlwings", 'Public Const PROJECT_NAME As String = "xlcalc"\r\n')
        file.set_module(vba.MODULE, "Sub Older()\r\nEnd Sub\r\n")
        file.save()
    (tmp_path / "b.xlsm").write_bytes(with_macros(Package.open(tmp_path / "a.xlsm"), None))
    found = modules(tmp_path / "b.xlsm")
    assert "Sub Hello" in found["Mine"]
    assert "xlwings" not in found
    assert "Function GEO_TREQ(" in found[vba.MODULE]
    assert not check_file(tmp_path / "b.xlsm").issues


def test_an_xlsm_keeps_its_macros_and_buttons_through_openpyxl_and_recalc(tmp_path):
    xlcalc.build(case("mattress"), tmp_path / "a.xlsm")
    result = xlcalc.recalc(edited(tmp_path / "a.xlsm", tmp_path / "b.xlsm", q=150))
    before, after = (Package.open(tmp_path / name) for name in ("a.xlsm", "b.xlsm"))
    assert result["out_Hc"] > 0.536
    assert after.has_macros
    assert all(
        after.parts[part] == before.parts[part] for part in before.parts if part.endswith((".bin", ".vml"))
    )


def test_export_drops_macros_and_buttons(tmp_path, capsys):
    xlcalc.new("mattress", tmp_path / "a.xlsm")
    assert run(capsys, "recalc", tmp_path / "a.xlsm", "-o", tmp_path / "b.xlsx")[0] == 2
    xlcalc.export(tmp_path / "a.xlsm", tmp_path / "b.xlsx")
    package = Package.open(tmp_path / "b.xlsx")
    assert not package.has_macros
    assert not [part for part in package.parts if part.endswith((".bin", ".vml"))]
    assert not check_file(tmp_path / "b.xlsx").issues
    assert read(openpyxl.load_workbook(tmp_path / "b.xlsx"), "out_Hc") == 0.536


def test_cell_notes_outlive_the_buttons_that_share_their_drawing(tmp_path):
    def annotate(book):
        book["入力"]["F12"].comment = Comment("要確認", "")

    def drawn(path):
        return b"".join(data for part, data in Package.open(path).parts.items() if part.endswith(".vml"))

    xlcalc.recalc(edited("mattress", tmp_path / "a.xlsx", annotate), tmp_path / "b.xlsm")
    xlcalc.export(tmp_path / "b.xlsm", tmp_path / "c.xlsx")
    assert b'"Button"' in drawn(tmp_path / "b.xlsm")
    assert b'"Button"' not in drawn(tmp_path / "c.xlsx")
    assert b'"Note"' in drawn(tmp_path / "c.xlsx")
    assert openpyxl.load_workbook(tmp_path / "c.xlsx")["入力"]["F12"].comment.text == "要確認"

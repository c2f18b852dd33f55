"""Stored reports moved to the present format. The mattress serves where the kind does not matter: it is small."""

import json
import shutil
import tomllib

import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment
from openpyxl.styles import Font, PatternFill
from openpyxl.workbook.defined_name import DefinedName
from pyopenvba import ExcelFile

import xlcalc
from tests.helpers import ROOT, case, cells, edited, python_results, read, run
from tests.udfs.headless import Headless
from xlcalc.book.evaluation import Evaluation
from xlcalc.book.templates import template_path
from xlcalc.book.upgrade.references import repointed
from xlcalc.xlsx.cells import fill
from xlcalc.xlsx.package import Area, M, Package

FORMAT_1 = ROOT / "tests/fixtures/format_1"
MATTRESS = FORMAT_1 / "mattress.xlsx"


def old_case(kind, **changes):
    content = tomllib.loads((FORMAT_1 / f"{kind}.toml").read_text(encoding="utf-8"))
    content["inputs"] |= {f"in_{name}": value for name, value in changes.items()}
    return content


def old_workbook(kind, path, **changes):
    package = Package.open(FORMAT_1 / f"{kind}.xlsx")
    columns = {name: value if isinstance(value, list) else [value] for name, value in changes.items()}
    fill(package, [(package.area(f"in_{name}"), [[x] for x in column]) for name, column in columns.items()])
    path.write_bytes(package.to_bytes())
    return path


@pytest.mark.parametrize(
    ("kind", "changes"),
    [
        (
            "geotextile",
            {"phi": 34, "site": "=現場", "load_q": [12, 5], "load_start": [3, 1], "load_end": [9, 2]},
        ),
        ("terre_armee", {"phi": 35, "row_length": [None, 9.0]}),
        ("mattress", {"q": 150, "Nc": None}),
        ("pullout", {"stuck": 0.3}),
    ],
)
def test_upgrading_gives_what_building_the_same_inputs_gives(kind, changes, tmp_path, capsys):
    source = old_workbook(kind, tmp_path / "擁壁 H=8.0.xlsx", **changes)
    before = source.read_bytes()
    status, out, _ = run(capsys, "upgrade", source, "--json")
    content = old_case(kind, **changes)
    if kind == "geotextile":
        content["inputs"] |= {
            name: [*content["inputs"][name], ""]
            for name in ("in_load_kind", "in_load_name")
            if name in content["inputs"]
        }
    assert status == 0
    assert json.loads(out) == xlcalc.build(content, tmp_path / "built.xlsx").outputs
    assert source.read_bytes() == before
    new = Package.open(tmp_path / "擁壁 H=8.0_v2.xlsx")
    assert list(new.sheets) == list(Package.open(template_path(kind)).sheets)
    assert new.names == Package.open(template_path(kind)).names


def test_an_earlier_ok_that_fails_a_new_check_names_it_and_points_to_upgrade(tmp_path, capsys):
    # The top three metres have no layer, which format 1 did not mind.
    changes = {"layer_depth": [3, 4, 5, 6, 7, 8], "layer_material": [1] * 6, "layer_length": [9] * 6}
    source = old_workbook("geotextile", tmp_path / "a.xlsx", material_Tmax=[300], **changes)
    for arguments in (("recalc", source), ("export", source, "-o", tmp_path / "b.xlsx")):
        status, _, err = run(capsys, *arguments)
        assert (status, "補強材の敷設間隔" in err, "xlcalc upgrade" in err) == (2, True, True), err
        assert "overwritten" not in err
    assert not (tmp_path / "b.xlsx").exists()
    moved = xlcalc.upgrade(source)
    assert (moved.verdict, moved["out_gap"]) == ("NG", "NG")
    assert [note.english for note in moved.notes] == ["read OK, and is now NG"]


def test_an_earlier_wall_says_that_it_makes_fewer_checks(tmp_path):
    (note,) = xlcalc.recalc(FORMAT_1 / "terre_armee.xlsx", tmp_path / "a.xlsx").notes
    assert "xlcalc upgrade" in note.english
    assert xlcalc.recalc(MATTRESS, tmp_path / "b.xlsx").notes == ()


@pytest.fixture(scope="module")
def worked_in(tmp_path_factory):
    """A report with what an engineer adds to one, and its upgrade."""

    def work(book):
        own, sheet = book.create_sheet("荷重 '集計'", 0), book["入力"]
        q = cells(book, "in_q")[0]
        verdict = cells(book, "out_verdict")[0]
        own.append(
            [70, "=A1*2", f"=入力!{q.coordinate}+1", f"=計算書!{verdict.coordinate}", "=out_H", "=入力!A3"]
        )
        own.append(["=SUM(入力!$F$12:$F$14)", '="入力!F13"', "=余裕", "=計算書!A3"])
        own["A1"].font, own["A1"].fill, own["A1"].number_format = (
            Font(italic=True),
            PatternFill("solid", fgColor="ABCDEF"),
            '0.0"kN"',
        )
        chart = BarChart()
        chart.add_data(Reference(sheet, 6, 12, 6, 14))
        own.add_chart(chart, "H2")
        book.defined_names["余裕"] = DefinedName("余裕", attr_text="入力!$N$30")
        sheet["N30"], sheet["O30"] = 10, "=F12*2"
        q.value, q.comment = "='荷重 ''集計'''!B1+N30+F12*0", Comment("発注者の指示", "")

    folder = tmp_path_factory.mktemp("upgrade")
    return xlcalc.upgrade(edited(MATTRESS, folder / "a.xlsx", work))


def test_formulas_in_input_cells_still_read_what_they_read(worked_in):
    book = openpyxl.load_workbook(worked_in.path)
    B = cells(book, "in_B")[0].coordinate
    assert cells(book, "in_q")[0].value == f"='荷重 ''集計'''!B1+'入力メモ'!N30+{B}*0"
    assert worked_in["out_H"] == python_results(old_case("mattress", q=150))["out_H"]
    assert book["入力メモ"]["O30"].value == f"='入力'!{B}*2"
    assert book["入力メモ"]["F13"].comment.text == "発注者の指示"


def test_the_users_sheet_keeps_its_place_looks_and_meaning(worked_in):
    book = openpyxl.load_workbook(worked_in.path, data_only=True)
    own, inputs = book.worksheets[0], old_case("mattress")["inputs"]
    assert (own.title, book.active.title) == ("荷重 '集計'", "入力")
    assert [cell.value for cell in own[1]] == [70, 140, 151, "OK", worked_in["out_H"], "OK"]
    assert [cell.value for cell in own[2]][:3] == [inputs["in_B"] + 150 + inputs["in_alpha"], "入力!F13", 10]
    assert (own["A1"].font.i, own["A1"].fill.fgColor.rgb, own["A1"].number_format) == (
        True,
        "00ABCDEF",
        '0.0"kN"',
    )
    top = cells(book, "in_B")[0].row
    assert own._charts[0].series[0].val.numRef.f == f"'入力'!$F${top}:$F${top + 2}"


def test_a_cell_that_has_no_new_place_keeps_its_value_and_is_named(worked_in):
    (note,) = (note for note in worked_in.notes if "旧計算書" in note.english)
    assert note.cell == "荷重 '集計'!D2"
    assert openpyxl.load_workbook(worked_in.path).worksheets[0]["D2"].value.startswith("='旧計算書'!")


def test_the_new_sheets_look_as_the_templates_do(worked_in):
    new, template = (openpyxl.load_workbook(path) for path in (worked_in.path, template_path("mattress")))
    for name in ("入力", "計算書"):
        assert len(new[name]._charts) == len(template[name]._charts)
        assert new[name].print_area == template[name].print_area
        for row in template[name].iter_rows(max_row=60):
            for cell in (cell for cell in row if cell.has_style):
                ours = new[name][cell.coordinate]
                assert [repr(getattr(ours, k)) for k in ("font", "fill", "number_format")] == [
                    repr(getattr(cell, k)) for k in ("font", "fill", "number_format")
                ]


def test_upgrading_again_changes_no_result_and_adds_no_sheet(worked_in, tmp_path):
    again = xlcalc.upgrade(worked_in.path, tmp_path / "again.xlsx")
    assert again.outputs == worked_in.outputs
    assert list(Package.open(again.path).sheets) == list(Package.open(worked_in.path).sheets)


def test_a_shared_formula_that_reads_inputs_is_followed_cell_by_cell(tmp_path):
    def add(book):
        own = book.create_sheet("自分")
        own["A1"], own["A2"] = "=入力!F12", "=1"

    path = edited(MATTRESS, tmp_path / "a.xlsx", add)
    package = Package.open(path)
    first, second = package.edit(package.sheets["自分"]).iter(f"{M}f")
    first.attrib.update({"t": "shared", "si": "0", "ref": "A1:A2"})
    second.attrib.update({"t": "shared", "si": "0"})
    second.text = None
    path.write_bytes(package.to_bytes())
    new, inputs = Evaluation(Package.open(xlcalc.upgrade(path).path)), old_case("mattress")["inputs"]
    assert new.values(Area("自分", 1, 1, 2, 1)) == [[inputs["in_B"]], [inputs["in_q"]]]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("入力!$F12+LOG10(F12)+'入力'!F$1:G2", "'入力'!$F13+LOG10(F12)+'入力'!F$2:G3"),
        (
            '"入力!F12"&[1]入力!F12&他の入力!F12&表[入力!F12]',
            '"入力!F12"&[1]入力!F12&他の入力!F12&表[入力!F12]',
        ),
    ],
)
def test_only_references_are_rewritten(formula, expected):
    def down(area):
        return (
            Area(area.sheet, area.top + 1, area.left, area.bottom + 1, area.right)
            if area.sheet == "入力"
            else None
        )

    assert repointed(formula, down) == expected


def test_a_macro_workbook_keeps_the_users_module_and_gets_todays_buttons(tmp_path):
    source = xlcalc.recalc(MATTRESS, tmp_path / "a.xlsm").path
    with ExcelFile(source) as file:
        file.vba_project().add_module("Mine", "Sub Hello()\r\nEnd Sub\r\n")
        file.save()
    new = xlcalc.upgrade(source).path
    with ExcelFile(new) as file:
        assert "Sub Hello" in file.get_module("Mine")
        assert any("Function GEO_COVER" in file.get_module(name) for name in file.module_names())
    drawings = [data for part, data in Package.open(new).parts.items() if part.endswith(".vml")]
    assert b"".join(drawings).count(b"XlcalcUpgrade") == 1
    with pytest.raises(xlcalc.XlcalcError, match="xlsm"):
        xlcalc.upgrade(source, tmp_path / "b.xlsx")


def test_a_damaged_sheet_is_rebuilt_from_what_it_shows(tmp_path):
    def cut_away(book):
        q = cells(book, "in_q")[0]
        book["入力"]["N13"], q.value = q.value, 300
        book.defined_names["in_q"].attr_text = "入力!$N$13"

    result = xlcalc.upgrade(edited("mattress", tmp_path / "a.xlsx", cut_away))
    assert result["out_H"] == python_results(case("mattress", q=300))["out_H"]
    assert "in_q" in result.notes[0].english


def test_bad_inputs_are_moved_so_that_they_can_be_mended(tmp_path, capsys):
    status, _, err = run(capsys, "upgrade", old_workbook("mattress", tmp_path / "a.xlsx", q="おおきい"))
    stored = openpyxl.load_workbook(tmp_path / "a_v2.xlsx", data_only=True)
    assert (status, read(stored, "in_q"), read(stored, "out_verdict")) == (2, "おおきい", "入力エラー")
    assert "a_v2.xlsx: was written" in err


def test_nothing_is_overwritten_or_guessed(tmp_path, capsys):
    def two_loads(book):
        book["入力"]["A15"], book["入力"]["F15"] = "載荷重強度", 300

    source = shutil.copy(MATTRESS, tmp_path / "a.xlsx")
    (tmp_path / "a_v2.xlsx").write_text("mine")
    openpyxl.Workbook().save(tmp_path / "own.xlsx")
    for arguments, cause in (
        ((source,), "already exists"),
        ((source, "-o", source, "--force"), "is the original"),
        ((tmp_path / "own.xlsx",), "not a report"),
        ((edited(MATTRESS, tmp_path / "b.xlsx", two_loads),), "入力!F15"),
    ):
        status, _, err = run(capsys, "upgrade", *arguments)
        assert (status, cause in err) == (2, True), err
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.xlsx", "a_v2.xlsx", "b.xlsx", "own.xlsx"]
    assert (source.read_bytes(), (tmp_path / "a_v2.xlsx").read_text()) == (MATTRESS.read_bytes(), "mine")


def test_the_button_opens_the_new_workbook(tmp_path):
    host = Headless(MATTRESS)
    host.chosen = tmp_path / "新"
    message, alarm = host.press("upgrade")
    assert (alarm, host.opened) == (False, tmp_path / "新.xlsm")
    assert "判定：OK" in message

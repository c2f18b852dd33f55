import json
import weakref

import openpyxl
import pytest
from openpyxl.worksheet.formula import ArrayFormula

import xlcalc
from tests.helpers import case, cells, edited, every_value, python_results, read, run, stored_values
from xlcalc.book.evaluation import Evaluation
from xlcalc.book.layout import lay_out
from xlcalc.book.templates import template_path
from xlcalc.reports.kit.marks import SPARE_HEADER
from xlcalc.xlsx.package import M, Package

TALLER = {
    "H": 12.0,
    "phi": 33.0,
    "layer_depth": [k / 4 for k in range(1, 49)],
    "layer_material": [1] * 48,
    "layer_length": [9] * 48,
}


def own_workbook(path, *formulas):
    workbook = openpyxl.Workbook()
    for formula in formulas:
        workbook.active.append([formula])
    workbook.save(path)
    return path


def column_a(path):
    return [cell.value for cell in openpyxl.load_workbook(path, data_only=True).active["A"]]


def test_a_users_script_sets_inputs_and_recalc_follows(tmp_path, capsys):
    path = edited("geotextile", tmp_path / "現場 A.xlsx", **TALLER)
    before = Package.open(path)
    status, out, _ = run(capsys, "recalc", path, "--json")
    expected, results = python_results(case("geotextile", **TALLER)), json.loads(out)
    assert status == 0
    assert {name: results[name] for name in expected} == expected

    stored, after = openpyxl.load_workbook(path, data_only=True), Package.open(path)
    assert read(stored, "out_T") == expected["out_T"]
    report = stored["計算書"]
    drawn = [part for part in Package.open(template_path("geotextile")).parts if "charts/chart" in part]
    assert sum(len(sheet._charts) for sheet in stored) == len(drawn) > 9
    assert all(
        bool(report.row_dimensions[shown.row].hidden) == (shown.value == 0)
        for shown, mark in zip(report["N"][1:], report["O"][1:], strict=True)
        if mark.value != SPARE_HEADER
    )
    assert any(cell.value == 48 and not report.row_dimensions[cell.row].hidden for cell in report["A"])
    assert list(after.parts) == list(before.parts)
    for part in before.parts:
        if part in before.sheets.values():
            assert formulas_and_styles(after, part) >= formulas_and_styles(before, part)
        elif "charts/chart" in part:
            assert b"<pt " in after.parts[part].replace(b"<c:pt ", b"<pt ")
        else:
            assert after.parts[part] == before.parts[part]


def formulas_and_styles(package, part):
    return {(c.get("r"), c.get("s"), c.findtext(f"{M}f")) for c in package.tree(part).iter(f"{M}c")}


def test_recomputing_again_changes_nothing(tmp_path):
    path = xlcalc.new("geotextile", tmp_path / "a.xlsx")
    assert Package.open(xlcalc.recalc(path, tmp_path / "b.xlsx").path).parts == Package.open(path).parts


@pytest.mark.parametrize(
    ("changes", "name", "label", "english", "japanese"),
    [
        ({"phi": None}, "in_phi", "せん断抵抗角", "blank", "未入力"),
        ({"H": "たかい"}, "in_H", "補強土高", "not a number", "数値ではありません"),
        ({"gamma": "=1/0"}, "in_gamma", "単位体積重量", "error value", "エラー値"),
        ({"kh": 3}, "in_kh", "設計水平震度", "out of range", "範囲外"),
        ({"n": 60.3 / 86400}, "in_n", "補強土勾配", "time", "時刻"),
        (
            {"layer_depth": [9, 2, 3, 4, 5, 5.5, 6, 6.5, 7, 7.5, 8]},
            "in_layer_depth",
            "敷設深さ",
            "below the base",
            "深い位置",
        ),
        ({"layer_material": [7] + [1] * 10}, "in_layer_material", "材料", "unknown material", "表にない"),
    ],
)
def test_bad_input_is_named_and_leaves_no_ok(tmp_path, capsys, changes, name, label, english, japanese):
    path = edited("geotextile", tmp_path / "bad.xlsx", **changes)
    status, out, err = run(capsys, "recalc", path, "--json")
    package, stored = Package.open(path), every_value(path)
    area = package.area(name)
    assert (status, out) == (2, "")
    assert all(part in err for part in (name, label, area.cell(), english))
    assert any(japanese in str(stored.get(("入力", f"{column}{area.top}"))) for column in "GHIJKLMNOP")
    for verdict in ("out_verdict", "out_internal"):
        assert stored[tuple(package.area(verdict).cell().split("!"))] == "入力エラー"
    assert not [v for v in stored.values() if v == "OK" or str(v).startswith("#V")]


def test_a_misspelt_name_is_reported_by_name(tmp_path, capsys):
    def rename(workbook):
        defined = workbook.defined_names.pop("in_gamma")
        defined.name = "in_gama"
        workbook.defined_names["in_gama"] = defined

    path = edited("geotextile", tmp_path / "a.xlsx", rename)
    status, _, err = run(capsys, "recalc", path)
    assert status == 2
    assert "in_gamma (単位体積重量)" in err
    assert "in_gama" in err
    assert "OK" not in stored_values(path)


def test_a_users_own_sheet_formulas_and_typing_survive(tmp_path):
    def add_sheet(workbook):
        workbook.create_sheet("メモ", 0).append([15, "=A1*2", "=out_Treq*2"])

    path = edited("geotextile", tmp_path / "a.xlsx", add_sheet, phi="=メモ!B1", H="８．０ｍ", n="1:0.3")
    assert xlcalc.recalc(path)["out_Treq"] == 187.839
    assert openpyxl.load_workbook(path, data_only=True)["メモ"]["C1"].value == 375.678
    assert cells(openpyxl.load_workbook(path), "in_phi")[0].value == "=メモ!B1"


def test_text_that_starts_with_an_equals_sign_stays_text(tmp_path):
    path = xlcalc.build(case("geotextile", site="=1+1", remarks="<a & b>"), tmp_path / "a.xlsx").path
    (site,) = cells(openpyxl.load_workbook(path), "in_site")
    assert (site.value, site.data_type) == ("=1+1", "s")
    assert stored_values(path).count("<a & b>") > 1


def test_prefixed_calls_and_skipped_arguments(tmp_path):
    prefixes = ["", "[1]!", "_xll.", "_xludf.", "xlcalc.xlam!", "'C:\\Users\\山田 太郎\\xlcalc.xlam'!"]
    calls = [f"={prefix}GEO_TREQ(8,0.3,19,30)" for prefix in prefixes]
    path = own_workbook(
        tmp_path / "a.xlsx",
        *calls,
        "=geo_treq(8,0.3,19,30,,,)",
        "=GEO_TREQ_CIRCLE(8,MAX(0.3,0),19,30,,Z9)",
        '="_xll.GEO_X(,,)"',
    )
    xlcalc.recalc(path)
    assert column_a(path) == [187.839] * 8 + ["_xll.GEO_X(,,)"]
    assert openpyxl.load_workbook(path).active["A2"].value == calls[1]


def test_fixed_arrays_are_cut_or_padded_as_in_excel(tmp_path):
    call = "=GEO_TREQ_CIRCLE(8,0.3,19,30)"
    path = own_workbook(
        tmp_path / "a.xlsx", ArrayFormula("A1:C1", call), ArrayFormula("A2:J2", call), "=C1*2"
    )
    xlcalc.recalc(path)
    sheet = openpyxl.load_workbook(path, data_only=True).active
    assert [sheet[cell].value for cell in ("B1", "D1", "I2", "J2", "A3")] == [-6.5, None, 63, "#N/A", 23]


def test_shared_formulas_as_excel_saves_them(tmp_path):
    path = own_workbook(tmp_path / "a.xlsx", 8, 6, "=1", "=1")
    package = Package.open(path)
    first, second = package.edit(package.sheets["Sheet"]).iter(f"{M}f")
    first.text, second.text = "[1]!GEO_TREQ(A1,0.3,19,30)", None
    first.attrib.update({"t": "shared", "si": "0", "ref": "A3:A4"})
    second.attrib.update({"t": "shared", "si": "0"})
    path.write_bytes(package.to_bytes())
    xlcalc.recalc(path)
    assert column_a(path)[2:] == [xlcalc.FUNCTIONS["GEO_TREQ"](H, 0.3, 19, 30) for H in (8, 6)]


def test_rounding_is_decimal_as_in_excel(tmp_path):
    path = own_workbook(
        tmp_path / "a.xlsx", "=CEILING(2.1,0.3)", "=ROUND(1.005,2)", "=ROUNDUP(0.1+0.2,1)", "=ROUND(-1250,-2)"
    )
    xlcalc.recalc(path)
    assert column_a(path) == [2.1, 1.01, 0.3, -1300]


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ('=GEO_TREQ(8,0.3,19,"x")', "phi (せん断抵抗角)"),
        ("=IFERROR(NO.SUCH(1),30)", "NO.SUCH"),
        ("=GEO_TRQ(1)", "GEO_TRQ"),
        ("=A2+1", "circular"),
    ],
)
def test_a_formula_that_cannot_be_computed_is_reported_by_cell(tmp_path, capsys, formula, cause):
    status, _, err = run(capsys, "recalc", own_workbook(tmp_path / "a.xlsx", 1, formula))
    assert status == 2
    assert "Sheet!A2" in err
    assert cause in err


def test_a_newer_format_is_refused(tmp_path):
    def newer(workbook):
        cells(workbook, "xlcalc_format")[0].value = 99

    with pytest.raises(xlcalc.XlcalcError, match="newer xlcalc"):
        xlcalc.recalc(edited("geotextile", tmp_path / "a.xlsx", newer))


def test_pages_hold_whole_blocks_and_skip_hidden_rows():
    marks = [(1, 1), (1, None), (0, 2), (1, 1), (None, None), (1, 1), (1, 2)]
    layout = lay_out(2, marks, [300, 300, 500, 100, 100, 50, 10])
    assert layout.breaks == [5, 8]
    assert layout.hidden == {2: False, 3: False, 4: True, 5: False, 7: False, 8: False}


def test_a_recomputed_workbook_is_freed():
    evaluation = Evaluation(Package.open(template_path("mattress")))
    watched = weakref.ref(evaluation)
    del evaluation
    assert watched() is None


@pytest.mark.parametrize("prefix", ["[1]!", "'C:\\Users\\山田 太郎\\xlcalc.xlam'!", "xlcalc.xlam!", "_xll."])
def test_a_report_as_excel_saves_it_is_still_live(tmp_path, prefix):
    package, path = Package.open(template_path("mattress")), tmp_path / "a.xlsx"
    for part in package.sheets.values():
        for formula in package.edit(part).iter(f"{M}f"):
            formula.text = formula.text.replace("GEO_", f"{prefix}GEO_")
    path.write_bytes(package.to_bytes())
    assert xlcalc.recalc(path).verdict == "OK"

"""The buttons, on a Host that computes with no spreadsheet program."""

import ezdxf
import pytest

import xlcalc
from tests.helpers import edited
from tests.udfs.headless import Headless
from xlcalc.xlsx.package import M, Package


@pytest.fixture
def opened(tmp_path):
    return lambda kind, **changes: Headless(edited(kind, tmp_path / "book.xlsx", **changes))


def test_check_lists_causes_and_goes_to_the_first(opened):
    host = opened("geotextile", layer_length=[6, "長い", *[6] * 9])
    assert host.press("check") == ("採用敷設長（2 行目）：数値ではありません", True)
    assert host.selected == ("in_layer_length", 1)


def test_tidy_lays_out_the_pages_as_recalc_does(opened, tmp_path):
    host = opened("terre_armee", Hw=12)
    assert host.press("tidy")[0].startswith("判定：")
    xlcalc.recalc(tmp_path / "book.xlsx")
    package = Package.open(tmp_path / "book.xlsx")
    sheet, layout = package.tree(package.sheets["計算書"]), host.layouts["計算書"]
    assert layout.breaks == [int(mark.get("id")) + 1 for mark in sheet.iter(f"{M}brk")]
    assert {row for row, hidden in layout.hidden.items() if hidden} == {
        int(r.get("r")) for r in sheet.iter(f"{M}row") if r.get("hidden")
    }


def test_design_shows_both_costs_and_the_old_layout_survives_two_presses(opened):
    host = opened("geotextile")
    assert "戻す配置がありません" in host.press("restore")[0]
    message, alarm = host.press("design")
    assert not alarm
    ((cost,),) = host.read("out_cost")
    assert cost < 132000
    assert all(words in message for words in ("判定：OK", f"132,000 円/m → {cost:,.0f} 円/m", "決定した照査"))
    host.press("design")
    host.press("restore")
    assert host.read("out_cost") == [[132000]]
    host.press("restore")
    assert host.read("out_cost") == [[cost]]


def test_a_design_that_is_blocked_changes_nothing(opened):
    host = opened("geotextile", material_Tmax=[2])
    before = host.formulas("in_layer_depth")
    assert host.press("design")[1]
    assert host.formulas("in_layer_depth") == before


def test_analysis_shows_progress_and_renews_stale_results(opened):
    host = opened("fem_footing", fineness=0.5, steps=4)
    assert host.press("tidy")[0].startswith("判定：要再解析")
    assert host.press("analyse")[0].startswith("判定：計算完了")
    assert "解析中… 50%" in host.statuses


def test_a_button_of_another_kind_says_so(opened):
    assert opened("mattress").press("design") == ("この種類の計算書では使えません。", True)


def test_export_asks_before_overwriting_and_refuses_bad_input(opened, tmp_path):
    host = opened("mattress")
    assert host.press("export_dxf") == ("", False)
    host.chosen = tmp_path / "断面.dxf"
    host.chosen.write_text("mine")
    host.press("export_dxf")
    assert host.chosen.read_text() == "mine"
    host.agrees = True
    assert "判定：OK" in host.press("export_dxf")[0]
    assert "補強材" in ezdxf.readfile(host.chosen).layers
    host.write("in_B", [[None]])
    assert host.press("export_xlsx") == ("載荷幅：未入力です", True)


def test_new_opens_a_workbook_with_macros(opened, tmp_path):
    host = opened("mattress")
    host.chosen = tmp_path / "新しい.1"
    host.press("new_mattress")
    assert host.opened.name == "新しい.1.xlsm"
    assert Package.open(host.opened).has_macros


def test_diagnose_and_an_unforeseen_failure_speak_japanese(opened, tmp_path, monkeypatch):
    host = opened("mattress")
    assert "Python：正常" in host.press("diagnose")[0]
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    host.calculate = lambda: 1 / 0
    message, alarm = host.press("tidy")
    assert alarm
    assert "完了できませんでした" in message
    assert "Traceback" not in message
    assert "Traceback" in (tmp_path / "xlcalc-error.log").read_text()


def test_tidy_does_not_repeat_an_ok_that_was_typed_over_a_formula(opened):
    host = opened("mattress", H=0.1)
    host.write("out_verdict", [["OK"]])
    message, alarm = host.press("tidy")
    assert alarm
    assert "満足しません" in message

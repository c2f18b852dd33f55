"""The buttons and the self-test, on a stand-in for Excel's objects."""

import sys
from pathlib import Path

import pytest

import xlcalc
from tests.udfs.standin import AUTOMATIC, MANUAL, Application, InThisProcess
from udfs import doctor
from udfs.buttons import BUTTONS, press_named
from udfs.excel import server
from udfs.excel.host import ExcelHost, UnattendedHost
from udfs.machine import Machine
from udfs.selftest import excel, write_log
from udfs.selftest.examples import expected_results
from xlcalc.book.layout import Layout
from xlcalc.vba.addin import addin


class Listening(ExcelHost):
    def _box(self, text, style):
        self.said = text


@pytest.fixture
def book(tmp_path):
    return Application().Workbooks.Open(xlcalc.new("mattress", tmp_path / "擁壁 H=8.0m.xlsx"))


def test_text_stays_text_and_calculation_waits_for_the_last_write(book):
    host = ExcelHost(book)
    for text in ("=1+1", "012"):
        host.write("in_site", [[text]])
        assert host.read("in_site") == [[text]]
    assert book.Application.Calculation == MANUAL
    host.status(None)
    assert (book.Application.Calculation, book.Application.StatusBar) == (AUTOMATIC, False)


def test_nothing_is_written_beyond_a_name(book):
    with pytest.raises(xlcalc.XlcalcError, match="too few cells"):
        ExcelHost(book).write("in_q", [[1.0], [2.0]])


def test_an_error_cell_is_not_read_as_a_number(book):
    ExcelHost(book).set_formulas("in_q", ["=1/0"])
    assert ExcelHost(book).read("in_q") == [["#DIV/0!"]]


def test_a_locked_sheet_is_laid_out_and_locked_again_as_it_was(book):
    sheet = book.Worksheets("計算書")
    sheet.Protect("", False, True, True, False, *[k in (2, 9) for k in range(11)])
    before = vars(sheet.Protection)
    ExcelHost(book).lay_out("計算書", Layout({2: False, 3: True, 4: True, 6: True}, [6]))
    assert [bool(sheet.Range(f"{row}:{row}").Hidden) for row in range(2, 7)] == [
        False,
        True,
        True,
        False,
        True,
    ]
    assert sheet.breaks == [6]
    assert (sheet.ProtectContents, sheet.ProtectDrawingObjects, vars(sheet.Protection)) == (
        True,
        False,
        before,
    )


def test_a_password_is_named_and_excel_is_left_as_it_was(book):
    sheet, host, app = book.Worksheets("計算書"), Listening(book), book.Application
    sheet.ProtectContents, sheet.password = True, "secret"
    press_named("tidy", host)
    assert "「計算書」がパスワード" in host.said
    assert (app.Calculation, app.ScreenUpdating, app.StatusBar) == (AUTOMATIC, True, False)


def test_the_save_dialog_suggests_the_whole_name_and_refuses_a_web_address(book):
    host, book.Application.chosen = Listening(book), "https://example.invalid/a.dxf"
    press_named("export_dxf", host)
    assert book.Application.suggested.endswith("\\擁壁 H=8.0m.dxf")
    assert "Web 上の場所" in host.said


def test_a_button_of_a_newer_workbook_asks_for_a_newer_xlcalc(book):
    press_named("from_the_future", host := Listening(book))
    assert "新しい xlcalc" in host.said


def test_only_the_selftest_can_silence_the_dialogs(book, tmp_path):
    with pytest.raises(xlcalc.XlcalcError, match="no self-test's folder"):
        UnattendedHost(book, tmp_path)


def test_a_cause_kept_for_one_workbook_is_found_from_another(monkeypatch):
    monkeypatch.setattr(server, "_causes", {})
    assert "記録されていません" in server.Services().Cause("[a.xlsm]S!$A$1")
    server.Services().KeepCause("[a.xlsm]S!$A$1", "H is bad")
    server.Services().KeepCause("[b.xlsm]S!$A$1", "n is bad")
    assert server.Services().Cause("[a.xlsm]S!$A$1") == "H is bad"
    assert server.Services().Cause("").endswith("[b.xlsm]S!$A$1\nn is bad")


def test_the_selftest_presses_every_button(tmp_path, office):
    (tmp_path / "xlcalc.xlam").write_bytes(addin())
    app = Application()
    findings = list(excel.in_excel(app, tmp_path / "xlcalc.xlam", tmp_path, expected_results(tmp_path)))
    assert [finding.english for finding in findings if not finding.fine] == []
    assert {f"Excel: button {name}" for name in BUTTONS} <= {finding.english for finding in findings}
    assert app.Workbooks.Count == 0


def test_the_selftest_notices_a_dead_button_and_an_alarm(tmp_path):
    class Dead(InThisProcess):
        def Press(self, name, workbook, folder):
            if name == "design":
                super().Press(name, workbook, folder)

    app = Application(Dead())
    book = app.Workbooks.Open(xlcalc.new("mattress", tmp_path / "a.xlsm"))
    dead, alarm = (excel._pressed(app, BUTTONS[name], book, book, tmp_path) for name in ("tidy", "design"))
    assert (dead.fine, alarm.fine) == (False, False)
    assert "この種類の計算書では使えません" in alarm.english


def test_the_log_adds_the_doctors_findings_and_hides_the_users_name(tmp_path):
    home = tmp_path / "利用者"
    machine = Machine("win32", home, home / "AppData", Path(sys.executable), "cp932", None, home / "profile")
    log = write_log(machine, [doctor.Finding(False, f"Excel: {home / 'a.xlsm'} failed", "")])
    text = log.read_text(encoding="utf-8-sig")
    assert "PROBLEM Excel: ~" in text
    assert "the add-in is not installed" in text
    assert "利用者" not in text

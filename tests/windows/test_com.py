"""Real pywin32, and xlwings' real DLL and COM server. Excel and its VBA are stood in for."""

import json
import shutil

from tests.calls import CALLS
from tests.helpers import ROOT
from udfs.buttons import BUTTONS
from udfs.selftest.examples import same
from xlcalc import FUNCTIONS
from xlcalc.functions.registry import as_grid


def test_every_function_equals_linuxs(windows, folder):
    (folder / "calls.json").write_text(json.dumps(CALLS))
    answers = windows.trial("functions", folder)
    assert answers.keys() == FUNCTIONS.keys()
    here = {name: FUNCTIONS[name](*cells) for name, cells in CALLS.items()}
    assert {n: (answers[n], here[n]) for n in here if not same(as_grid(answers[n]), as_grid(here[n]))} == {}


def test_an_error_cell_is_neither_a_blank_nor_a_number(windows):
    optional, in_range, truth, typed = windows.trial("bad_cells")
    assert "c（粘着力）：セルがエラー値" in optional["cause"]
    assert "エラー値" in in_range["cause"]
    assert "数値ではありません" in truth["cause"]
    assert typed == 187.839


def test_one_python_serves_every_workbook_and_none_of_them_chooses_it(windows, folder):
    found = windows.trial("one_python", folder)
    assert found == {
        "started": 1,
        "said": [["入力は正常です。", False]] * 3,
        "cause": "理由",
        "office": "None",
    }
    assert not (folder / "chosen").exists()


def test_the_selftest_presses_every_button_and_writes_its_log(windows):
    done = windows.double_click(windows.installed / "python/bin/selftest.bat")
    assert done.status == 0, done.text
    assert all(f"正常　 Excel：ボタン「{button.label}」" in done.text for button in BUTTONS.values())
    log = (windows.home / ".xlcalc/selftest.log").read_text(encoding="utf-8-sig")
    assert "cp932" in log
    assert windows.home.name not in log


def test_printing_through_our_own_excel_lists_and_ends_no_process(windows, folder):
    status, started, said = windows.trial("programs_started", folder)
    assert status == 0, said
    assert [command for command in started if "task" in command.lower()] == []
    assert (folder / "a.pdf").read_bytes().startswith(b"%PDF")


def test_what_a_format_1_workbook_calls_still_answers(windows, folder):
    shutil.copy(ROOT / "tests/fixtures/format_1/mattress.xlsx", folder / "擁壁 H=8.0m.xlsx")
    assert windows.trial("stored_button", folder) == ["入力は正常です。"]
    answer, trips = windows.trial("stored_wrapper")
    assert answer == [[187.839]]
    assert trips == 4 * 11  # as docs/addin.md says

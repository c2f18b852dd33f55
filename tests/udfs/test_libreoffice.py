"""Real LibreOffice, in a throw-away profile, against `xlcalc recalc`."""

import shutil
import sys
from pathlib import Path

import openpyxl
import pytest

import xlcalc
from tests.calls import CALLS
from tests.helpers import case, edited, read, run, stored_values
from udfs.libreoffice import profile
from udfs.libreoffice.extension import server_command
from udfs.libreoffice.inside.xlcalc_pipe import Pipe
from udfs.machine import Machine
from xlcalc.book.evaluation import Evaluation
from xlcalc.book.templates import template_path
from xlcalc.functions.registry import as_grid
from xlcalc.xlsx.package import Package

CHANGES = {
    "geotextile": {"phi": 33},
    "geotextile_full": {"kh": 0.2},
    "terre_armee": {"Hw": 9},
    "terre_armee_full": {"phi": 35},
    "mattress": {"q": 150},
    "pullout": {"stuck": 0.3},
    "fem_footing": {"site": "別の現場"},
    "fem_embankment": {"case": "別のケース"},
}


@pytest.fixture(scope="module")
def machine(office, tmp_path_factory):
    made = Machine.this(tmp_path_factory.mktemp("設定 フォルダー"))
    profile.install(made)
    return made


def through(machine, source, target, **changes):
    # A copy, because LibreOffice locks what it opens and tests run side by side.
    source = Path(shutil.copy(source, target.with_name("opened.xlsx")))
    profile.edit_and_save(
        machine, [(source, {f"in_{name}": value for name, value in changes.items()}, target)]
    )
    return target


def every_cell(path):
    book = openpyxl.load_workbook(path, data_only=True, read_only=True)
    found = {
        (sheet.title, cell.coordinate): cell.value
        for sheet in book
        for row in sheet.rows
        for cell in row
        if cell.value not in (None, "")
    }
    book.close()
    return found


@pytest.mark.parametrize("name", CHANGES)
def test_every_cell_equals_recalcs_after_an_input_is_changed(machine, tmp_path, name):
    source = (
        xlcalc.build(case(name), tmp_path / "full.xlsx").path
        if name.endswith("_full")
        else template_path(name)
    )
    live = through(machine, source, tmp_path / "live.xlsx", **CHANGES[name])
    headless = xlcalc.recalc(edited(source, tmp_path / "headless.xlsx", **CHANGES[name]))
    theirs, ours = every_cell(live), every_cell(headless.path)
    assert theirs.keys() == ours.keys()
    assert not {
        place: (theirs[place], x)
        for place, x in ours.items()
        if theirs[place] != x and theirs[place] != pytest.approx(x, 1e-9, 1e-9)
    }
    assert xlcalc.recalc(live).outputs == headless.outputs


@pytest.mark.parametrize(
    ("kind", "changes"),
    [("geotextile", {"phi": "abc"}), ("terre_armee", {"Hw": ""}), ("mattress", {"q": "=1/0"})],
)
def test_bad_input_shows_no_ok(machine, tmp_path, kind, changes):
    values = stored_values(through(machine, template_path(kind), tmp_path / "a.xlsx", **changes))
    assert "入力エラー" in values
    assert "OK" not in values


def test_an_edit_makes_an_analysis_stale(machine, tmp_path):
    saved = through(machine, template_path("fem_footing"), tmp_path / "a.xlsx", EA=500)
    assert read(openpyxl.load_workbook(saved, data_only=True), "out_verdict") == "要再解析"


def test_every_function_in_a_users_own_sheet(machine, tmp_path):
    book = openpyxl.Workbook()
    sheet, data, formulas = book.active, book.create_sheet("D"), []
    for name, call in CALLS.items():
        references = []
        for rows in map(as_grid, call):
            top = data.max_row + 2
            for r, row in enumerate(rows):
                for c, value in enumerate(row):
                    data.cell(top + r, c + 1, value)
            references.append(f"D!A{top}:{data.cell(top + len(rows) - 1, len(rows[0])).coordinate}")
        formulas.append(f"={name}({','.join(references)})")
    formulas += [
        '=GEO_TREQ(8,0.3,19,30,,,"exact")',
        "=GEO_TREQ(8,0.3,19,30,Z1,Z2)",
        "=GEO_TREQ(8,0.3,19,Z1)",
        "=GEO_SLIP_FS({1,-30,0;1,0,0;1,15,10;1,50,10},{19,30,5},2,18,18,,0.1)",
    ]
    for formula in formulas:
        sheet.append([formula])
    book.save(tmp_path / "own.xlsx")
    live = openpyxl.load_workbook(
        through(machine, tmp_path / "own.xlsx", tmp_path / "live.xlsx"), data_only=True
    ).active
    headless = Evaluation(Package.open(tmp_path / "own.xlsx"))
    headless.store()
    (tmp_path / "headless.xlsx").write_bytes(headless.package.to_bytes())
    expected = [
        value for (value,) in openpyxl.load_workbook(tmp_path / "headless.xlsx", data_only=True).active.values
    ]
    assert [value for (value,) in live.values] == [
        x if isinstance(x, str | None) else pytest.approx(x, rel=1e-12) for x in expected
    ]
    assert [formula for formula, value in zip(formulas, expected, strict=True) if value == "#VALUE!"] == [
        "=GEO_TREQ(8,0.3,19,Z1)"
    ]


def test_the_commands_leave_the_users_own_macros_alone(office, tmp_path, capsys):
    def addin(command):
        return run(capsys, "addin", command, "--profile", tmp_path)

    assert "not installed" in addin("doctor")[1]
    assert [addin(command)[0] for command in ("install", "install", "doctor", "selftest")] == [0, 0, 0, 0]
    (tmp_path / ".lock").touch()
    assert "LibreOffice is running" in addin("remove")[2]
    (tmp_path / ".lock").unlink()
    assert [addin(command)[0] for command in ("remove", "remove", "doctor")] == [0, 0, 1]
    listing = (tmp_path / "user/basic/Standard/script.xlb").read_text()
    assert "Module1" in listing
    assert "xlcalc" not in listing


def test_the_bridge_recovers_when_its_process_dies():
    pipe = Pipe(server_command(Path(sys.executable)))
    assert pipe.ask("GEO_TREQ", [8, 0.3, 19, 30]) == {"value": 187.839}
    first = pipe.process
    assert "範囲外" in pipe.ask("GEO_TREQ", [-8, 0.3, 19, 30])["cause"]
    assert pipe.process is first
    first.kill()
    assert pipe.ask("GEO_TREQ", [8, 0.3, 19, 30]) == {"value": 187.839}
    pipe.close()
    assert "doctor" in Pipe(["no-such-python"]).ask("GEO_VERSION", [])["cause"]

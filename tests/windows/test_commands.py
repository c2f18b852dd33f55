"""Every command on a cp932 console, in a folder with an awkward name, against the same command here."""

import json
import shutil

import pytest
import typer

import xlcalc
from tests.helpers import ROOT, every_value
from udfs.selftest.examples import same
from xlcalc.book.templates import CASES
from xlcalc.cli import app

NAME = "擁壁 H=8.0m A&B's"
STATIONS = "測点,追加距離,天端高,地盤高\r\nNo.0,0,103,100\r\nNo.1,6,103,100\r\n"


@pytest.fixture
def command(windows, folder):
    def run(*arguments, status=0):
        done = windows.xlcalc(*arguments, folder=folder)
        assert (done.status, "Traceback" in done.text) == (status, False), done.text
        return done.text

    return run


def differences(printed, here):
    there = json.loads(next(line for line in printed.splitlines() if line.startswith("{")))
    return {name: (there[name], value) for name, value in here.items() if not same(there[name], value)}


def test_these_tests_know_every_command():
    listed = typer.main.get_command(app).commands
    assert {*listed, *(f"addin {name}" for name in listed["addin"].commands)} == {
        "demo", "paper", "new", "build", "design", "recalc", "upgrade", "export", "batch", "wall", "addin",
        "addin build", "addin bundle", "addin install", "addin remove", "addin doctor", "addin selftest",
    }  # fmt: skip


def test_demo_gives_linuxs_results(command, folder, tmp_path):
    """Also for the searches, whose flat minima a last bit could move."""
    assert "Treq = 187.839" in command("demo", "計算例")
    for name in ("geotextile_full", "terre_armee_hillside"):
        here = every_value(xlcalc.build(CASES / f"{name}.toml", tmp_path / f"{name}.xlsx").path)
        there = every_value(folder / f"計算例/{name}.xlsx")
        differing = {
            k: (there.get(k), here.get(k)) for k in here | there if not same(there.get(k), here.get(k))
        }
        print(name, differing)
        # That sheet holds only the figures' points, and a label may find another clear place.
        assert {place: pair for place, pair in differing.items() if place[0] != "作図"} == {}


def test_paper(command):
    assert command("paper", "論文").count("計算完了") == 11


def test_design_from_a_case_that_notepad_saved_in_cp932(command, folder, tmp_path):
    text = (CASES / "terre_armee.toml").read_text(encoding="utf-8")
    (folder / "条件.toml").write_bytes(text.replace("\n", "\r\n").encode("cp932", "replace"))
    here = xlcalc.design(CASES / "terre_armee.toml", tmp_path / "a.xlsx").outputs
    assert differences(command("design", "条件.toml", "-o", f"{NAME}.xlsx", "--json"), here) == {}


def test_new_build_recalc_and_every_export(command, folder):
    command("new", "mattress", f"{NAME}.xlsm")
    assert "𠮷" not in command("build", f"{NAME}.xlsm", "-o", "𠮷田 m².xlsx")
    assert "OK" in command("recalc", "𠮷田 m².xlsx", "--strict")
    for name, *flags in (["値.xlsx"], ["照査.xlsx", "--formulas"], ["図.dxf"], ["書.pdf"]):
        assert "入力から計算し直して" in command("export", f"{NAME}.xlsm", "-o", name, *flags)
        assert (folder / name).stat().st_size


def test_upgrade(command, folder):
    shutil.copy(ROOT / "tests/fixtures/format_1/mattress.xlsx", folder / f"{NAME}.xlsx")
    assert differences(command("upgrade", f"{NAME}.xlsx", "--json"), {"out_Hc": 0.536}) == {}


def test_batch_in_two_processes(command, folder):
    (folder / "断面.csv").write_bytes(
        "測点,載荷重強度\r\nNo.1:左,120\r\nCON,130\r\nNo.3,重い\r\nNo.4,140\r\nNo.5,150\r\n".encode("cp932")
    )
    said = command("batch", "断面.csv", "--base", CASES / "mattress.toml", "-o", "成果", "-j", "2", status=2)
    assert "数値ではありません" in said
    assert len(list((folder / "成果").glob("*.xlsx"))) == 5


def test_wall(command, folder, tmp_path):
    (folder / "測点.csv").write_bytes(STATIONS.encode("cp932"))
    here = xlcalc.wall(folder / "測点.csv", CASES / "valley.toml", tmp_path, bind="none", jobs=1).record()
    printed = command("wall", "測点.csv", "--base", CASES / "valley.toml", "-o", "壁", "--json")
    assert differences(printed, {name: here[name] for name in ("area", "cost")}) == {}
    assert {".pdf", ".dxf", ".sfc", ".xlsx"} <= {path.suffix for path in (folder / "壁").rglob("*")}


def test_addin_build_and_a_bundle_that_is_refused(command, folder):
    command("addin", "build", "アドイン")
    assert (folder / "アドイン/xlcalc.xlam").is_file()
    refusal = command("addin", "bundle", "-o", "a.zip", "--python", "アドイン/xlcalc.oxt", status=2)
    assert "組み込み用の Python が入っていません" in refusal


def test_mistakes_are_told_in_japanese(command):
    assert "エラー：無い.xlsx が見つかりません" in command("recalc", "無い.xlsx", status=2)
    assert "を指定してください" in command("export", "無い.xlsx", status=2)


def test_a_file_that_excel_holds_is_left_whole(windows, folder):
    status, said, unchanged, files = windows.trial("locked_file", folder)
    assert (status, unchanged, files) == (2, True, ["開いている.xlsx"])
    assert "Excel で開いていないか" in said

import json
import os
import signal
import subprocess
import sys
import time

import openpyxl
import pytest

import xlcalc
from tests.helpers import case, read, run
from xlcalc.book.templates import CASES
from xlcalc.xlsx.package import Package

BASE = CASES / "mattress.toml"
CLEAN = "name,in_q,in_B\nNo.1,120,1.8\nNo.2,150,2.0\n"


def batch(tmp_path, table, base=BASE, **options):
    path = tmp_path / "表.csv"
    path.write_bytes(table if isinstance(table, bytes) else table.encode())
    return xlcalc.batch(path, base, tmp_path / "out", **{"jobs": 1} | options)


def listed(made):
    return [(section.name, section.inputs, section.outputs) for section in made.sections]


def test_each_report_is_what_build_makes_and_the_summary_lists_it(tmp_path, capsys):
    arguments = (
        "batch",
        CASES / "road.csv",
        "--base",
        CASES / "geotextile.toml",
        "-o",
        tmp_path,
        "--design",
        "--strict",
    )
    status, out, _ = run(capsys, *arguments, "--json")
    records = json.loads(out)
    assert status == 0
    assert [record["file"] for record in records] == [
        f"No.{n}.xlsx" for n in ("10", "11", "11+10", "12", "13", "14")
    ]
    alone = xlcalc.design(case("geotextile", H=6.5, phi=35, case="No.14"), tmp_path / "alone.xlsx")
    assert Package.open(tmp_path / "No.14.xlsx").parts == Package.open(alone.path).parts
    summary = openpyxl.load_workbook(tmp_path / "summary.xlsx")
    _, _, headings, *rows = summary["総括表"].values
    last = dict(zip(headings, rows[-1], strict=True))
    assert (last["測点"], last["総合判定"], last["外的安定"]) == ("No.14", "OK", "未検討")
    assert (last["補強材の金額\n(円/m)"], last["最大の照査値"]) == (alone["out_cost"], alone["out_ratio"])
    assert len(summary["グラフ"]._charts) == 2


@pytest.mark.parametrize("name", ["mattress", "terre_armee_full", "geotextile", "pullout", "fem_footing"])
def test_summary_only_gives_the_same_figures_and_no_reports(tmp_path, name):
    quick = listed(batch(tmp_path, "測点\nA\n", case(name), summary_only=True))
    assert [path.name for path in (tmp_path / "out").iterdir()] == ["summary.xlsx"]
    assert listed(batch(tmp_path, "測点\nA\n", case(name))) == quick


@pytest.mark.parametrize(
    "table",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        "○○線 断面一覧\r\n\r\n測点,載荷重強度 (kN/m2),載荷幅B\r\nNo.1,１２０,1.8m\r\n,,\r\nNo.2, 150 kPa ,２．０\r\n".encode(
            "cp932"
        ),
        "sep=;\nNAME;IN_Q;In_b;\n;(kN/m²);m;\nNo.1;120;1.8;\nname;in_q;in_B;\nNo.2;150;2;\n",
        ',name,in_q,in_B\n,"No.1","120",\n,No.2,150,2\n',
    ],
)
def test_tables_as_people_save_them(tmp_path, table):
    assert listed(batch(tmp_path, table, summary_only=True)) == listed(
        batch(tmp_path, CLEAN, summary_only=True)
    )


def test_a_workbook_with_formulas_merged_cells_and_a_title(tmp_path):
    book = openpyxl.Workbook()
    sheet = book.create_sheet("断面")
    for row in (
        ["一覧"],
        [],
        ["測点", "載荷重強度", "載荷幅"],
        [1, "=100+20", 2],
        [2, "150", None],
        [3, "=1/0", 2],
    ):
        sheet.append(row)
    sheet.merge_cells("C4:C5")
    book.save(tmp_path / "t.xlsx")
    made = xlcalc.batch(tmp_path / "t.xlsx", BASE, tmp_path, summary_only=True)
    assert [(s.name, s.inputs) for s in made.sections[:2]] == [
        ("1", {"in_q": 120, "in_B": 2}),
        ("2", {"in_q": 150, "in_B": 2}),
    ]
    assert [(s.line, "error value" in str(s.error)) for s in made.failures] == [(6, True)]
    assert list(made.to_frame()["out_verdict"][:2]) == ["OK", "OK"]


def test_a_column_input_is_a_list_in_one_cell(tmp_path):
    table = 'name,in_H,敷設深さ,in_layer_material,in_layer_length,製品単価\nA,2,1;2,"[1, 1]",3 4,"2,000"\n'
    assert (
        batch(tmp_path, table, case("geotextile"), summary_only=True).sections[0].outputs["out_cost"] == 14000
    )


def test_a_bad_row_is_reported_by_line_and_the_others_finish(tmp_path, capsys):
    (tmp_path / "t.csv").write_text("name,in_q\nA,120\n\nB,120mm\nC,1,200\n,130\nD\nE,9000\n")
    status, out, err = run(capsys, "batch", tmp_path / "t.csv", "--base", BASE, "-o", tmp_path / "out")
    assert status == 2
    for words in (
        "line 4 (B): in_q (載荷重強度)",
        "line 5 (C): '200' stands under no heading",
        "line 6 (): name",
        "line 7 (D): has 1 of",
    ):
        assert words in err
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["A.xlsx", "E.xlsx", "summary.xlsx"]
    assert "4 with errors" in out
    verdicts = [row[1] for row in openpyxl.load_workbook(tmp_path / "out/summary.xlsx")["総括表"].values]
    assert verdicts[3:8] == ["OK", *["入力エラー"] * 4]


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("name,in_qq\nA,1\n", "did you mean in_q"),
        ("name,載荷幅 (mm)\nA,1800\n", "wrong unit"),
        ("name,in_q,載荷重強度\nA,1,2\n", "two columns for in_q"),
        ("in_q\n1\n", "no header row"),
        ("name,in_q\n", "no rows"),
        pytest.param("name\n" + "A\n" * 50_001, "limit of 50,000 rows", id="long"),
    ],
)
def test_a_table_that_cannot_be_trusted_is_refused_whole(tmp_path, table, cause):
    with pytest.raises(xlcalc.XlcalcError, match=cause):
        batch(tmp_path, table)
    assert not (tmp_path / "out").exists()


def test_names_neither_leave_the_folder_nor_collide(tmp_path):
    names = [
        "../x",
        "..\\x",
        "/etc/x",
        "CON",
        "nul.txt",
        "a",
        "A",
        "a",
        "a (2)",
        "a.",
        "Summary",
        "~$a",
        "=1+1",
        "長" * 150,
        "..",
    ]
    made = batch(tmp_path, "name\n" + "\n".join(names))
    files = [section.path.name for section in made.sections]
    assert files[:5] == ["__x.xlsx", "__x (2).xlsx", "_etc_x.xlsx", "_CON.xlsx", "_nul.txt.xlsx"]
    assert len({name.casefold() for name in [*files, "summary.xlsx"]}) == len(names) + 1
    assert sorted(path.name for path in tmp_path.rglob("*.xlsx")) == sorted([*files, "summary.xlsx"])
    cell = openpyxl.load_workbook(made.summary)["総括表"].cell(4 + names.index("=1+1"), 1)
    assert (cell.value, cell.data_type) == ("=1+1", "s")


def test_changed_rows_and_edited_reports_are_not_overwritten_unasked(tmp_path):
    first = batch(tmp_path, CLEAN).sections[0].path
    openpyxl.load_workbook(first).save(first)
    mine = first.read_bytes()
    changed = CLEAN.replace("150", "160")
    assert ["--force" in str(section.error) for section in batch(tmp_path, changed).sections] == [True, True]
    assert first.read_bytes() == mine
    assert "No.2.xlsx is from an earlier run" in str(
        batch(tmp_path, CLEAN.replace("150", "x"), overwrite=True).sections[1].error
    )
    second = batch(tmp_path, changed, overwrite=True).sections[1].path
    assert read(openpyxl.load_workbook(second), "in_q") == 160


@pytest.mark.skipif(sys.platform == "win32", reason="kills a process group")
def test_a_killed_run_leaves_whole_files_and_resumes(tmp_path):
    table, out = "name,in_q\n" + "".join(f"S{k},{100 + k}\n" for k in range(40)), tmp_path / "out"
    (tmp_path / "t.csv").write_text(table)
    command = [
        sys.executable,
        "-m",
        "xlcalc",
        "batch",
        tmp_path / "t.csv",
        "--base",
        BASE,
        "-o",
        out,
        "-j",
        "1",
    ]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL, start_new_session=True) as process:
        while len(list(out.glob("S*.xlsx"))) < 3 and process.poll() is None:
            time.sleep(0.01)
        os.killpg(process.pid, signal.SIGKILL)
    done = {path: path.stat().st_mtime_ns for path in out.glob("*.xlsx") if Package.open(path)}
    assert 3 <= len(done) < 40
    assert not batch(tmp_path, table).failures
    assert len(list(out.iterdir())) == 41
    assert all(path.stat().st_mtime_ns == written for path, written in done.items())


def test_workers_start_for_a_user_whose_name_is_japanese(tmp_path):
    (temporary := tmp_path / "設計課").mkdir()
    code = "from xlcalc.book.batch.workers import in_order; print(*in_order(pow, [(2, 3)] * 4, 4, 2))"
    # Without /dev/shm, as on Windows, joblib takes the user's own folder.
    code = f"import joblib._memmapping_reducer as m; m.SYSTEM_SHARED_MEM_FS = 'none'; {code}"
    environment = os.environ | {"TMPDIR": str(temporary)}
    done = subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("8 8 8 8\n", "")

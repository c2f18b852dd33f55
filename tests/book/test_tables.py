"""Tables as people make them, and cases in every form."""

import datetime

import openpyxl
import pytest

import xlcalc
from tests.helpers import case, edited
from xlcalc.book.batch.table import read_table
from xlcalc.book.cases import read_case
from xlcalc.book.templates import CASES
from xlcalc.inputs.kinds import form_of

BASE = CASES / "mattress.toml"
HEAD, A, B = ["測点", "載荷幅", "載荷重強度"], ["No.1", 2, 110], ["No.2", 3, 170]
BOTH = [("No.1", {"in_B": 2, "in_q": 110}), ("No.2", {"in_B": 3, "in_q": 170})]


def saved(path, *sheets, merges=(), then=None):
    book = openpyxl.Workbook()
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet(f"表{number + 1}") if number else book.active
        for row in rows:
            sheet.append(row)
    for merge in merges:
        book.active.merge_cells(merge)
    if then:
        then(book.active)
    book.save(path)
    return path


def table(tmp_path, *sheets, **options):
    return read_table(saved(tmp_path / "t.xlsx", *sheets, **options), form_of("mattress"))


@pytest.mark.parametrize(
    ("rows", "merges"),
    [
        ([["測点", "載荷重"], [None, "載荷幅", "載荷重強度"], A, B], ["A1:A2", "B1:C1"]),
        ([HEAD, [None, "B", "q"], ["単位", "m", "kN/m2"], A, B], []),
        ([["断面一覧"], [], HEAD, A, B, ["合計", "=SUM(B4:B5)", 280], ["※常時の値"]], []),
        ([HEAD, A, ["小計", 2, 110], B, [None, "=SUM(B2:B4)"]], []),
        ([["No.", *HEAD, "追加距離"], [1, *A, 0], [2, *B, 20]], []),
        ([list(column) for column in zip(HEAD, A, B, strict=True)], []),
        ([HEAD, A, [], ["右側"], ["測点", "載荷重強度", "載荷幅"], ["No.2", 170, 3]], []),
        ([[*HEAD, None, *HEAD], [*A, None, *B]], []),
    ],
    ids=["groups", "units", "totals", "subtotals", "serial", "transposed", "stacked", "beside"],
)
def test_ordinary_tables(tmp_path, rows, merges):
    read = table(tmp_path, rows, merges=merges)
    assert [(entry.name, entry.cells) for entry in read.entries] == BOTH
    assert not any(entry.error for entry in read.entries)


def test_every_visible_sheet_is_read_and_what_is_hidden_is_named(tmp_path):
    def hide(sheet):
        sheet.row_dimensions[2].hidden = True
        sheet.parent["表3"].sheet_state = "hidden"

    read = table(tmp_path, [HEAD, A], [HEAD, B], [HEAD, ["old", 1, 1]], then=hide)
    assert [(entry.name, entry.cells) for entry in read.entries] == BOTH
    assert str(read.entries[1].place) == "sheet 表2, line 2"
    assert [note.english.split(": ")[-1] for note in read.notes] == ["No.1", "表3"]


def test_names_read_as_they_are_shown(tmp_path):
    shown = [(datetime.date(2026, 3, 4), "m-d"), (7, "000"), (5, '"No."0'), (2340, '0"+"000'), (1.5, "0.00")]

    def dress(sheet):
        for row, (_, code) in enumerate(shown, start=2):
            sheet.cell(row, 1).number_format = code

    read = table(tmp_path, [["測点"], *([value] for value, _ in shown)], then=dress)
    assert [entry.name for entry in read.entries] == ["3-4", "007", "No.5", "2+340", "1.50"]


@pytest.mark.parametrize(
    "formula", ['=IFERROR(VLOOKUP("x",F1:G2,2,FALSE),"")', "=1/0", "=NOSUCH(1)", "=IFERROR(NOSUCH(1),100)"]
)
def test_only_an_empty_cell_takes_the_base_value(tmp_path, formula):
    path = saved(tmp_path / "t.xlsx", [HEAD, ["No.1", 2, formula], ["No.2", 2, None]])
    failed, empty = xlcalc.batch(path, BASE, tmp_path / "out", summary_only=True).sections
    assert "in_q" in str(failed.error)
    assert empty.inputs["in_q"] == case("mattress")["inputs"]["in_q"]


def test_a_unit_below_a_merged_heading_counts(tmp_path):
    with pytest.raises(xlcalc.XlcalcError, match="wrong unit"):
        table(tmp_path, [HEAD, [None, "(m)", "(tf/m2)"], A], merges=["A1:A2"])


@pytest.mark.parametrize("name", ["summary.xlsx", "No.1.xlsx"])
def test_force_never_replaces_the_table(tmp_path, name):
    path = saved(tmp_path / name, [HEAD, A])
    before = path.read_bytes()
    try:
        error = xlcalc.batch(path, BASE, tmp_path, overwrite=True).failures[0].error
    except xlcalc.XlcalcError as refusal:
        error = refusal
    assert "is the table" in str(error)
    assert path.read_bytes() == before


def test_a_report_serves_as_a_case(tmp_path):
    report = edited("mattress", tmp_path / "report.xlsx", q=150)
    direct = xlcalc.build(case("mattress", q=150), tmp_path / "a.xlsx")
    assert xlcalc.build(report, tmp_path / "b.xlsx").outputs == direct.outputs
    (section,) = xlcalc.batch(
        saved(tmp_path / "t.xlsx", [["測点"], ["A"]]), report, tmp_path / "out"
    ).sections
    assert section.outputs["out_Hc"] == direct["out_Hc"]
    with pytest.raises(xlcalc.XlcalcError, match="not a report"):
        read_case(tmp_path / "t.xlsx")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("in_H = 1\n[inputs]\nin_B = 2", "in_H stands outside"),
        ('[inputs]\nin_site = "D:\\new\\test"', "line 3: a backslash"),
        ('[inputs]\nin_site = "C:\\Users"', "line 3: a backslash"),
        ('[inputs]\nin_site = "図面\\road.dxf"', "line 3: a backslash"),
    ],
)
def test_a_case_file_that_would_be_misread_is_refused(tmp_path, text, cause):
    (tmp_path / "c.toml").write_text(f'kind = "mattress"\n{text}', encoding="utf-8")
    with pytest.raises(xlcalc.XlcalcError, match=cause):
        read_case(tmp_path / "c.toml")


def test_backslashes_that_are_meant_are_kept(tmp_path):
    text = r'''kind = "mattress"  # "C:\x"
        [inputs]
        in_site = 'D:\new'
        in_case = "D:\\new"
        in_remarks = "a\nb"'''
    (tmp_path / "c.toml").write_text(text)
    assert list(read_case(tmp_path / "c.toml").inputs.values()) == ["D:\\new", "D:\\new", "a\nb"]

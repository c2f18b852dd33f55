"""A formula that the engine does not trust: named, left as it was, and never the ground of an OK."""

import openpyxl
import pytest

import xlcalc
from tests.engine.sheets import book, packed
from tests.helpers import edited, run, stored_values
from xlcalc.book.evaluation import Evaluation
from xlcalc.xlsx.cells import Sheet, set_result
from xlcalc.xlsx.package import M, Package, position

UNTRUSTED = "IFERROR(BESSELJ(1,1),0)"


def with_old_values(package, sheet, path, **values):
    """As Excel would have saved it."""
    for address, value in values.items():
        row, column = position(address)
        set_result(Sheet(package, sheet).cells(row, range(column, column + 1))[0], value)
    package.edit(package.workbook_part).find(f"{M}calcPr").attrib.pop("fullCalcOnLoad", None)
    path.write_bytes(package.to_bytes())
    return path


def report_with_memo(path, **inputs):
    def add(workbook):
        workbook.create_sheet("メモ").append([f"={UNTRUSTED}", "=A1*100", "=IFERROR(out_verdict,0)"])

    xlcalc.recalc(edited("mattress", path, add))
    package = Package.open(path)
    for name, formula in inputs.items():
        area = package.area(name)
        (cell,) = Sheet(package, area.sheet).cells(area.top, area.columns)
        cell.attrib.pop("t", None)
        cell[:] = [cell.makeelement(f"{M}f")]
        cell[0].text = formula
        set_result(cell, 44.0)
    return with_old_values(package, "メモ", path, A1=0.44, B1=44.0)


def memo(path):
    return [cell.value for cell in openpyxl.load_workbook(path, data_only=True)["メモ"][1]]


def test_one_that_the_report_does_not_need_is_kept_named_and_left_to_excel(tmp_path, capsys):
    path = report_with_memo(tmp_path / "a.xlsx")
    status, _, err = run(capsys, "recalc", path, "--strict")
    assert status == 0
    assert all(part in " ".join(err.split()) for part in ("メモ!A1", "BESSELJ", "メモ!B1", "old value"))
    assert memo(path) == [0.44, 44, "OK"]
    package = Package.open(path)
    assert package.tree(package.workbook_part).find(f"{M}calcPr").get("fullCalcOnLoad") == "1"
    (note,) = xlcalc.export(path, tmp_path / "b.xlsx").notes
    assert (note.cell, note.dependents) == ("メモ!A1", ("メモ!B1",))


def test_one_that_feeds_an_input_stops_the_report_and_leaves_no_ok(tmp_path, capsys):
    path = report_with_memo(tmp_path / "a.xlsx", in_q="IFERROR(メモ!B1,1)")
    assert "OK" in stored_values(path)
    status, out, err = run(capsys, "recalc", path, "--json")
    assert (status, out) == (2, "")
    assert all(part in err for part in ("メモ!A1", "BESSELJ"))
    assert memo(path)[:2] == [0.44, 44]
    assert not [value for value in stored_values(path) if value == "OK" or str(value).startswith("#V")]
    with pytest.raises(xlcalc.XlcalcError, match="BESSELJ"):
        xlcalc.export(path, tmp_path / "b.xlsx")
    with pytest.raises(xlcalc.XlcalcError, match="BESSELJ"):
        xlcalc.build(path, tmp_path / "b.xlsx")


def test_in_a_users_own_workbook_it_is_a_note_only_if_there_is_a_value_to_keep(tmp_path):
    kept = with_old_values(packed(book(UNTRUSTED, "A1*2")), "S", tmp_path / "a.xlsx", K21=0.44, K22=1.0)
    assert [note.cell for note in xlcalc.recalc(kept).notes] == ["S!K21"]
    assert stored_values(kept)[-2:] == [0.44, 20]
    with pytest.raises(xlcalc.XlcalcError, match=r"S!K21.*no value"):
        xlcalc.recalc(with_old_values(packed(book(UNTRUSTED)), "S", tmp_path / "b.xlsx"))


def test_the_clock_is_read_and_noted(tmp_path):
    path = with_old_values(packed(book("TODAY()")), "S", tmp_path / "a.xlsx", K21=1.0)
    assert "clock" in xlcalc.recalc(path).notes[0].english
    assert stored_values(path)[-1] > 45_000


def test_a_cell_is_read_as_displayed():
    workbook = book(cells={"M1": 1210, "M2": 1, "M3": 45659, "M4": 0.5})
    for address, code in {"M1": r"0\+000", "M2": '"No."000', "M3": r"m\-d", "M4": "# ?/?"}.items():
        workbook["S"][address].number_format = code
    evaluation = Evaluation(packed(workbook))
    assert [evaluation.displayed("S", row, 13) for row in (1, 2, 3, 4)] == ["1+210", "No.001", "1-2", None]

"""A report workbook serves wherever a case file does."""

import json

import pytest

import xlcalc
from tests.helpers import ROOT, case, cells, edited, python_results, run
from xlcalc.book.cases import read_case
from xlcalc.book.templates import template_path

FORMAT_1 = ROOT / "tests/fixtures/format_1"


@pytest.mark.parametrize("source", ["mattress", FORMAT_1 / "mattress.xlsx"])
def test_build_and_batch_take_their_inputs_from_a_report(source, tmp_path, capsys):
    report = edited(source, tmp_path / "共通 条件.xlsx", q="=100+50", B="２．０m")
    status, out, _ = run(capsys, "build", report, "-o", tmp_path / "a.xlsx", "--json")
    assert (status, json.loads(out)["out_H"]) == (0, python_results(case("mattress", q=150, B=2))["out_H"])
    (tmp_path / "t.csv").write_text("測点,載荷幅\nNo.1,1.5\n", encoding="utf-8")
    assert run(capsys, "batch", tmp_path / "t.csv", "--base", report, "-o", tmp_path / "out")[0] == 0
    made = xlcalc.recalc(tmp_path / "out/No.1.xlsx")
    assert made["out_H"] == python_results(case("mattress", q=150, B=1.5))["out_H"]


def test_design_takes_a_report_whose_layout_is_still_the_taller_walls(tmp_path):
    designed = xlcalc.design(edited("geotextile", tmp_path / "a.xlsx", H=3), tmp_path / "b.xlsx")
    assert designed.verdict == "OK"
    assert max(read_case(designed.path).inputs["in_layer_depth"]) <= 3


def test_a_report_that_misleads_or_holds_values_only_is_no_case(tmp_path):
    def cut_away(book):
        cells(book, "in_q")[0].value = 300
        book.defined_names["in_q"].attr_text = "入力!$N$13"

    with pytest.raises(xlcalc.XlcalcError, match=r"in_q.*cut"):
        read_case(edited("mattress", tmp_path / "a.xlsx", cut_away))
    with pytest.raises(xlcalc.XlcalcError, match="values only"):
        read_case(xlcalc.export(template_path("mattress"), tmp_path / "b.xlsx").path)

"""The checker's copy, recalculated in full by a LibreOffice that has no extension."""

import re

import openpyxl
import pytest

import xlcalc
from tests.helpers import case, edited, every_value, read, run
from udfs.selftest.examples import same
from xlcalc.book.checker import RESULTS_SHEET, STALE
from xlcalc.book.evaluation import Evaluation
from xlcalc.book.templates import example_cases, template_path
from xlcalc.inputs.fields import COMPLETE
from xlcalc.inputs.kinds import KINDS
from xlcalc.xlsx.cells import FORMULA, VALUE, fill
from xlcalc.xlsx.office import run_headless
from xlcalc.xlsx.package import Area, Package

EXAMPLES = [path.stem for path in example_cases()]
CALL = re.compile(r"GEO_\w+\(")
CHANGED = ("in_phi", "in_q", "in_stuck", "in_fineness")


def formulas(path):
    package = Package.open(path)
    return {
        (name, formula.getparent().get("r")): formula.text
        for name, part in package.sheets.items()
        for formula in package.tree(part).iter(FORMULA)
    }


def without_results(source, target, *changes):
    """With no stored result, a program has to compute every formula."""
    package = Package.open(source)
    fill(package, list(changes))
    for part in package.sheets.values():
        for formula in package.edit(part).iter(FORMULA):
            formula.getparent().attrib.pop("t", None)
            for stored in formula.getparent().findall(VALUE):
                formula.getparent().remove(stored)
    target.write_bytes(package.to_bytes())
    return target


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_value_is_kept_and_a_changed_input_shows_no_ok(office, tmp_path, name):
    source = template_path(name) if name in KINDS else xlcalc.build(case(name), tmp_path / "a.xlsx").path
    copy = xlcalc.export(source, tmp_path / "copy.xlsx", formulas=True).path
    package, report = Package.open(source), every_value(source)
    edited_input = next(area for area in map(package.area, CHANGED) if area)
    typed = report.get(tuple(edited_input.cell().split("!")), 0) + 0.01
    opened = (
        without_results(copy, tmp_path / "same.xlsx"),
        without_results(copy, tmp_path / "changed.xlsx", (edited_input, [[typed]])),
    )
    out = tmp_path / "out"
    run_headless(
        office, tmp_path / "profile", "--convert-to", "xlsx", "--outdir", str(out), *map(str, opened)
    )

    before, live = formulas(source), formulas(copy)
    assert not [text for text in live.values() if CALL.search(text)]
    kept = {key: text for key, text in before.items() if not CALL.search(text) and "入力エラー" not in text}
    assert len(kept) > 0.9 * len(before)
    assert kept.items() <= live.items()

    found = every_value(out / "same.xlsx")
    places = report.keys() | {key for key in found if key[0] in package.sheets}
    assert [(k, report.get(k), found.get(k)) for k in places if not same(found.get(k), report.get(k))] == []

    changed = every_value(out / "changed.xlsx")
    assert [key for key in live if "OK" in str(changed.get(key)) or changed.get(key) == COMPLETE] == []
    assert changed[tuple(package.area("out_verdict").cell().split("!"))] == STALE
    assert "元のブックで再計算" in changed["入力", "A4"]


def own_sheet(*rows):
    def add(book):
        sheet = book.create_sheet("自分の計算")
        for row in rows:
            sheet.append(row)

    return add


def test_the_users_own_call_fails_closed_when_its_own_input_changes(tmp_path):
    rows = [8, "=ROUND(GEO_TREQ(A1,0.3,19,30),1)", '=IF(B1>=100,"OK","NG")']
    xlcalc.export(
        edited("mattress", tmp_path / "a.xlsx", own_sheet(rows)), tmp_path / "b.xlsx", formulas=True
    )
    copy, results = Evaluation(Package.open(tmp_path / "b.xlsx")), Area.on("自分の計算", "B1:C1")
    assert copy.values(results) == [[187.8, "OK"]]
    for typed in (2.0, "8", None):
        copy.change([(Area.on("自分の計算", "A1"), [[typed]])])
        assert copy.values(results) == [["#N/A", "#N/A"]]


@pytest.mark.parametrize("argument", ['INDIRECT("A1")', "OFFSET(A1,0,0)", "SUM(A:A)"])
def test_a_call_whose_inputs_cannot_be_watched_is_refused(tmp_path, argument):
    source = edited("mattress", tmp_path / "a.xlsx", own_sheet([8, f"=GEO_TREQ({argument},0.3,19,30)"]))
    with pytest.raises(xlcalc.XlcalcError, match=r"自分の計算!B1: cannot go into a copy"):
        xlcalc.export(source, tmp_path / "b.xlsx", formulas=True)
    assert not (tmp_path / "b.xlsx").exists()


def test_the_command_drops_macros_marks_the_stored_cells_and_recalc_refuses_the_copy(tmp_path, capsys):
    source, copy = xlcalc.new("mattress", tmp_path / "a.xlsm"), tmp_path / "b.xlsx"
    assert run(capsys, "export", source, "-o", tmp_path / "b.pdf", "--formulas")[0] == 2
    assert run(capsys, "export", source, "-o", copy, "--formulas")[0] == 0
    assert not [part for part in Package.open(copy).parts if part.endswith((".bin", ".vml"))]
    book = openpyxl.load_workbook(copy, data_only=True)
    assert read(book, "out_Hc") == 0.536
    assert book[RESULTS_SHEET].sheet_state == "visible"
    assert [rule.promptTitle for rule in book["計算書"].data_validations.dataValidation] == ["保存値"]
    status, _, said = run(capsys, "recalc", copy)
    assert (status, "copied from" in said) == (2, True)

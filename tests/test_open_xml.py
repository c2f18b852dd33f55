"""Microsoft's Open XML SDK over every kind of workbook that we write. `.ci/validate` installs and runs it."""

import json
import os
import subprocess

import pytest

import xlcalc
from tests.as_excel_saves import as_excel_saves
from tests.helpers import ROOT, case, edited
from xlcalc.book.templates import CASES, template_path
from xlcalc.inputs.kinds import KINDS
from xlcalc.vba.addin import addin
from xlcalc.xlsx.package import M, Package

VALIDATOR = os.environ.get("XLCALC_VALIDATOR")
pytestmark = pytest.mark.skipif(not VALIDATOR, reason="needs the validator: run .ci/validate")


def faults(*paths):
    found = []
    for path in paths:
        done = subprocess.run(
            [VALIDATOR, path, "--officeVersion", "Office2016"], capture_output=True, timeout=300
        )
        assert done.stdout, done.stderr
        found += [(path.name, e.get("path"), e["description"]) for e in json.loads(done.stdout)["errors"]]
    return sorted(set(found))


def test_the_validator_notices_a_fault(tmp_path):
    package = Package.open(template_path("mattress"))
    sheet = package.edit(package.sheets["計算書"])
    sheet.append(sheet.find(f"{M}cols"))
    (tmp_path / "a.xlsx").write_bytes(package.to_bytes())
    assert "cols" in str(faults(tmp_path / "a.xlsx"))


@pytest.mark.parametrize("kind", KINDS)
def test_each_template(kind):
    assert faults(template_path(kind)) == []


def test_the_addin_and_a_workbook_with_macros(tmp_path):
    (tmp_path / "xlcalc.xlam").write_bytes(addin())
    assert faults(tmp_path / "xlcalc.xlam", xlcalc.new("geotextile", tmp_path / "a.xlsm")) == []


def test_a_built_report_and_its_copies(tmp_path):
    report = xlcalc.build(case("terre_armee"), tmp_path / "a.xlsm").path
    copies = [xlcalc.export(report, tmp_path / f"{live}.xlsx", formulas=live).path for live in (False, True)]
    assert faults(report, *copies) == []


def test_a_report_that_excel_saved_and_all_that_is_made_of_it(tmp_path):
    saved = as_excel_saves(template_path("mattress"), tmp_path / "saved.xlsx")
    made = [xlcalc.recalc(saved, tmp_path / name).path for name in ("a.xlsx", "a.xlsm")]
    made += [xlcalc.export(saved, tmp_path / f"{live}.xlsx", formulas=live).path for live in (False, True)]
    assert faults(saved, *made) == []


def test_an_upgraded_report_with_the_users_own_sheet(tmp_path):
    def own(book):
        book.create_sheet("メモ").append(["必要厚", "=out_Hc*2"])

    old = edited(ROOT / "tests/fixtures/format_1/mattress.xlsx", tmp_path / "old.xlsx", own)
    # The user's fonts are carried over as they are, here in openpyxl's order.
    before, after = (
        {fault[1:] for fault in faults(p)} for p in (old, xlcalc.upgrade(old, tmp_path / "new.xlsx").path)
    )
    assert after <= before
    assert {part for part, _ in after} <= {"/xl/styles.xml"}


def test_a_batch_and_a_wall(tmp_path):
    table = tmp_path / "a.csv"
    table.write_text("測点,載荷重強度\nNo.1,120\nNo.2,130\n", encoding="utf-8")
    xlcalc.batch(table, CASES / "mattress.toml", tmp_path / "batch", jobs=1)
    table.write_text("測点,追加距離,天端高,地盤高\nNo.0,0,103,100\nNo.1,6,103,100\n", encoding="utf-8")
    xlcalc.wall(table, CASES / "valley.toml", tmp_path / "wall", bind="none", jobs=1)
    made = sorted(tmp_path.rglob("*.xlsx"))
    assert len(made) >= 5
    assert faults(*made) == []

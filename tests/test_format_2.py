"""Workbooks and case files stored in format 2 keep working. `tests/fixtures/make.py` made them."""

import json

import pytest

import xlcalc
from tests.helpers import ROOT
from xlcalc.book.cases import read_case
from xlcalc.book.templates import template_path
from xlcalc.inputs.check import clean
from xlcalc.inputs.kinds import KINDS
from xlcalc.xlsx.package import Package

FORMAT_2 = ROOT / "tests/fixtures/format_2"
# Polylines are searched in every stratum where the ground falls away. This hillside was stored with none searched.
CORRECTED = {
    "geotextile": {
        "out_Fs_path": 1.414, "out_path_ratio": 0.849, "out_path": "OK",
        "out_Fs_path_eq": 1.235, "out_path_eq_ratio": 0.81, "out_path_eq": "OK",
    }
}  # fmt: skip


def stored(name):
    return json.loads((FORMAT_2 / f"{name}.json").read_text(encoding="utf-8"))


def assert_stored(result, kind):
    for name, value in (stored(kind) | CORRECTED.get(kind, {})).items():
        # An iterated analysis may differ in its last digits from one processor to another.
        same = result[name] == value or result[name] == pytest.approx(value, rel=1e-5, abs=2e-9)
        assert same or name == "out_version", name


@pytest.mark.parametrize("kind", KINDS)
def test_a_stored_workbook_recomputes_to_its_stored_results(kind, tmp_path):
    assert_stored(xlcalc.recalc(FORMAT_2 / f"{kind}.xlsx", tmp_path / "a.xlsx"), kind)


@pytest.mark.parametrize("kind", KINDS)
def test_a_stored_workbook_moves_to_the_present_template(kind, tmp_path):
    moved = xlcalc.upgrade(FORMAT_2 / f"{kind}.xlsx", tmp_path / "a.xlsx")
    assert_stored(moved, kind)
    assert moved.notes == ()
    public = {
        name for name in Package.open(FORMAT_2 / f"{kind}.xlsx").names if name.startswith(("in_", "out_"))
    }
    assert public <= Package.open(template_path(kind)).names.keys()


@pytest.mark.parametrize("kind", KINDS)
def test_a_stored_case_file_holds_the_inputs_of_its_workbook(kind):
    of_file, of_workbook = (read_case(FORMAT_2 / f"{kind}.{suffix}") for suffix in ("toml", "xlsx"))
    assert clean(of_file.form, of_file.inputs) == clean(of_workbook.form, of_workbook.inputs)

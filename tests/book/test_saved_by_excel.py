"""Every verb on a report as Excel saves it: prefixed calls, the link, shared strings and formulas, furigana."""

from functools import partial

import pytest

import xlcalc
from tests.as_excel_saves import READING, as_excel_saves
from tests.helpers import ROOT, case, edited, every_value
from tests.udfs.headless import Headless
from xlcalc.book.templates import template_path
from xlcalc.xlsx.package import Package


def everything(path):
    return b"".join(Package.open(path).parts.values()).decode(errors="replace")


@pytest.fixture
def saved(tmp_path):
    return as_excel_saves(template_path("mattress"), tmp_path / "saved.xlsx")


@pytest.mark.parametrize(
    ("kind", "prefix"),
    [("terre_armee", "[1]!"), ("pullout", "[1]!"), ("mattress", "_xll."), ("mattress", "_xludf."), ("mattress", "xlcalc.xlam!")],
)  # fmt: skip
def test_recalc_stores_the_same_values(tmp_path, kind, prefix):
    saved = as_excel_saves(template_path(kind), tmp_path / "a.xlsx", prefix)
    assert all(habit in everything(saved) for habit in (f"{prefix}GEO_INPUTS(", 't="shared"', READING))
    assert not xlcalc.recalc(saved).notes
    assert every_value(saved) == every_value(template_path(kind))


def test_a_changed_input_is_followed(tmp_path):
    saved = as_excel_saves(edited("mattress", tmp_path / "a.xlsx", q=900), tmp_path / "b.xlsx")
    assert xlcalc.recalc(saved).outputs == xlcalc.build(case("mattress", q=900), tmp_path / "c.xlsx").outputs


@pytest.mark.parametrize("name", ["values.xlsx", "formulas.xlsx", "macros.xlsm"])
def test_no_copy_keeps_the_link_to_somebodys_addin(saved, tmp_path, name):
    target = tmp_path / name
    make = (
        xlcalc.recalc if name == "macros.xlsm" else partial(xlcalc.export, formulas=name == "formulas.xlsx")
    )
    assert make(saved, target)["out_Hc"] == 0.536
    assert not [trace for trace in ("[1]!", "externalLink", "XLSTART") if trace in everything(target)]


def test_it_serves_as_a_case_and_is_drawn_without_its_furigana(saved, tmp_path):
    built = xlcalc.build(saved, tmp_path / "b.xlsx")
    assert built["out_Hc"] == 0.536
    assert READING not in everything(built.path)
    assert READING.encode() not in xlcalc.export(saved, tmp_path / "a.dxf").path.read_bytes()


def test_the_buttons_work_on_it(saved, tmp_path):
    host = Headless(saved)
    host.chosen = tmp_path / "out.xlsx"
    for button in ("tidy", "export_formulas"):
        message, alarm = host.press(button)
        assert ("判定：OK" in message, alarm) == (True, False), message


@pytest.mark.parametrize(
    "source", [template_path("mattress"), ROOT / "tests/fixtures/format_1/mattress.xlsx"]
)
def test_upgrade_takes_it(tmp_path, source):
    result = xlcalc.upgrade(as_excel_saves(source, tmp_path / "a.xlsx"), tmp_path / "b.xlsx")
    assert result["out_Hc"] == 0.536
    assert "[1]!" not in everything(result.path)

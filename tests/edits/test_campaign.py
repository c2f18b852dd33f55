"""Edits of 入力 in real LibreOffice: whatever shows a verdict is what building the visible inputs gives."""

import pytest

import xlcalc
from tests.edits.campaign import campaign, in_libreoffice
from tests.helpers import ROOT, case, python_results
from udfs.libreoffice import profile
from udfs.machine import Machine
from xlcalc.book.templates import template_path
from xlcalc.xlsx.package import Package

FORMAT_1 = ROOT / "tests/fixtures/format_1"


@pytest.fixture(scope="module")
def machine(office, tmp_path_factory):
    made = Machine.this(tmp_path_factory.mktemp("profile"))
    profile.install(made)
    return made


@pytest.mark.parametrize(
    ("kind", "version", "trials", "recalculated"),
    [
        ("mattress", 2, 16, 1.0),
        ("mattress", 1, 16, 1.0),
        ("geotextile", 2, 12, 0.2),
        ("geotextile", 1, 6, 1.0),
    ],
)
def test_no_edit_gives_a_verdict_on_other_inputs_than_are_seen(machine, kind, version, trials, recalculated):
    source = template_path(kind) if version == 2 else FORMAT_1 / f"{kind}.xlsx"
    counts, wrong = campaign(machine, kind, source, version, range(trials), recalculated)
    assert wrong == []
    # Neither everything refused nor everything let through.
    assert {outcome for _, outcome in counts} >= {"equal", "refused"}


@pytest.mark.parametrize("version", [1, 2])
def test_a_row_inserted_above_a_tables_first_is_read_or_refused(machine, version, tmp_path):
    source = template_path("geotextile") if version == 2 else FORMAT_1 / "geotextile.xlsx"
    row = Package.open(source).area("in_load_q").top
    edits = [["insert_rows", row, 1], *(["type", row, 2 + k, x] for k, x in enumerate((200, 3, 9)))]
    (seen,) = in_libreoffice(machine, "geotextile", [(source, edits, tmp_path / "a.xlsx")], tmp_path)
    if version == 1:
        with pytest.raises(xlcalc.InputError, match=f"入力!B{row}: a row was inserted above"):
            xlcalc.recalc(tmp_path / "a.xlsx")
    else:
        fresh = python_results(case("geotextile", load_q=[200, 10], load_start=[3, 3], load_end=[9, 9]))
        assert (seen["results"]["out_verdict"], seen["results"]["out_ratio"]) == ("NG", fresh["out_ratio"])

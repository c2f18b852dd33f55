"""What the sheet 入力 shows: its head, its marks, and each layer's results."""

import openpyxl
import pytest

from tests.helpers import case, cells, computed, python_results
from xlcalc.book.templates import template_path
from xlcalc.inputs.fields import Table
from xlcalc.inputs.kinds import KINDS, form_of
from xlcalc.xlsx.package import Area

EMU_PER_PIXEL = 9525


def right_of(made, name, columns, rows=1):
    """The cells to the right of an input, without the blank ones."""
    area = made.evaluation.package.area(name)
    found = made.evaluation.values(
        Area("入力", area.top, area.left + 1, area.top + rows - 1, area.left + columns)
    )
    return [[cell for cell in row if cell not in (None, "")] for row in found]


def head(made):
    rows = made.evaluation.values(Area("入力", 1, 1, 7, 11))
    return " ".join(str(cell) for row in rows for cell in row if cell)


def test_each_layer_shows_its_ratio_its_required_length_and_what_it_fails():
    content = case(
        "geotextile",
        connection=32,
        layer_depth=[1, 2, 3, 4, 5.1, 5.5, 6, 6.5, 7, 7.5, 8],
        layer_length=[4] + [6] * 10,
    )
    shown, python = right_of(computed(content), "in_layer_limit", 4, 12), python_results(content)
    assert shown.pop() == []
    for k, (demand, length, verdict, *causes) in enumerate(shown):
        T, TA = ([python[f"out_{x}{suffix}"][k] for suffix in ("", "_eq")] for x in ("T", "TA"))
        assert demand == pytest.approx(max(T[0] / TA[0], T[1] / TA[1]), abs=1e-3)
        assert length == max(python["out_L_req"][k], python["out_L_req_eq"][k])
        expected = {"長さ": k == 0, "間隔": k == 4, "連結": max(T) > 32}
        assert "".join(causes).split() == [cause for cause, fails in expected.items() if fails]
        assert verdict == ("NG" if causes else "OK")
    assert {"OK", "NG", "連結"} <= {cell for row in shown for cell in row}


def test_a_layer_that_slides_is_not_shown_as_ok():
    made = computed(case("geotextile", Fs_sliding_eq=2.2))
    sliding = [
        k for k, row in enumerate(right_of(made, "in_layer_limit", 4, 11)) if row[2:] == ["NG", "滑動"]
    ]
    worst = int(made.result["out_failures"].split("第 ")[1].split()[0])
    assert worst - 1 in sliding
    assert len(sliding) < 11


def test_each_strip_shows_what_was_taken_for_its_blanks():
    content = case("terre_armee", row_length=["", 5.0])
    shown, python = right_of(computed(content), "in_row_spacing", 6, 10), python_results(content)
    assert [row[:2] for row in shown] == [
        list(pair) for pair in zip(python["out_L"], python["out_dB"], strict=True)
    ]
    assert [row[4:] for row in shown] == [["OK"], ["NG", "長さ"], *[["OK"]] * 8]


def test_the_head_says_what_an_ok_leaves_out_and_what_governs():
    made = computed(case("geotextile"))
    assert all(made.result[name] in head(made) for name in ("out_scope", "out_unchecked", "out_governing"))
    assert "内的安定のみ" in head(made)
    assert "内的安定のみ" not in head(computed(case("geotextile_full")))


def test_marks_tell_the_examples_values_changed_defaults_and_standard_values():
    standard = {"kh": None, "kh_level": "2", "kh_ground": "III", "fill_type": "gravel", "gamma": None}
    made = computed(case("geotextile", n=0.4, Fs_pull=2.5, **standard))
    marks = {
        "H": "計算例の値", "n": None, "Fs_pull": "既定値 2", "Fs_pull_eq": None, "kh": "採用値 0.24",
        "gamma": "採用値 20", "kh_level": None, "fill_type": "入力値が優先",
    }  # fmt: skip
    for name, mark in marks.items():
        row = made.evaluation.package.area(f"in_{name}").top
        assert (made.evaluation.values(Area("入力", row, 8, row, 8))[0][0] or None) == mark, name
    assert "既定値から変えた係数が 1 か所" in head(made)


@pytest.mark.parametrize("kind", KINDS)
def test_the_drawing_stays_in_view_on_a_small_screen_and_coefficients_come_last(kind):
    workbook = openpyxl.load_workbook(template_path(kind))
    sheet = workbook["入力"]
    zoom, frozen = sheet.sheet_view.zoomScale / 100, range(1, sheet[sheet.freeze_panes].row)
    height = sum(sheet.row_dimensions[row].height for row in frozen) * 96 / 72
    assert height * zoom < 768 / 3
    for anchor in (chart.anchor for chart in sheet._charts):
        left = (5 + 11.5 * (anchor._from.col - 1)) * 7 + 5 * anchor._from.col  # Excel's 7 pixels to a digit
        assert (anchor._from.row, anchor.ext.cy / EMU_PER_PIXEL <= height) == (0, True)
        assert (left + anchor.ext.cx / EMU_PER_PIXEL) * zoom < 1366 - 45
    rows = {False: [], True: [9999]}
    for section in form_of(kind).sections:
        if not (isinstance(section, Table) and section.optional):
            rows[section.seldom].append(cells(workbook, section.fields[0].name)[0].row)
    assert max(rows[False]) < min(rows[True])
    assert all(cell.hyperlink.location in workbook.defined_names for cell in sheet[6] if cell.value)


@pytest.mark.parametrize("kind", ["mattress", "terre_armee"])
def test_the_calculation_sheets_are_locked_with_no_password(kind):
    workbook = openpyxl.load_workbook(template_path(kind))
    assert (workbook["計算書"].protection.sheet, workbook["計算書"].protection.password) == (True, None)
    assert not workbook["入力"].protection.sheet

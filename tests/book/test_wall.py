"""One wall along its stations. Layouts are judged from the JSON and the files alone, as a user's script would."""

import json
import random
import re
import shutil
from itertools import pairwise

import ezdxf
import ezsxf
import numpy as np
import openpyxl
import pytest

import xlcalc
from tests.helpers import case, edited, python_results, read, run
from tests.udfs.headless import Headless
from xlcalc.xlsx.office import libreoffice

HEAD = "測点,追加距離,天端高,地盤高"
SMALL = [(0, 104, 102.5), (6, 104, 102.5), (12, 104, 100.6), (18, 104, 100.6)]
GRADES = {
    "material_name": ["G-20", "G-40", "G-80"], "material_Tmax": [25, 50, 110], "material_Fcr": [1.6] * 3,
    "material_FD": [1] * 3, "material_FC": [1] * 3, "material_FB": [1] * 3, "material_price": [900, 1300, 2100],
}  # fmt: skip


def table(folder, rows, head=HEAD):
    lines = (",".join(map(str, (f"No.{k}", *row))) for k, row in enumerate(rows))
    (folder / "t.csv").write_text("\n".join((head, *lines)), encoding="utf-8")
    return folder / "t.csv"


def wall(folder, rows, base=None, head=HEAD, **options):
    options = {"jobs": 1, "bind": "none"} | options
    return xlcalc.wall(table(folder, rows, head), base or case("geotextile"), folder / "out", **options)


def random_rows(seed, steepest=0.04, count=4, tallest=6):
    pick, rows, distance, top = random.Random(seed).uniform, [], 0.0, 50.0
    for _ in range(count):
        rows.append((round(distance, 2), round(top, 3), round(top - pick(0.5, tallest), 3)))
        step = pick(4, 12)
        distance, top = distance + step, top + step * pick(-steepest, steepest)
    return rows


def section_at(base, stretch, distance, top, **changes):
    """The case of the section that stands at a distance."""
    there = [k for k, spans in enumerate(stretch["spans"]) if any(a <= distance <= b for a, b in spans)]
    levels, lengths, grades, spacings = (
        [stretch[name][k] for k in there] for name in ("levels", "lengths", "materials", "spacings")
    )
    if base["kind"] == "geotextile":
        own = {"H": top - stretch["base"], "layer_depth": [top - y for y in levels]}
        own |= {"layer_material": grades, "layer_length": lengths}
    else:
        Hw = 0.75 * len(levels)
        own = {"Hw": Hw, "Ht": top - stretch["base"] - Hw, "row_length": lengths, "row_spacing": spacings}
    return base | {"inputs": base["inputs"] | {f"in_{k}": v for k, v in (own | changes).items()}}


def assert_sound(made, rows, base, seed=0, least=5.0, samples=2):
    stretches, (distances, tops, grounds) = made.stretches, list(zip(*rows, strict=True))[:3]
    lift, pick = 0.25 if base["kind"] == "geotextile" else 0.75, random.Random(seed).uniform
    assert made.verdict == "OK", [s["cause"] for s in stretches]
    assert (stretches[0]["start"], stretches[-1]["end"]) == (distances[0], distances[-1])
    for a, b in pairwise(stretches):
        assert a["end"] == b["start"]
        assert (a["base"] - b["base"]) / lift == pytest.approx(round((a["base"] - b["base"]) / lift))
        bottom, top = max(a["base"], b["base"]), min(a["top"], b["top"]) - 1
        first, second = ({y for y in s["levels"] if bottom <= y <= top} for s in (a, b))
        assert first <= second or second <= first
    for stretch in stretches:
        assert stretch["end"] - stretch["start"] >= least - 1e-6
        along = np.linspace(stretch["start"], stretch["end"], 200)
        assert (np.interp(along, distances, grounds) - stretch["base"]).min() >= 0.5 - 1e-6
        assert np.interp(along, distances, tops).max() <= stretch["top"] + 1e-6
        for distance in (pick(stretch["start"], stretch["end"]) for _ in range(samples)):
            top = round(float(np.interp(distance, distances, tops)), 3)
            assert python_results(section_at(base, stretch, distance, top))["out_verdict"] == "OK", distance
    assert drawn_quantity(made.elevation) == pytest.approx(made.area, abs=0.01)
    stored = openpyxl.load_workbook(made.workbook, data_only=True)
    assert read(stored, "out_area") == pytest.approx(made.area, abs=0.05)
    assert read(stored, "out_cost") == pytest.approx(made.cost, rel=1e-4)


def drawn_quantity(path):
    total = 0.0
    for line in ezdxf.readfile(path).modelspace().query("LINE"):
        if named := re.fullmatch(r"補強材_.*_L([\d.]+)(?:_B([\d.]+))?", line.dxf.layer):
            total += abs(line.dxf.end.x - line.dxf.start.x) * float(named[1]) / float(named[2] or 1)
    return total


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    folder = tmp_path_factory.mktemp("small")
    return folder, wall(folder, SMALL)


@pytest.fixture
def again(small, tmp_path):
    """The small wall's folder, to run in once more."""
    shutil.copytree(small[0] / "out", tmp_path / "out")
    return tmp_path


@pytest.mark.parametrize(
    ("name", "seed", "steepest"),
    [("geotextile_full", 1, 0.04), ("geotextile", 2, 0.4), ("terre_armee_full", 3, 0.4)],
)
def test_random_profiles(tmp_path, name, seed, steepest):
    rows, base = random_rows(seed, steepest, count=3), case(name)
    assert_sound(wall(tmp_path, rows, base), rows, base, seed)


def test_lengths_and_grades_can_be_limited(tmp_path):
    rows, base = [(0, 110, 107), (5, 110, 107), (10, 110, 102), (15, 110, 102)], case("geotextile", **GRADES)

    def variety(made, name):
        return len({item for stretch in made.stretches for item in stretch[name]})

    free = wall(tmp_path, rows, base)
    assert min(variety(free, "lengths"), variety(free, "materials")) > 1
    few = wall(tmp_path, rows, base, max_lengths=1, max_grades=1)
    assert variety(few, "lengths") == variety(few, "materials") == 1
    assert few.cost > free.cost
    assert_sound(few, rows, base, samples=1)


def test_a_station_brings_its_soil_and_what_cannot_pass_is_named(tmp_path, capsys):
    rows = [(0, 104, 101, "", ""), (6, 104, 101, 24, ""), (12, 104, 101, "", ""), (18, 104, 101, "", ""), (24, 104, 101, "", 1)]  # fmt: skip
    base = xlcalc.build(case("geotextile"), tmp_path / "base.xlsx").path
    path = table(tmp_path, rows, f"{HEAD},せん断抵抗角,in_L_limit")
    status, out, err = run(
        capsys, "wall", path, "--base", base, "-o", tmp_path, "--json", "--strict", "--bind", "none"
    )
    *sound, failed = json.loads(out)["stretches"]
    assert (status, failed["start"], failed["verdict"], failed["file"]) == (1, 18, "NG", None)
    assert "length" in failed["cause"] and "18-24 m" in err
    assert [(s["start"], s["end"]) for s in sound] == [(0, 12), (12, 18)]
    assert python_results(section_at(case("geotextile"), sound[0], 3, 104, phi=24))["out_verdict"] == "OK"
    assert sum(sound[0]["lengths"]) > sum(sound[1]["lengths"])


def test_a_deeper_base_is_checked_nearer_to_the_weak_stratum(tmp_path):
    soils = {"ground_thickness": [2, 5], "ground_phi": [35, 0], "ground_c": [30, 60], "water_depth": None}
    base = case("geotextile_full", **soils)
    (stretch,) = wall(tmp_path, [(0, 104, 102.5), (5, 104, 101)], base).stretches
    assert (
        python_results(section_at(base, stretch, 0, 104, ground_thickness=[0.5, 6.5]))["out_verdict"] == "OK"
    )
    report = openpyxl.load_workbook(tmp_path / "out" / stretch["file"], data_only=True)
    assert read(report, "in_ground_thickness") == [0.5, 6.5]


def test_a_layer_left_on_top_where_others_stop_is_made_strong_enough(tmp_path):
    rows, base = [(0, 106, 100.5), (5, 104.2, 100.5)], case("geotextile", **GRADES, phi=27, kh=0.2, n=0)
    made = wall(tmp_path, rows, base)
    assert made.stretches[0]["spans"][0] != [[0, 5]]
    assert_sound(made, rows, base, samples=4)


def test_stations_bring_their_ground_lines_and_the_cut_runs_straight_between(tmp_path):
    def ground(bench):
        return "1;1;1;2;2", f"-9;{bench};{bench + 6};-9;9", "0;0;10;-4;-4"

    rows = [(0, 104, 102.5, *ground(3.5)), (12, 104, 98.5, *ground(9))]
    base = case(
        "geotextile_full",
        ground_thickness=[5],
        ground_gamma=[20],
        ground_phi=[38],
        ground_c=[80],
        water_depth=None,
    )
    made = wall(tmp_path, rows, base, f"{HEAD},in_stratum_no,in_stratum_x,in_stratum_y")
    first, *_, last = made.stretches
    assert made.verdict == "OK"
    assert first["lengths"][-1] <= 3.5 < last["lengths"][-1] <= 3.5 + 5.5 * last["start"] / 12


def test_stretches_that_are_alike_share_a_report(tmp_path):
    made = wall(tmp_path, [(0, 104, 102.5), (6, 104, 102.5), (7, 104, 101.5), (13, 104, 101.5), (14, 104, 102.5), (20, 104, 102.5)])  # fmt: skip
    assert [s["file"] for s in made.stretches] == ["H2.00.xlsx", "H3.00.xlsx", "H2.00.xlsx"]
    report = openpyxl.load_workbook(made.reports["H3.00"], data_only=True)
    assert [104 - depth for depth in read(report, "in_layer_depth")] == made.stretches[1]["levels"]
    assert read(report, "out_verdict") == "OK"


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([(0, 104, 101), (20, 104, 101), (10, 104, 101)], r"line 4 \(No.2\): is out of order"),
        ([(0, 104, 101), (0, 104, 101)], "line 3 .* repeated from line 2"),
        ([(0, 104, 101), (10, 100, 101)], "line 3 .* is below the ground"),
        (
            [(0, 104, ""), (10, "x", 101)],
            r"line 2 .*地盤高: is blank\n.*line 3 .*天端高: 'x' is not a number",
        ),
        ([(0, 104, 101)], "at least two stations"),
        ([(0, 104, 101), (50_000, 104, 101)], "line 3 .* in metres"),
    ],
)
def test_bad_stations_are_refused_by_line(tmp_path, rows, cause):
    with pytest.raises(xlcalc.XlcalcError, match=cause):
        wall(tmp_path, rows)
    assert not (tmp_path / "out").exists()


def test_quantities_are_live_and_equal_a_hand_sum(small, tmp_path):
    made = small[1]
    assert made.area == pytest.approx(
        sum((s["end"] - s["start"]) * sum(s["lengths"]) for s in made.stretches)
    )
    face = sum((s["end"] - s["start"]) * (104 - s["base"]) for s in made.stretches) * (1 + 0.3**2) ** 0.5
    book = openpyxl.load_workbook(made.workbook)
    book["数量計算書"]["E3"] = 3000
    book.save(tmp_path / "priced.xlsx")
    result = xlcalc.recalc(tmp_path / "priced.xlsx")
    assert result["out_cost"] == pytest.approx(3000 * made.area)
    assert result["out_facing_area"] == pytest.approx(face, rel=1e-3)


def test_sxf_holds_the_same_layers_in_true_millimetres(small):
    folder, made = small
    drawn = {(y, s["start"], s["end"]) for s in made.stretches for y in s["levels"]}
    parsed = ezsxf.parse_sfc(str(folder / "out/elevation.sfc"), strict=True)
    lines = [
        f["points"] for f in parsed["typed_features"] if f["kind"] == "polyline" and len(f["points"]) == 2
    ]
    assert drawn <= {(a["y"] / 1000, a["x"] / 1000, b["x"] / 1000) for a, b in lines}
    assert ezsxf.parse_p21(str(folder / "out/elevation.p21"), strict=True)["typed_features"]
    assert not ezdxf.readfile(made.elevation).audit().has_errors


def test_running_again_redoes_only_what_changed(again):
    assert wall(again, SMALL).written == []
    changed = wall(again, [*SMALL[:2], (12, 104, 100), (18, 104, 100)])
    reports = {path.name for path in changed.written if path.name.startswith("H")}
    assert reports and "H2.00.xlsx" not in reports and changed.stretches[0]["file"] == "H2.00.xlsx"
    assert {path.name for path in (again / "out").glob("H*.xlsx")} == {s["file"] for s in changed.stretches}


def test_an_edited_file_is_never_overwritten(again):
    mine = {
        again / "out" / name: name.encode()
        for name in ("H2.00.xlsx", "H4.00.xlsx", "wall.xlsx", "elevation.dxf")
    }
    for path, content in mine.items():
        assert path.exists()
        path.write_bytes(content)
    made = wall(again, [*SMALL[:2], (12, 104, 100), (18, 104, 100)])
    assert all(path.read_bytes() == content for path, content in mine.items())
    assert (made.workbook.name, made.stretches[0]["file"]) == ("wall (2).xlsx", "H2.00 (2).xlsx")
    assert all(any(path.name in note.english for note in made.notes) for path in mine)


@pytest.mark.skipif(not libreoffice(), reason="needs LibreOffice")
def test_the_pdf_is_numbered_through_and_its_contents_are_true(again):
    from pypdf import PdfReader

    pdf = PdfReader(wall(again, SMALL, bind="all").pdf)
    texts = [page.extract_text() for page in pdf.pages]
    marks = {
        mark.title: pdf.get_destination_page_number(mark) + 1
        for mark in pdf.outline
        if not isinstance(mark, list)
    }
    assert sum(title.startswith("計算書") for title in marks) >= 2
    contents = "".join(pdf.pages[1].extract_text(extraction_mode="layout").split())
    for title, page in [mark for mark in marks.items() if mark[1] > 2]:
        assert re.search(rf"{re.escape(''.join(title.split()))}{page}", contents)
        assert "".join(title.split())[-4:] in "".join(texts[page - 1].split())
    numbers = {
        k: int(found[1])
        for k, text in enumerate(texts, 1)
        if (found := re.search(r"(?m)^- ?(\d+) ?-$", text))
    }
    assert len(numbers) >= len(texts) - len(marks) and all(k == number for k, number in numbers.items())


def test_the_button_reads_the_stations_and_rules_of_its_workbook(again, monkeypatch):
    def stations(book):
        sheet = book["測点"]
        first = next(cell.row for cell in sheet["A"] if cell.value == "測点") + 1
        for k, row in enumerate(SMALL):
            for column, value in enumerate((f"No.{k}", *row), start=1):
                sheet.cell(first + k, column, value)
        sheet["B3"] = 20

    whole = xlcalc.wall
    monkeypatch.setattr(
        xlcalc, "wall", lambda *given, **options: whole(*given, **options, bind="none"), raising=False
    )
    host = Headless(edited("geotextile", again / "book.xlsx"))
    host.chosen = again / "out"
    message, alarm = host.press("wall")
    assert alarm and "このブック" in message
    host = Headless(edited("geotextile", again / "book.xlsx", then=stations))
    host.chosen = again / "out"
    message, alarm = host.press("wall")
    assert not alarm and message.startswith("判定：OK") and "1 区間" in message
    assert host.opened == again / "out/wall.xlsx"
    assert any("図面と数量" in (status or "") for status in host.statuses)

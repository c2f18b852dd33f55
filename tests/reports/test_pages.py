"""The printed pages: numbering, contents and summary, read back as a checker would read them."""

import io
import re
import shutil
import subprocess
from collections import defaultdict
from itertools import pairwise

import pypdf
import pytest

import xlcalc
from tests.helpers import assert_routes_agree, case, computed, edited
from xlcalc.book.bookmarks import bind
from xlcalc.book.layout import paginate, printed_areas
from xlcalc.book.report_pdf import Printable, report_pdfs
from xlcalc.reports.kit.marks import BREAK, CHAPTER, CONTENTS_PAGES
from xlcalc.reports.kit.names import MUST_BREAK, PAGE_HEIGHT
from xlcalc.xlsx.package import Area

needs_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="poppler-utils is not installed")


def layers(count, H=8, **changes):
    depths = [round(H * k / count, 3) for k in range(1, count + 1)]
    layout = {"layer_depth": depths, "layer_material": [1] * count, "layer_length": [H] * count}
    return case("geotextile_full", H=H, **layout | changes)


def printed_lines(content):
    evaluation = computed(content).evaluation
    contents = evaluation.package.area(CONTENTS_PAGES)
    for area in printed_areas(evaluation.package).values():
        sheet = evaluation.sheets[area.sheet]
        for number in (number for number in area.rows if not sheet.row(number).get("hidden")):
            (cells,) = evaluation.values(Area(area.sheet, number, 1, number, 12))
            if area.sheet == contents.sheet and number in contents.rows:  # written after the evaluation
                cells = [*cells[:-1], sheet.cells(number, contents.columns)[0].findtext("{*}v")]
            yield " ".join(str(cell) for cell in cells if cell not in (None, "")).replace("　", " ").strip()


def pdf_pages(pdf):
    made = subprocess.run(["pdftotext", "-layout", "-", "-"], input=pdf, capture_output=True, check=True)
    pages = made.stdout.decode().split("\f")[:-1]
    return [[line for line in map(squeezed, page.splitlines()) if line] for page in pages]


def squeezed(text):
    return re.sub(r"\s", "", text)


def contents_of(lines):
    """(entry, page) for each line of the contents."""
    start = lines.index("目次") + 1
    entries = [line.rsplit(" ", 1) for line in lines[start : lines.index("計算結果の総括", start)] if line]
    return [(text, int(float(page))) for text, page in entries]


def flattened(outline):
    return [leaf for item in outline for leaf in (flattened(item) if isinstance(item, list) else [item])]


def assert_true_to_the_pdf(pdf, first_page):
    """Every entry, bookmark and link leads to the page whose foot bears the number that the contents print."""
    pages, reader = pdf_pages(pdf), pypdf.PdfReader(io.BytesIO(pdf))
    assert [page[-1] for page in pages] == [f"-{first_page + k}-" for k in range(len(pages))]
    bookmarks = flattened(reader.outline)[2:]
    indexes = {page.indirect_reference.idnum: k for k, page in enumerate(reader.pages)}
    links = [link.get_object() for page in reader.pages for link in page.get("/Annots", [])]
    targets = [indexes[link["/Dest"][0].idnum] for link in links]
    assert len(bookmarks) > 5
    assert targets[: len(bookmarks)] == [reader.get_destination_page_number(item) for item in bookmarks]
    for item, target in zip(bookmarks, targets, strict=False):
        assert squeezed(item.title) in pages[target]
        assert f"{squeezed(item.title)}{first_page + target}" in [
            line for page in pages[1:4] for line in page
        ]
    return len(bookmarks), len(links)


CASES = {
    "walls with every check": case("geotextile_full", first_chapter=4),
    "no loads and no foundation": case("geotextile", load_name=[], load_kind=[], load_q=[], load_start=[], load_end=[]),
    "strips": case("terre_armee_full"),
    "mattress": case("mattress", first_chapter=12),
    "pullout": case("pullout"),
}  # fmt: skip


@pytest.mark.parametrize("content", CASES.values(), ids=CASES)
def test_numbers_run_on_without_a_gap(content):
    lines = list(printed_lines(content))
    entries = [text for text, _ in contents_of(lines)]
    lines = lines[lines.index("計算結果の総括") :]
    assert [line for line in lines if line in entries] == entries
    series = defaultdict(list)
    for line in [*entries, *(line for line in lines if re.match("[図表]-", line))]:
        if found := re.match(r"([図表]-\d+\.|別紙|(?:\d+\.)*)(\d+)\.? ", line):
            series[found[1]].append(int(found[2]))
    chapters, first = series.pop(""), content["inputs"].get("in_first_chapter", 1)
    assert chapters == list(range(first, first + len(chapters)))
    assert any(name.startswith("図") for name in series)
    for name, numbers in series.items():
        assert numbers == list(range(1, len(numbers) + 1)), name
        assert name == "別紙" or int(re.search(r"\d+", name)[0]) in chapters
    assert not [line for line in lines if "§" in line]


def test_the_summary_says_what_governs_and_points_to_its_section():
    content = layers(3, first_chapter=7)
    lines, outputs = list(printed_lines(content)), computed(content).result.outputs
    (words,) = (line for line in lines if line.startswith("総合判定 NG 照査した"))
    rows = [
        line
        for line in lines[: lines.index("7. 内的安定計算")]
        if re.search(r"█* (OK|NG)$", line) and "█" in line
    ]
    assert outputs["out_verdict"] == "NG"
    assert f"{sum(row.endswith('NG') for row in rows)} 項目が満足しない" in words
    assert outputs["out_governing"] in words
    assert f"{outputs['out_ratio']:.3f}" in words
    tension = next(row for row in rows if row.startswith("補強材の引張強さ（常時）"))
    assert f"{tension.split()[1]} ジオテキスタイルの引張強さの照査" in lines
    full = max(row.count("█") for row in rows)
    assert all((row.count("█") == full) == row.endswith("NG") for row in rows)


@pytest.mark.parametrize("weak", [20, 21, 41, 80])
def test_the_governing_layer_is_found_across_spare_headers(weak):
    content = layers(
        80,
        layer_length=[0.5 if k == weak else 30 for k in range(1, 81)],
        check_external="off",
        check_overall="off",
    )
    assert any(f"照査値が最大の第 {weak} 段について、定着長" in line for line in printed_lines(content))


@needs_poppler
def test_contents_links_and_bookmarks_are_true_whatever_the_number_of_layers(office):
    variants = [(layers(6), 1), (layers(57, first_page=120, first_chapter=3), 120)]
    reports, listed = [], []
    for content, _ in variants:
        reports.append(Printable(computed(content).evaluation))
        listed.append(contents_of(list(printed_lines(content))))
    pdfs = report_pdfs(reports)
    for pdf, report, entries, (_, first) in zip(pdfs, reports, listed, variants, strict=True):
        bookmarks, links = assert_true_to_the_pdf(pdf, first)
        assert len(entries) == bookmarks < links  # the summary's rows are links too
        assert len(pdf_pages(pdf)) == report.pages.count
    assert reports[0].pages.count < reports[1].pages.count

    bound = pypdf.PdfReader(io.BytesIO(bind(list(zip("AB", pdfs, strict=True)))))
    assert [item.title for item in bound.outline[::2]] == ["A", "B"]
    second = bound.pages[reports[0].pages.count :]
    assert second[1]["/Annots"][0].get_object()["/Dest"][0].idnum in [
        page.indirect_reference.idnum for page in second
    ]


@needs_poppler
def test_the_contents_stay_true_where_the_program_breaks_pages_of_its_own(office, tmp_path):
    def narrower(workbook):
        workbook["計算書"].page_margins.bottom = 3.2

    source = edited("mattress", tmp_path / "a.xlsx", narrower)
    pdf = xlcalc.export(source, tmp_path / "a.pdf").path.read_bytes()
    assert len(pdf_pages(pdf)) > Printable(computed(case("mattress")).evaluation).pages.count
    assert_true_to_the_pdf(pdf, 1)


def test_a_spacing_at_its_limit_does_not_hide_the_nearest_check():
    content = case("geotextile")
    outputs = assert_routes_agree(content)
    others = [x for name, x in outputs.items() if re.fullmatch("out_(?!gap).+_ratio", name) and x]
    assert outputs["out_gap_ratio"] == 1
    assert outputs["out_ratio"] == max(others)
    assert assert_routes_agree(case("geotextile", spacing_max=0.5))["out_governing"].startswith(
        "補強材の敷設間隔"
    )


def test_pullout_readings_say_whether_the_fit_used_them():
    forces = case("pullout")["inputs"]["in_F"]
    forces[12:14] = [3.0, 2.0]  # the first grid breaks
    forces[17] = 4.0  # a dip before the second test's peak
    content = case("pullout", F=forces)
    marks = [line.split()[-1] for line in printed_lines(content) if re.search("(使用|除外（.*）)$", line)]
    tests = [marks[k : k + 14] for k in range(0, len(marks), 14)]
    assert tests[0] == ["除外（動く前）", *["使用"] * 11, *["除外（破断後）"] * 2]
    assert [test.count("使用") for test in tests] == computed(content).result["out_test_used"]


def test_the_cover_names_who_answers_for_it():
    given = {"office": "=設計事務所", "date": "令和8年12月", "made_by": "作成担当", "checked_by": "照査担当"}
    lines = list(printed_lines(case("mattress", **given)))
    assert all(text in " ".join(lines[: lines.index("目次")]) for text in given.values())


@pytest.mark.parametrize("name", ["geotextile_full", "terre_armee_full"])
def test_a_wall_report_cites_its_own_sections_and_numbers_every_table(name):
    lines = [line for line in printed_lines(case(name, first_chapter=30)) if line]
    sections = {text.split()[0] for text, _ in contents_of(lines)}
    lines = lines[lines.index("計算結果の総括") :]
    cited = {
        found for line in lines for found in re.findall(r"(?<![\d.])\d+\.\d+\.\d+|(?<=（)\d+\.\d(?=）)", line)
    }
    assert cited
    assert cited <= sections
    above = [before for before, line in pairwise(lines) if line.startswith(("項 目", "段\n"))]
    assert len(above) > 15
    assert all(re.match(r"(総括)?表-\d", line) for line in above)
    assert not [line for line in lines if line.split().count("－") > 2 and not re.search("[＝×(]", line)]


def test_the_list_of_loads_adds_up_to_each_layers_load():
    loads = {
        "load_q": [10, 25, 7, 40],
        "load_start": [3, 0.2, 5, 60],
        "load_end": [9, 2, 6, 70],
        "load_kind": ["live", "dead", "dead", "live"],
    }
    content = case("geotextile", **loads)
    outputs, sums = assert_routes_agree(content), []
    for line in printed_lines(content):
        if re.match("表-.*荷重の算出一覧表", line):
            sums.append([0.0] * len(outputs["out_qL"]))
        elif sums and re.fullmatch(r"[\d.]+( [\d.]+){4}", line) and len(sums) <= 2:
            load, layer, *_, pressure = map(float, line.split())
            assert load != 4  # too far away to reach any layer
            sums[-1][int(layer) - 1] += pressure
    assert sums == [pytest.approx(outputs[name]) for name in ("out_qL", "out_qL_eq")]
    assert 0 < sum(sums[1]) < sum(sums[0])


@pytest.mark.parametrize(
    "content",
    [*CASES.values(), layers(80), layers(2, 1.5), layers(3, layer_length=[3] * 3)],
    ids=[*CASES, "80 layers", "low wall", "NG wall"],
)
def test_only_a_chapters_last_page_is_less_than_half_full(content):
    evaluation = computed(content).evaluation
    for sheet, layout in paginate(evaluation.package, evaluation.named).layouts.items():
        for first, following in pairwise([0, *layout.breaks]):
            filled = sum(height for row, height in layout.heights.items() if first <= row < following)
            ((mark,),) = evaluation.values(Area(sheet, following, BREAK, following, BREAK))
            assert PAGE_HEIGHT / 2 < filled <= PAGE_HEIGHT or mark in (CHAPTER, MUST_BREAK), (sheet, first)

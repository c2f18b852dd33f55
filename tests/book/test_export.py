import shutil
import subprocess

import ezdxf
import openpyxl
import pytest

import xlcalc
from tests.helpers import case, cells, edited, read, run
from xlcalc.book.templates import template_path
from xlcalc.xlsx.package import Package


def test_a_values_only_copy_is_fresh_and_holds_no_formula(tmp_path):
    built = xlcalc.build(case("geotextile", site="=1+1"), tmp_path / "built.xlsx").path
    source = edited(built, tmp_path / "a.xlsx", phi=35)
    before = source.read_bytes()
    xlcalc.export(source, tmp_path / "b.xlsx")
    assert source.read_bytes() == before
    copy = openpyxl.load_workbook(tmp_path / "b.xlsx")
    assert not [cell for sheet in copy for row in sheet for cell in row if cell.data_type == "f"]
    assert read(copy, "out_Treq") == xlcalc.FUNCTIONS["GEO_TREQ"](8, 0.3, 19, 35)
    assert (read(copy, "out_version"), read(copy, "in_site")) == (xlcalc.__version__, "=1+1")
    assert "値のみ" in copy["入力"]["A4"].value
    assert len(copy["計算書"]._charts) == len(openpyxl.load_workbook(source)["計算書"]._charts)
    with pytest.raises(xlcalc.XlcalcError, match="values only"):
        xlcalc.recalc(tmp_path / "b.xlsx")


@pytest.mark.parametrize("suffix", [".xlsx", ".pdf", ".dxf"])
def test_bad_input_exports_nothing(tmp_path, capsys, suffix):
    status, _, err = run(
        capsys, "export", edited("mattress", tmp_path / "a.xlsx", B=None), "-o", tmp_path / f"b{suffix}"
    )
    assert (status, "in_B" in err, (tmp_path / f"b{suffix}").exists()) == (2, True, False)


def test_the_workbook_itself_and_unknown_formats_are_refused(tmp_path):
    path = xlcalc.new("mattress", tmp_path / "a.xlsx")
    for target, cause in ((path, "workbook itself"), (tmp_path / "a.docx", "must end in")):
        with pytest.raises(xlcalc.XlcalcError, match=cause):
            xlcalc.export(path, target, overwrite=True)
    assert Package.open(path).parts == Package.open(template_path("mattress")).parts


def test_an_ok_typed_over_a_formula_is_not_exported(tmp_path):
    forged = edited(
        "mattress",
        tmp_path / "a.xlsx",
        lambda book: setattr(cells(book, "out_verdict")[0], "value", "OK"),
        H=0.1,
    )
    with pytest.raises(xlcalc.XlcalcError, match="formula has been overwritten"):
        xlcalc.export(forged, tmp_path / "b.xlsx")


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="poppler-utils is not installed")
def test_the_pdf_is_the_report_alone_with_no_empty_page(office, tmp_path):
    xlcalc.export(template_path("terre_armee"), tmp_path / "計算 書.pdf")
    text = subprocess.run(
        ["pdftotext", tmp_path / "計算 書.pdf", "-"], capture_output=True, check=True
    ).stdout.decode()
    pages = ["".join(page.split()) for page in text.split("\f")[:-1]]
    assert f"xlcalc{xlcalc.__version__}" in pages[0]
    assert "目次" in pages[1]
    assert "総合判定" in pages[2]
    assert "9.027" in text
    assert "隠れた行" not in text
    assert all(f"-{number}-" in page and len(page) > 40 for number, page in enumerate(pages, start=1))


def test_with_no_program_to_print_the_message_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr("xlcalc.book.pdf.libreoffice", lambda: None)
    monkeypatch.setattr("sys.platform", "linux")
    with pytest.raises(xlcalc.XlcalcError, match="needs Excel or LibreOffice"):
        xlcalc.export(template_path("mattress"), tmp_path / "a.pdf")


def lines_of(path, layer):
    drawing = ezdxf.readfile(path)
    assert not drawing.audit().has_errors
    assert drawing.units == ezdxf.units.M
    return [
        [float(x) for point in line.get_points("xy") for x in point]
        for line in drawing.modelspace().query(f'LWPOLYLINE[layer=="{layer}"]')
    ]


def test_a_wall_is_drawn_at_true_size_with_japanese_text(tmp_path):
    layers = {"layer_depth": [2, 5], "layer_material": [1, 1], "layer_length": [6.5, 4]}
    xlcalc.export(
        xlcalc.build(case("geotextile", H=5, n=0.5, site="髙橋線", **layers), tmp_path / "a.xlsx").path,
        tmp_path / "a.dxf",
    )
    assert lines_of(tmp_path / "a.dxf", "補強材") == [[1.5, 3, 8, 3], [0, 0, 4, 0]]
    assert lines_of(tmp_path / "a.dxf", "構造物") == [[0, 0, 2.5, 5]]
    space = ezdxf.readfile(tmp_path / "a.dxf").modelspace()
    texts = "\n".join(text.dxf.text for text in space.query("TEXT"))
    assert all(words in texts for words in ("髙橋線", "判定：NG", f"xlcalc {xlcalc.__version__}"))
    arc = space.query('ARC[layer=="すべり面"]').first
    assert (arc.start_point.magnitude, arc.end_point.y) == pytest.approx((0, 5), abs=1e-3)


@pytest.mark.parametrize(
    ("kind", "count", "length"),
    [("terre_armee", 10, 6.5), ("mattress", 1, 2.872), ("fem_footing", 1, 0.5), ("fem_embankment", 4, 4)],
)
def test_every_section_is_drawn(tmp_path, kind, count, length):
    xlcalc.export(template_path(kind), tmp_path / "a.dxf")
    lines = lines_of(tmp_path / "a.dxf", "補強材")
    assert (len(lines), lines[0][2] - lines[0][0]) == (count, pytest.approx(length))

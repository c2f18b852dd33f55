import io
import json
import zipfile
from pathlib import Path

import pytest

import xlcalc
from tests.helpers import case, run
from xlcalc.book.cases import read_case
from xlcalc.book.templates import CASES, template_path


def zipped(**parts):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def with_broken_sheet():
    with zipfile.ZipFile(template_path("geotextile")) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    return zipped(**parts | {"xl/worksheets/sheet1.xml": b"<worksheet"})


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: b"", "damaged"),
        (lambda: template_path("geotextile").read_bytes()[:20_000], "damaged"),
        (with_broken_sheet, "damaged"),
        (lambda: zipped(mimetype=b"spreadsheet"), "not an ordinary Excel workbook"),
        (lambda: b"\xd0\xcf\x11\xe0" + bytes(600), "old .xls"),
        (lambda: b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "is encrypted;"),
        (lambda: zipped(big=bytes(201 * 2**20)), "unpacks beyond"),
        (lambda: bytes(51 * 2**20), "larger than the limit"),
    ],
)
def test_an_unreadable_workbook_is_explained_and_left_alone(tmp_path, capsys, content, cause):
    path, data = tmp_path / "a.xlsx", content()
    path.write_bytes(data)
    status, _, err = run(capsys, "recalc", path)
    assert status == 2
    assert cause in err
    assert path.read_bytes() == data


def test_nothing_is_overwritten_unasked(tmp_path, capsys):
    path = tmp_path / "a.xlsx"
    path.write_text("mine")
    for command in (
        ["new", "geotextile", path],
        ["build", CASES / "geotextile.toml", "-o", path],
        ["recalc", template_path("geotextile"), "-o", path],
    ):
        status, _, err = run(capsys, *command)
        assert (status, path.read_text()) == (2, "mine")
        assert "--force" in err
    assert run(capsys, "new", "geotextile", path, "--force")[0] == 0


@pytest.mark.parametrize(
    ("hinder", "cause"),
    [(lambda p: p.chmod(0o444), "read-only"), (lambda p: p.with_name("~$a.xlsx").touch(), "open in Excel")],
)
def test_read_only_and_open_files_are_refused(tmp_path, hinder, cause):
    path = xlcalc.new("geotextile", tmp_path / "a.xlsx")
    hinder(path)
    with pytest.raises(xlcalc.XlcalcError, match=cause):
        xlcalc.recalc(path)


def test_a_write_that_windows_refuses_loses_nothing(tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError(13, "in use")

    path = tmp_path / "a.xlsx"
    path.write_text("mine")
    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(xlcalc.XlcalcError, match="locked"):
        xlcalc.new("geotextile", path, overwrite=True)
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("a.xlsx", "mine")]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp932", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("suffix", [".toml", ".JSON"])
def test_case_files_in_every_windows_encoding(tmp_path, encoding, suffix):
    text = (
        (CASES / "geotextile.toml").read_text("utf-8")
        if suffix == ".toml"
        else json.dumps(case("geotextile"), ensure_ascii=False)
    )
    path = tmp_path / f"ケース{suffix}"
    path.write_bytes(text.replace("\n", "\r\n").replace("in_H = ", "in_H\u3000= ").encode(encoding))
    assert read_case(path).inputs == case("geotextile")["inputs"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("kind = ", "not valid TOML"), ("[1]", '"kind"'), ('kind = "geotextile"', '"inputs"'),
        ('{"kind": "geotextil", "inputs": {}}', "did you mean geotextile"), ('{"inputs": {"in_H": 1, "in_H": 2}}', "twice"),
    ],
)  # fmt: skip
def test_a_bad_case_file_is_explained(tmp_path, text, cause):
    (tmp_path / "a.toml").write_text(text)
    with pytest.raises(xlcalc.XlcalcError, match=cause):
        xlcalc.build(tmp_path / "a.toml", tmp_path / "a.xlsx")
    assert not (tmp_path / "a.xlsx").exists()

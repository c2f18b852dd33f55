"""The bundle, made from small wheels of our own, and its installer's handling of files. tests/windows runs a real one."""

import zipfile

import pytest

from tests.helpers import run
from udfs.bundle import MANIFEST, PACKAGES, archive, setup
from xlcalc import XlcalcError

WHEELS = {
    "xlwings-1.0": (
        [
            "pywin32; sys_platform == 'win32'",
            "appscript; sys_platform == 'darwin'",
            "sphinx; extra == 'docs'",
        ],
        ["xlwings/__init__.py", "xlwings/pro/paid.py", "xlwings-1.0.data/data/xlwings64-1.0.dll"],
    ),
    "pywin32-1.0": (["numpy<3"], ["win32/api.py"]),
    "numpy-2.0": ([], ["numpy/two.py", "numpy/linalg/tests/test_it.py"]),
    "numpy-3.0": ([], ["numpy/three.py"]),
}


def zipped(path, files):
    with zipfile.ZipFile(path, "w") as made:
        for name, data in files.items():
            made.writestr(name, data)
    return path


def embeddable(path, version="311", machine=b"\x64\x86", folder=""):
    program = b"MZ".ljust(0x3C, b"\0") + b"\x40\0\0\0PE\0\0" + machine
    names = ("LICENSE.txt", *(f"python{version}.{suffix}" for suffix in ("dll", "zip", "_pth")))
    return zipped(path, {f"{folder}python.exe": program} | {folder + name: "" for name in names})


@pytest.fixture(scope="module")
def unzipped(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bundle")
    for wheel, (needs, files) in WHEELS.items():
        name, version = wheel.split("-")
        about = [f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\nLicense: MIT"]
        described = {
            "METADATA": "\n".join([*about, *(f"Requires-Dist: {need}" for need in needs)]),
            "WHEEL": "Wheel-Version: 1.0\nTag: py3-none-win_amd64",
            "licenses/LICENSE": f"terms of {name}",
        }
        contents = dict.fromkeys(files, "") | {f"{wheel}.dist-info/{k}": v for k, v in described.items()}
        zipped(folder / f"{wheel}-py3-none-win_amd64.whl", contents)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PIP_NO_INDEX", "1")
        patch.setenv("PIP_FIND_LINKS", str(folder))
        patch.setattr(archive, "own_requirements", lambda: ["xlwings", "numpy"])
        made = archive.bundle(folder / "xlcalc.zip", embeddable(folder / "python.zip", folder="cp311/"))
    with zipfile.ZipFile(made) as opened:
        opened.extractall(folder / "out")
    return folder / "out"


def test_it_holds_what_windows_needs_with_each_licence_and_nothing_paid(unzipped):
    names = {path.relative_to(unzipped).as_posix() for path in unzipped.rglob("*") if path.is_file()}
    wanted = ("win32/api.py", "numpy/two.py", "udfs/bundle/setup.py", "xlcalc/workbooks/geotextile.xlsx")
    assert {"install.bat", "python/xlwings64-1.0.dll", *(f"{PACKAGES}/{name}" for name in wanted)} <= names
    assert not [
        n for n in names if n.endswith(("three.py", "paid.py", "test_it.py", ".pyc")) or not n.isascii()
    ]
    assert (unzipped / "licenses/pywin32/LICENSE").read_text() == "terms of pywin32"
    assert "numpy 2.0: MIT" in (unzipped / "licenses/index.txt").read_text("utf-8-sig")
    assert "すべて展開」を選び、展開したフォルダーの install.bat を実行してください。\r\n" in (
        (unzipped / "install.bat").read_bytes().decode("cp932")
    )


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda path: path.write_text("text"), "not a zip"),
        (lambda path: zipped(path, {"python.exe": ""}), "no embeddable Python"),
        (lambda path: embeddable(path, "310"), "is Python 3.10"),
        (lambda path: embeddable(path, machine=b"\x4c\x01"), "not for 64-bit"),
        (lambda path: None, "no such file"),
    ],
)
def test_a_wrong_python_is_refused(tmp_path, capsys, make, cause):
    make(tmp_path / "python.zip")
    status, _, said = run(
        capsys, "addin", "bundle", "-o", tmp_path / "a.zip", "--python", tmp_path / "python.zip"
    )
    assert (status, cause in said, (tmp_path / "a.zip").exists()) == (2, True, False)


def test_a_damaged_or_missing_file_stops_the_installer_before_it_changes_anything(unzipped, tmp_path):
    source, target = tmp_path / "source", tmp_path / "Programs/xlcalc"
    for copy in (source, target):
        setup.copy_checked(unzipped, copy)
    for harm in (lambda path: path.write_text("cut"), lambda path: path.unlink()):
        harm(source / PACKAGES / "xlcalc/errors.py")
        with pytest.raises(XlcalcError, match=r"errors\.py が足りないか"):
            setup.install(source, target)
        assert list(target.parent.iterdir()) == [target]
        assert (target / MANIFEST).is_file()


def test_a_folder_that_is_not_ours_is_not_replaced(unzipped, tmp_path):
    (tmp_path / "計算書.xlsx").touch()
    with pytest.raises(XlcalcError, match="xlcalc 以外のファイル"):
        setup.install(unzipped, tmp_path)


def test_the_older_copy_comes_back_if_the_new_one_cannot_be_registered(tmp_path):
    for name in ("old", "new"):
        (tmp_path / name).mkdir()
        (tmp_path / name / name).touch()
    with pytest.raises(ZeroDivisionError), setup.replaced(tmp_path / "old", tmp_path / "new"):
        assert [1 / 0 for path in (tmp_path / "old").iterdir() if path.name == "new"]
    assert [path.name for path in (tmp_path / "old").iterdir()] == ["old"]

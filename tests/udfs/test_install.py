"""Installing for Excel, into folders that stand for a Windows user's."""

import sys
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

import pytest

from tests.helpers import run
from udfs import doctor, install
from udfs.excel import settings
from udfs.machine import Machine, is_store_python
from xlcalc import XlcalcError


@pytest.fixture
def windows(tmp_path):
    home = tmp_path / "設計 一課"
    return Machine(
        "win32", home, home / "AppData/Roaming", Path(sys.executable), "cp932", None, home / "profile"
    )


def problems(machine):
    return "\n".join(finding.english for finding in doctor.examine(machine) if not finding.fine)


def test_install_is_per_user_repeatable_and_removable(windows):
    machine = replace(windows, python=windows.home / "OneDrive - 会社/環境/Scripts/python.exe")
    list(install.install(machine))
    path = settings.settings_path(machine)
    path.write_bytes(path.read_bytes() + b'"SHOW CONSOLE","True"\r\n')
    list(install.install(machine))
    assert path.read_bytes().decode("cp932").splitlines() == [
        '"ADD_WORKBOOK_TO_PYTHONPATH","false"',
        f'"INTERPRETER_WIN","{machine.python}"',
        '"SHOW CONSOLE","True"',
    ]
    assert (machine.roaming / "Microsoft/Excel/XLSTART/xlcalc.xlam").is_file()
    for _ in range(2):
        list(install.remove(machine))
    assert not [path for path in machine.home.rglob("*") if path.is_file()]


def test_a_path_that_excel_cannot_read_is_refused(windows):
    with pytest.raises(XlcalcError, match="another folder"):
        list(install.install(replace(windows, python=windows.home / "𠮷/python.exe")))
    assert not windows.home.exists()


def test_doctor_names_each_fault_and_its_cure(windows):
    assert "not installed; close Excel and run `xlcalc addin install`" in problems(windows)
    list(install.install(replace(windows, python=windows.home / "old/python.exe")))
    assert "old/python.exe is gone" in problems(windows).replace("\\", "/")
    list(install.install(windows))
    assert "addin install" not in problems(windows)
    assert sys.platform == "win32" or f"xlwings64-{version('xlwings')}.dll is missing" in problems(windows)
    settings.addin_path(windows).write_bytes(b"older")
    assert "out of date" in problems(windows)


def test_the_stores_python_is_refused_and_doctor_does_not_vouch_for_it(windows):
    assert is_store_python(r"C:\Program Files\WindowsApps\PythonSoftwareFoundation.Python.3.11_x64__q")
    assert not is_store_python(r"C:\Users\a\AppData\Local\Programs\Python\Python311")
    list(install.install(windows))
    store = replace(windows, store_python=True)
    assert "Microsoft Store" in problems(store)
    with pytest.raises(XlcalcError, match="Microsoft Store"):
        list(install.install(store))


def test_doctor_is_not_content_without_excel(windows):
    assert "Excel: not found" in problems(replace(windows, excel=False))


def test_macos_is_told_what_works(windows):
    lines = install.install(replace(windows, platform="darwin"))
    assert "xlcalc recalc" in next(lines)
    with pytest.raises(XlcalcError, match="nothing was installed"):
        next(lines)


def test_build_repeats_but_overwrites_nothing_else(tmp_path, capsys):
    assert [run(capsys, "addin", "build", tmp_path)[0] for _ in range(2)] == [0, 0]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["xlcalc.oxt", "xlcalc.xlam"]
    (tmp_path / "xlcalc.xlam").write_bytes(b"mine")
    assert run(capsys, "addin", "build", tmp_path)[0] == 2
    assert (tmp_path / "xlcalc.xlam").read_bytes() == b"mine"

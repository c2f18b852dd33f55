"""The per-user files of the Excel add-in: the .xlam in XLSTART, and the settings that the VBA reads."""

import csv
import ctypes
import sys
from pathlib import Path

from udfs.machine import Machine
from xlcalc.errors import XlcalcError
from xlcalc.vba import INTERPRETER, SETTINGS
from xlcalc.vba.addin import ADDIN, addin
from xlcalc.xlsx.files import holds, read_file, remove_file, write_file

# For format-1 .xlsm files, whose xlwings module would put the workbook's folder on Python's path and fail on OneDrive.
FIXED = {"ADD_WORKBOOK_TO_PYTHONPATH": "false"}
STORE_PYTHON = (
    "this is the Microsoft Store's Python, whose files Excel cannot see; install from the bundle, or with python.org's Python",
    "Microsoft Store 版の Python が書いたファイルは Excel から見えません。配布用の ZIP か、python.org の Python でインストールしてください",
)


def addin_path(machine: Machine) -> Path:
    return machine.roaming / "Microsoft/Excel/XLSTART" / ADDIN


def settings_path(machine: Machine) -> Path:
    return machine.home.joinpath(*SETTINGS)


def read_settings(machine: Machine) -> dict[str, str]:
    path = settings_path(machine)
    lines = read_file(path).decode(machine.code_page, "replace").splitlines() if path.is_file() else []
    return {row[0].upper(): row[1] for row in csv.reader(lines) if len(row) == 2}


def interpreter_setting(machine: Machine) -> str:
    """VBA reads its settings, and starts Python, in the system's code page. The DLL would expand a `$(`."""
    for path in (str(machine.python), _short(machine.python)):
        if path.encode(machine.code_page, "replace").decode(machine.code_page) == path and "$(" not in path:
            return path
    raise XlcalcError(
        f"{machine.python}: Excel cannot start Python from a path with these characters; install xlcalc in another folder",
        f"{machine.python}：この文字を含む場所の Python は Excel から起動できません。別のフォルダーにインストールしてください",
    )


def install(machine: Machine) -> list[Path]:
    """Settings that the user added are kept."""
    if machine.store_python:
        raise XlcalcError(*STORE_PYTHON)
    settings = read_settings(machine) | FIXED | {INTERPRETER: interpreter_setting(machine)}
    text = "".join(f'"{key}","{value}"\r\n' for key, value in settings.items())
    contents = {
        addin_path(machine): addin(),
        settings_path(machine): text.encode(machine.code_page, "replace"),
    }
    for path, data in contents.items():
        if not holds(path, data):
            write_file(path, data, overwrite=True)
    return list(contents)


def remove(machine: Machine) -> list[Path]:
    return [path for path in (addin_path(machine), settings_path(machine)) if remove_file(path)]


def _short(path: Path) -> str:
    """Windows' 8.3 name, where the drive keeps one."""
    buffer = ctypes.create_unicode_buffer(1024)
    if sys.platform == "win32":
        ctypes.windll.kernel32.GetShortPathNameW(str(path), buffer, len(buffer))
    return buffer.value or str(path)

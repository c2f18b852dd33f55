"""The per-user files of the Excel add-in: the .xlam in XLSTART, and the settings that xlwings' VBA reads."""

import csv
import ctypes
import sys
from pathlib import Path

from udfs.machine import Machine
from xlcalc.errors import XlcalcError
from xlcalc.vba.addin import ADDIN, addin
from xlcalc.vba.modules import PROJECT
from xlcalc.xlsx.files import holds, read_file, remove_file, write_file

INTERPRETER = "INTERPRETER_WIN"
# Otherwise xlwings must turn the workbook's address into a folder, which fails on OneDrive and SharePoint.
FIXED = {"ADD_WORKBOOK_TO_PYTHONPATH": "false"}


def addin_path(machine: Machine) -> Path:
    return machine.roaming / "Microsoft/Excel/XLSTART" / ADDIN


def settings_path(machine: Machine) -> Path:
    return machine.home / f".{PROJECT}/{PROJECT}.conf"


def read_settings(machine: Machine) -> dict[str, str]:
    path = settings_path(machine)
    lines = read_file(path).decode(machine.code_page, "replace").splitlines() if path.is_file() else []
    return {row[0].upper(): row[1] for row in csv.reader(lines) if len(row) == 2}


def interpreter_setting(machine: Machine) -> str:
    """VBA reads its settings, and starts Python, in the system's code page."""
    for path in (str(machine.python), _short(machine.python)):
        if path.encode(machine.code_page, "replace").decode(machine.code_page) == path:
            return path
    raise XlcalcError(
        f"{machine.python}: Excel cannot start Python from a path with these characters; install xlcalc in another folder"
    )


def install(machine: Machine) -> list[Path]:
    """Settings that the user added are kept."""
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

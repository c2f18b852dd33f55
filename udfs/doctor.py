"""What is wrong with an installation, and how to mend it."""

from collections.abc import Iterator
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from udfs.excel import settings
from udfs.install import WITHOUT_EXCEL
from udfs.libreoffice import profile
from udfs.libreoffice.extension import server_command
from udfs.libreoffice.inside.xlcalc_pipe import Pipe
from udfs.machine import Machine
from xlcalc.vba import INTERPRETER
from xlcalc.vba.addin import addin
from xlcalc.version import __version__
from xlcalc.xlsx.files import holds

_INSTALL = "xlcalc addin install"
_AGAIN = f"インストールし直してください（install.bat、または {_INSTALL}）。"


class Finding(NamedTuple):
    fine: bool
    english: str
    japanese: str


def examine(machine: Machine) -> Iterator[Finding]:
    yield from examine_excel(machine)
    if machine.office is None:
        yield Finding(
            machine.has_cell_functions and machine.excel,
            "LibreOffice: not found; install it to calculate live without Excel",
            "LibreOffice：入っていません（Excel があれば不要です）",
        )
    elif profile.is_current(machine):
        yield Finding(True, f"LibreOffice: the extension is in {machine.profile}", "LibreOffice：正常")
    else:
        state = "out of date or for another Python" if profile.installed_folder(machine) else "not installed"
        yield Finding(
            False,
            f"LibreOffice: the extension is {state}; close LibreOffice and run `{_INSTALL}`",
            f"LibreOffice：拡張機能が入っていないか、古い版です。LibreOffice を閉じて{_AGAIN}",
        )


def examine_excel(machine: Machine) -> Iterator[Finding]:
    if not machine.has_cell_functions:
        yield Finding(True, *WITHOUT_EXCEL)
        yield _python(machine.python)
        return
    if not machine.excel:
        yield Finding(
            machine.office is not None,
            "Excel: not found on this PC; the add-in needs the desktop Excel",
            "Excel：この PC には見つかりません。アドインにはデスクトップ版の Excel が必要です",
        )
    if machine.store_python:
        yield Finding(False, f"Excel: {settings.STORE_PYTHON[0]}", settings.STORE_PYTHON[1])
        return
    path = settings.addin_path(machine)
    if holds(path, addin()):
        yield Finding(True, f"Excel: the add-in is {path}", "アドイン：正常")
    else:
        state = ("out of date", "古い版です") if path.is_file() else ("not installed", "入っていません")
        yield _to_install(f"the add-in is {state[0]}", f"アドインが{state[1]}")
    found = settings.read_settings(machine)
    python = Path(found.get(INTERPRETER, ""))
    if not python.is_file():
        named = found.get(INTERPRETER)
        yield _to_install(
            f"the interpreter {named} is gone" if named else "no interpreter is set",
            "Python の場所が設定と違います",
        )
        return
    if any(found.get(key) != value for key, value in settings.FIXED.items()):
        yield _to_install("the settings would fail in a OneDrive folder", "OneDrive 用の設定がありません")
    if python.parent != machine.python.parent and str(python) != settings.interpreter_setting(machine):
        yield _to_install(f"it uses another Python, {python}", f"別の Python（{python}）が設定されています")
    yield _python(python)
    yield _library(python)


def _to_install(english: str, japanese: str) -> Finding:
    return Finding(
        False,
        f"Excel: {english}; close Excel and run `{_INSTALL}`",
        f"{japanese}。Excel を閉じて{_AGAIN}",
    )


def _python(python: Path) -> Finding:
    pipe = Pipe(server_command(python))
    answered = pipe.ask("GEO_VERSION", []).get("value")
    pipe.close()
    if answered == __version__:
        return Finding(True, f"Python: {python} answers with xlcalc {answered}", f"Python：正常（{python}）")
    return Finding(
        False,
        f"Python: {python} does not run xlcalc {__version__}; install xlcalc into it again",
        "xlcalc を Python に入れ直してください。",
    )


def _library(python: Path) -> Finding:
    """The VBA looks for xlwings' DLL beside the interpreter, and one folder up."""
    wanted = version("xlwings")
    present = any((folder / f"xlwings64-{wanted}.dll").is_file() for folder in python.parents[:2])
    if present and find_spec("pythoncom"):
        return Finding(True, f"Excel: xlwings {wanted} and its DLL are in place", f"xlwings {wanted}：正常")
    missing = "pywin32" if present else f"xlwings64-{wanted}.dll"
    command = f'"{python}" -m pip install --force-reinstall xlwings=={wanted}'
    return Finding(
        False,
        f"Excel: {missing} is missing; in a virtual environment (not with --user), run `{command}`",
        f"{missing} がありません。install.bat をやり直すか、仮想環境で {command} を実行してください。",
    )

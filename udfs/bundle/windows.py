"""The installed bundle's entries in the Start menu and in Windows' list of apps."""

import os
import shutil
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from udfs.bundle import PYTHON_FOLDER
from xlcalc.version import __version__

_LISTED = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\xlcalc"
_SHORTCUTS = {"xlcalc セルフテスト": "selftest.bat", "xlcalc コマンド": "console.bat"}


def register(folder: Path) -> None:
    winreg = import_module("winreg")
    removal = f'"{os.environ["COMSPEC"]}" /c call "{folder / "uninstall.bat"}"'
    entry = {
        "DisplayName": "xlcalc（補強土の計算書）",
        "DisplayVersion": __version__,
        "InstallLocation": str(folder),
        "UninstallString": removal,
    }
    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, _LISTED) as key:
        for name, text in entry.items():
            winreg.SetValueEx(key, name, 0, winreg.REG_SZ, text)
    _menu().mkdir(parents=True, exist_ok=True)
    for title, launcher in _SHORTCUTS.items():
        _shortcut(_menu() / f"{title}.lnk", folder / PYTHON_FOLDER / "bin" / launcher)


def unregister() -> None:
    winreg = import_module("winreg")
    with suppress(FileNotFoundError):
        winreg.DeleteKey(winreg.HKEY_CURRENT_USER, _LISTED)
    shutil.rmtree(_menu(), ignore_errors=True)


def _menu() -> Path:
    return Path(os.environ["APPDATA"], "Microsoft/Windows/Start Menu/Programs/xlcalc")


def _shortcut(path: Path, launcher: Path) -> None:
    com, shell = import_module("pythoncom"), import_module("win32com.shell.shell")
    link = com.CoCreateInstance(shell.CLSID_ShellLink, None, com.CLSCTX_INPROC_SERVER, shell.IID_IShellLink)
    link.SetPath(str(launcher))
    link.SetWorkingDirectory(str(Path.home()))
    link.QueryInterface(com.IID_IPersistFile).Save(str(path), 0)

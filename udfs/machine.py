"""The user's machine, as far as installing needs to know it."""

import locale
import os
import sys
from dataclasses import dataclass
from pathlib import Path

from xlcalc.xlsx.office import libreoffice


@dataclass(frozen=True)
class Machine:
    """`roaming` is where programs keep a user's settings; `profile` is LibreOffice's folder in it."""

    platform: str
    home: Path
    roaming: Path
    python: Path
    code_page: str
    office: Path | None
    profile: Path
    excel: bool = True
    store_python: bool = False

    @classmethod
    def this(cls, profile: Path | None = None) -> "Machine":
        home, platform = Path.home(), str(sys.platform)
        if platform == "win32":
            roaming, folder = Path(os.environ.get("APPDATA") or home / "AppData/Roaming"), "LibreOffice"
        elif platform == "darwin":
            roaming, folder = home / "Library/Application Support", "LibreOffice"
        else:
            roaming, folder = Path(os.environ.get("XDG_CONFIG_HOME") or home / ".config"), "libreoffice"
        profile = (profile or roaming / folder / "4").absolute()
        return cls(
            platform,
            home,
            roaming,
            Path(sys.executable),
            locale.getencoding(),
            libreoffice(),
            profile,
            _has_excel(),
            is_store_python(sys.base_prefix),
        )

    @property
    def has_cell_functions(self) -> bool:
        """xlwings has them on Windows alone."""
        return self.platform == "win32"


def is_store_python(prefix: str) -> bool:
    """Windows sends its writes under APPDATA to a private folder, also from a virtual environment."""
    return "\\windowsapps\\pythonsoftwarefoundation." in prefix.lower()


def _has_excel() -> bool:
    if sys.platform != "win32":
        return False
    import winreg

    try:
        return bool(winreg.QueryValue(winreg.HKEY_CLASSES_ROOT, r"Excel.Application\CLSID"))
    except OSError:
        return False

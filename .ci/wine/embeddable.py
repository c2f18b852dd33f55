"""python embeddable.py PREFIX ZIP: lay out conda-forge's Windows Python as python.org's embeddable package is."""

import io
import sys
import zipfile
from pathlib import Path

NOT_EMBEDDED = {"site-packages", "test", "tkinter", "idlelib", "ensurepip", "venv", "__pycache__"}


def standard_library(folder: Path) -> bytes:
    """Compiled, as there: Python keeps no cache for a zip. This Python must be of the same version."""
    buffer = io.BytesIO()
    with zipfile.PyZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for path in folder.rglob("*.py"):
            inner = path.relative_to(folder)
            if NOT_EMBEDDED.isdisjoint(inner.parts) and "tests" not in inner.parts:
                archive.writepy(path, inner.parent.as_posix().removeprefix("."))
    return buffer.getvalue()


def main(prefix: Path, output: Path) -> None:
    stem = f"python3{sys.version_info.minor}"
    patterns = ("python*.exe", "*.dll", "DLLs/*.pyd", "Library/bin/*.dll")
    programs = {path.name: path for pattern in patterns for path in prefix.glob(pattern)}
    with zipfile.ZipFile(output, "w") as archive:
        for name, path in programs.items():
            archive.write(path, name)
        archive.write(prefix / "LICENSE_PYTHON.txt", "LICENSE.txt")
        archive.writestr(f"{stem}.zip", standard_library(prefix / "Lib"))
        archive.writestr(f"{stem}._pth", f"{stem}.zip\n.\n")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))

"""Finding LibreOffice, and running it with no window."""

import os
import signal
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path

from xlcalc.errors import XlcalcError

LONGEST_WAIT = 300  # seconds


def libreoffice() -> Path | None:
    """Its installer does not put it on the PATH on Windows or macOS."""
    installed = (
        Path(os.environ.get(key, ""), "LibreOffice/program") for key in ("PROGRAMFILES", "PROGRAMFILES(X86)")
    )
    folders = [
        *map(Path, os.get_exec_path()),
        *installed,
        Path("/Applications/LibreOffice.app/Contents/MacOS"),
    ]
    names = ("soffice.com", "soffice.exe") if sys.platform == "win32" else ("soffice", "libreoffice")
    # Not shutil.which: on Windows it looks first in the current folder, which may be a workbook's.
    programs = (folder / name for folder in folders if folder.is_absolute() for name in names)
    return next((path for path in programs if os.access(path, os.X_OK) and path.is_file()), None)


def run_headless(
    program: Path, profile: Path, *arguments: str, variables: Mapping[str, str] | None = None
) -> None:
    # LibreOffice has a Python of its own, which must not be taken for ours.
    environment = {
        k: v for k, v in os.environ.items() if k not in ("PYTHONHOME", "PYTHONPATH", "VIRTUAL_ENV")
    }
    if sys.platform == "linux":  # where it takes its library from the first python3 on the PATH
        environment["PATH"] = os.pathsep.join(["/usr/bin", os.environ.get("PATH", "")])
    command = [
        str(program),
        f"-env:UserInstallation={profile.as_uri()}",
        "--headless",
        "--norestore",
        *arguments,
    ]
    silent = subprocess.DEVNULL
    with subprocess.Popen(
        command,
        stdin=silent,
        stdout=silent,
        stderr=silent,
        env=environment | dict(variables or {}),
        start_new_session=True,
    ) as process:
        try:
            process.wait(LONGEST_WAIT)
        except subprocess.TimeoutExpired:
            raise XlcalcError(
                f"LibreOffice did not finish within {LONGEST_WAIT} s", "LibreOffice が応答しません"
            ) from None
        finally:
            if process.poll() is None:
                _stop(process.pid)


def _stop(pid: int) -> None:
    """The program is a launcher, so its children must go too."""
    if sys.platform == "win32":
        taskkill = Path(os.environ["SYSTEMROOT"], "System32/taskkill.exe")
        subprocess.run([taskkill, "/F", "/T", "/PID", str(pid)], capture_output=True, check=False)
    else:
        os.killpg(pid, signal.SIGKILL)

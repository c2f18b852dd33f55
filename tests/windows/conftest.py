"""A Japanese Windows under Wine, with xlcalc installed from the bundle. `.ci/windows` prepares and runs it."""

import json
import os
import select
import subprocess
import time
import zipfile
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import pytest

import xlcalc.cli

LONGEST_WAIT = 1800  # seconds; a program that crashes under Wine can be started again and again
START = Path(__file__).with_name("inside") / "start.py"
EXCEL = "{6F1B7C52-3E0A-4D57-9B1C-52A8E7D4C901}"  # the stand-in's class


class Done(NamedTuple):
    status: int
    text: str


class Windows:
    def __init__(self, folder):
        self._folder, self.drive = folder, folder / "prefix/drive_c"
        (self.home,) = (path for path in (self.drive / "users").iterdir() if path.name != "Public")
        self.installed = self.home / "AppData/Local/Programs/xlcalc"
        self.python = self.installed / "python/python.exe"
        self.unzipped = self.home / "受領 (1) a=b"

    def name(self, path):
        inside = path.is_relative_to(self.drive)
        return (f"C:/{path.relative_to(self.drive)}" if inside else f"Z:{path}").replace("/", "\\")

    def control(self, *command):
        silent = subprocess.DEVNULL
        subprocess.run(
            [self._folder / "with", *command], stdin=silent, stdout=silent, stderr=silent, timeout=300
        )

    def run(self, *command, folder=None):
        """Python under Wine can write to a pipe only. Servers inherit it, so its end is not waited for."""
        words = [self.name(word) if isinstance(word, Path) else word for word in command]
        output, deadline = b"", time.monotonic() + LONGEST_WAIT
        with subprocess.Popen(
            [self._folder / "with", "wine", *words], cwd=folder or self.home,
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
        ) as process:  # fmt: skip
            process.stdin.write(b"\r\n")  # for `pause`
            process.stdin.close()
            while time.monotonic() < deadline:
                ended = process.poll() is not None
                ready = select.select([process.stdout], [], [], 0.1)[0]
                output += (chunk := os.read(process.stdout.fileno(), 1 << 16) if ready else b"")
                if ended and not chunk:
                    return Done(process.returncode, output.decode("cp932", "replace").replace("\r", ""))
                if not chunk:
                    time.sleep(0.05)
            self.control("wineserver", "--kill")  # this prefix's programs, all of which we started
            process.kill()
        pytest.exit(f"{words} did not end:\n{output.decode('cp932', 'replace')[-2000:]}", 1)

    @contextmanager
    def desktop(self):
        """Started on demand, Wine's desktop would inherit some program's pipe, whose reader would wait for ever."""
        code = "import ctypes; print(ctypes.windll.user32.GetDesktopWindow(), flush=True); input()"
        command = [
            self._folder / "with",
            "wine",
            self.name(self.unzipped / "python/python.exe"),
            "-I",
            "-c",
            code,
        ]
        with subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
        ) as held:
            try:
                assert select.select([held.stdout], [], [], 300)[0], "Python does not start under Wine"
                yield
            finally:
                held.kill()

    def register_excel(self):
        server = f'"{self.name(self.python)}" -I "{self.name(START)}" excel {EXCEL}'
        for key, text in ((r"Excel.Application\CLSID", EXCEL), (rf"CLSID\{EXCEL}\LocalServer32", server)):
            assert self.run("reg", "add", rf"HKCR\{key}", "/ve", "/d", text, "/f").status == 0

    def double_click(self, launcher):
        return self.run("cmd", "/c", f".\\{launcher.name}", folder=launcher.parent)

    def xlcalc(self, *arguments, folder=None):
        return self.run(self.python, "-I", "-m", "xlcalc", *arguments, folder=folder)

    def trial(self, name, folder=None):
        done = self.run(self.python, "-I", START, "trials", name, folder=folder)
        assert done.status == 0, done.text
        return json.loads(done.text.splitlines()[-1])


@pytest.fixture(scope="session")
def bare_windows():
    """With the bundle unzipped, and the stand-in registered as Excel."""
    if not os.environ.get("XLCALC_WINE"):
        pytest.skip("needs Wine: run .ci/windows")
    folder = Path(os.environ["XLCALC_WINE"])
    windows, archive = Windows(folder), folder / "xlcalc.zip"
    with pytest.raises(SystemExit) as stopped:
        xlcalc.cli.main(
            ["addin", "bundle", "-o", str(archive), "--python", str(folder / "embeddable.zip"), "--force"]
        )
    assert stopped.value.code == 0
    with zipfile.ZipFile(archive) as opened:
        opened.extractall(windows.unzipped)
    windows.control("wineserver", "--persistent")
    try:
        windows.control("wine", "wineboot")
        with windows.desktop():
            windows.register_excel()
            yield windows
    finally:
        windows.control("wineserver", "--kill")


@pytest.fixture(scope="session")
def first_install(bare_windows):
    return bare_windows.double_click(bare_windows.unzipped / "install.bat")


@pytest.fixture
def windows(bare_windows, first_install):
    assert first_install.status == 0, first_install.text
    return bare_windows


@pytest.fixture
def folder(windows, tmp_path):
    """An empty folder of the user's."""
    path = windows.home / f"現場 表 H=8 A&B's/{tmp_path.parent.name}-{tmp_path.name}"
    path.mkdir(parents=True)
    return path

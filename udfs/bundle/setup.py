"""What install.bat and uninstall.bat run. It speaks Japanese only, and checks the files before it needs any library."""

import hashlib
import json
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from udfs.bundle import MANIFEST, PYTHON_FOLDER, windows
from xlcalc.errors import XlcalcError
from xlcalc.version import __version__

_CLOSE_EXCEL = "Excel と LibreOffice をすべて閉じてから、やり直してください。"
# The published example of a mattress, through the template, the functions and the engine.
_TRIAL = """
import pathlib, tempfile, scipy.linalg, ezdxf, udfs.functions, udfs.buttons, xlcalc
with tempfile.TemporaryDirectory() as folder:
    result = xlcalc.recalc(xlcalc.new("mattress", pathlib.Path(folder, "trial.xlsx")))
assert (result["out_Hc"], xlcalc.FUNCTIONS["GEO_TREQ"](8, 0.3, 19, 30)) == (0.536, 187.839)
"""


def home() -> Path:
    """uninstall.bat names the same folder."""
    return Path(os.environ["LOCALAPPDATA"], "Programs", "xlcalc")


def install(source: Path, target: Path) -> bool:
    """Whether `doctor` is content. An older copy stays in place unless the new one works."""
    if source.resolve() == target.resolve():
        raise XlcalcError(
            "ここはインストール先です。ZIP を別の場所に展開して、その中の install.bat を実行してください。"
        )
    if target.exists() and any(target.iterdir()) and not (target / MANIFEST).is_file():
        raise XlcalcError(
            f"{target} に xlcalc 以外のファイルがあります。別の場所へ移してから、やり直してください。"
        )
    _check_unused(target, "python.exe", "xlwings*.dll")
    new = target.with_name(f"{target.name}.new")
    try:
        _say(
            f"xlcalc {__version__} を {target} にインストールします。\n[1/4] ファイルを検査してコピーしています…"
        )
        shutil.rmtree(new, ignore_errors=True)
        copy_checked(source, new)
        _say("[2/4] 計算例を計算しています…")
        _try_out(new)
        _say("[3/4] アドインを登録しています…")
        with replaced(target, new):
            if _xlcalc(target, "addin", "install"):
                raise XlcalcError("アドインを登録できませんでした。上の理由を確認してください。")
    finally:
        shutil.rmtree(new, ignore_errors=True)
    windows.register(target)
    _say("[4/4] 設定を確認しています…")
    return not _xlcalc(target, "addin", "doctor")


def remove(target: Path) -> None:
    """A running Python cannot delete itself, so uninstall.bat deletes the folder afterwards."""
    _check_unused(target, "xlwings*.dll")
    if _xlcalc(target, "addin", "remove"):
        raise XlcalcError(_CLOSE_EXCEL)
    windows.unregister()


def copy_checked(source: Path, target: Path) -> None:
    """Only the bytes are copied, and not Windows' mark on a downloaded file."""
    name = MANIFEST
    try:
        listed = (source / MANIFEST).read_bytes()
        for name, digest in json.loads(listed).items():
            data = (source / name).read_bytes()
            if hashlib.sha256(data).hexdigest() != digest:
                raise ValueError(name)
            _write(target / name, data)
    except XlcalcError:
        raise
    except (OSError, ValueError):
        raise XlcalcError(
            f"{name} が足りないか、壊れています。ZIP を「すべて展開」し直してください。"
        ) from None
    _write(target / MANIFEST, listed)


@contextmanager
def replaced(target: Path, new: Path) -> Iterator[None]:
    """`new` takes the place of `target`, which comes back if the block fails."""
    old = target.with_name(f"{target.name}.old")
    shutil.rmtree(old, ignore_errors=True)
    if target.exists():
        _rename(target, old)
    try:
        _rename(new, target)
        try:
            yield
        except BaseException:
            _rename(target, new)
            raise
    except BaseException:
        if old.exists():
            _rename(old, target)
        raise
    shutil.rmtree(old, ignore_errors=True)


def main(errand: str) -> int:
    os.environ["XLCALC_LANG"] = "ja"
    sys.stdout.reconfigure(errors="replace")  # type: ignore[union-attr]
    try:
        if errand == "remove":
            remove(home())
            return 0
        content = install(Path(sys.prefix).parent, home())
    except XlcalcError as error:
        _say(f"\nエラー：{error.japanese}")
        return 2
    _say(
        "\nインストールが終わりました。"
        if content
        else "\nインストールは終わりましたが、上の「要対応」を確認してください。"
    )
    _say(
        "続けて、スタートメニューの「xlcalc セルフテスト」を実行してください。展開したフォルダーは削除してかまいません。"
    )
    return 0 if content else 1


def _rename(old: Path, new: Path) -> None:
    """A virus scanner holds new files for a moment."""
    for _ in range(20):
        with suppress(OSError):
            old.rename(new)
            return
        time.sleep(0.5)
    raise XlcalcError(f"{old} は使用中です。{_CLOSE_EXCEL}")


def _check_unused(target: Path, *patterns: str) -> None:
    """Windows refuses to open a running program for writing. Nothing is ever ended for the user."""
    for path in (path for pattern in patterns for path in (target / PYTHON_FOLDER).glob(pattern)):
        try:
            path.open("r+b").close()
        except OSError:
            raise XlcalcError(f"xlcalc は使用中です。{_CLOSE_EXCEL}") from None


def _try_out(folder: Path) -> None:
    done = subprocess.run(
        [_python(folder), "-I", "-c", _TRIAL], stdin=subprocess.DEVNULL, capture_output=True, check=False
    )
    if done.returncode:
        cause = done.stderr.decode("cp932", "replace").strip().splitlines()[-1:] or [
            f"終了コード {done.returncode}"
        ]
        raise XlcalcError(f"この PC では計算例を計算できません。何も変更していません。（{cause[0]}）")


def _xlcalc(folder: Path, *arguments: str) -> int:
    command = [_python(folder), "-I", "-m", "xlcalc", *arguments]
    return subprocess.run(
        command, stdin=subprocess.DEVNULL, stdout=sys.stdout, stderr=sys.stdout, check=False
    ).returncode


def _python(folder: Path) -> str:
    return str(folder / PYTHON_FOLDER / "python.exe")


def _write(path: Path, data: bytes) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)
    except OSError as error:
        raise XlcalcError(
            f"{path} に書き込めません（{error.strerror}）。ディスクの空きを確認してください。"
        ) from None


def _say(text: str) -> None:
    print(text, flush=True)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))

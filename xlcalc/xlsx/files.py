"""Reading within limits, and writing so that a failure loses nothing."""

import os
import shutil
import stat
import uuid
from pathlib import Path

from xlcalc.errors import FileError

MEGABYTE = 2**20
LARGEST_FILE = 50 * MEGABYTE
PARTIAL_SUFFIX = ".xlcalc-part"

PathLike = str | os.PathLike[str]


def read_file(path: Path, limit: int = LARGEST_FILE) -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise FileError(f"{path}: is not a file", f"{path} はファイルではありません")
        if path.stat().st_size > limit:
            size = f"{limit // MEGABYTE} MB"
            raise FileError(
                f"{path}: is larger than the limit of {size}", f"{path} は上限の {size} を超えています"
            )
        return path.read_bytes()
    except FileNotFoundError:
        raise FileError(f"{path}: no such file", f"{path} が見つかりません") from None
    except OSError as error:
        raise _refused(path, "read", error) from error


def holds(path: Path, data: bytes) -> bool:
    """Whether the file is there with exactly this content."""
    return path.is_file() and read_file(path) == data


def check_writable(path: Path, overwrite: bool) -> None:
    """Refuse now what would fail, or destroy something, after the work is done."""
    try:
        if not path.exists():
            return
    except OSError as error:
        raise _refused(path, "written", error) from error
    if path.is_dir():
        raise FileError(f"{path}: is a folder", f"{path} はフォルダーです")
    if not overwrite:
        raise FileError(
            f"{path}: already exists; use --force to overwrite it",
            f"{path} はすでにあります。上書きするには --force を付けてください",
        )
    if not path.stat().st_mode & stat.S_IWUSR:
        raise FileError(f"{path}: is read-only; write to another file with -o", f"{path} は読み取り専用です")
    # Where a lock does not stop the write, the program's next save would silently undo ours.
    for lock in (path.with_name(f"~${path.name}"), path.with_name(f".~lock.{path.name}#")):
        if lock.exists():
            raise FileError(
                f"{path}: is locked, open in Excel or LibreOffice; close it (if it is closed, delete {lock.name})",
                f"{path} は開かれています。閉じてからやり直してください",
            )


def write_file(path: Path, data: bytes, overwrite: bool = False) -> None:
    """All or nothing: the data goes to a neighbouring file, which then takes the name."""
    check_writable(path, overwrite)
    target = path.resolve()
    partial = target.with_name(f".{uuid.uuid4().hex[:12]}{PARTIAL_SUFFIX}")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            with partial.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, partial)
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise _refused(path, "written", error) from error


def remove_file(path: Path) -> bool:
    """Whether there was one."""
    try:
        path.unlink()
    except FileNotFoundError:
        return False
    except OSError as error:
        raise _refused(path, "removed", error) from error
    return True


def decode(path: Path, data: bytes) -> str:
    """Text as Windows programs save it: UTF-8, UTF-16 or UTF-32 by its mark or its zeros, else cp932."""
    marks = {
        b"\xff\xfe\0\0": "utf-32",
        b"\0\0\xfe\xff": "utf-32",
        b"\xff\xfe": "utf-16",
        b"\xfe\xff": "utf-16",
    }
    encodings = [encoding for mark, encoding in marks.items() if data.startswith(mark)][:1]
    if not encodings and data[:400].count(0) > len(data[:400]) / 8:
        encodings = ["utf-16-le" if data[1:400:2].count(0) > data[0:400:2].count(0) else "utf-16-be"]
    for encoding in encodings or ["utf-8", "cp932"]:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return (
                text.lstrip("\ufeff")
                .rstrip("\x1a")
                .replace("\r\r\n", "\n")
                .replace("\r\n", "\n")
                .replace("\r", "\n")
            )
    raise FileError(
        f"{path}: is not text in UTF-8, UTF-16 or cp932 (Shift_JIS); save it as UTF-8",
        f"{path} の文字コードを読めません。UTF-8 で保存してください",
    )


def _refused(path: Path, verb: str, error: OSError) -> FileError:
    if isinstance(error, PermissionError):
        return FileError(
            f"{path}: cannot be {verb}: it is locked (open in Excel?) or read-only",
            f"{path} を使えません。Excel で開いていないか、読み取り専用でないか確認してください",
        )
    return FileError(
        f"{path}: cannot be {verb}: {error.strerror}", f"{path} を読み書きできません（{error.strerror}）"
    )

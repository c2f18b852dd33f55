"""The folder that a run writes to."""

from collections.abc import Iterable
from contextlib import suppress
from os import PathLike
from pathlib import Path

from xlcalc.errors import FileError
from xlcalc.xlsx.files import PARTIAL_SUFFIX


def prepare(folder: Path) -> None:
    """Also clears what a run that was killed left half written."""
    if folder.exists() and not folder.is_dir():
        raise FileError(f"{folder}: is not a folder", f"{folder} はフォルダーではありません")
    for leftover in folder.glob(f".*{PARTIAL_SUFFIX}"):
        with suppress(OSError):
            leftover.unlink()


def sources_of(*given: object) -> list[Path]:
    """Those of a run's arguments that are files."""
    return [Path(source) for source in given if isinstance(source, str | PathLike)]


def check_not_source(path: Path, sources: Iterable[Path]) -> None:
    """What a run reads is never replaced by what it writes, even under --force."""
    if path.is_symlink():
        raise FileError(f"{path}: is a link; remove it", f"{path} はリンクです。削除してください")
    if path.exists() and any(source.exists() and path.samefile(source) for source in sources):
        raise FileError(
            f"{path}: is the table or the base case itself; rename it, or write to another folder",
            f"{path} は入力に使っているファイルです。名前を変えるか、別のフォルダーに出力してください",
        )

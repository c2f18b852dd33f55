"""What earlier runs left in a folder, so that a run redoes only what changed and replaces only its own work."""

import hashlib
import json
from itertools import count
from pathlib import Path
from typing import Any

from xlcalc.book.batch.folder import check_not_source, prepare
from xlcalc.book.batch.table import Note
from xlcalc.errors import FileError
from xlcalc.xlsx.files import read_file, remove_file, write_file

_FILES = ".xlcalc-files.json"


def recalled(path: Path) -> dict[str, Any]:
    """Empty if it is missing or damaged, which only costs time."""
    try:
        stored = json.loads(read_file(path))
        return stored["content"] if stored["sum"] == _sum(json.dumps(stored["content"]).encode()) else {}
    except (FileError, ValueError, KeyError, TypeError):
        return {}


def remember(path: Path, content: dict[str, Any]) -> None:
    check_not_source(path, ())
    stored = {"content": content, "sum": _sum(json.dumps(content).encode())}
    write_file(path, json.dumps(stored).encode(), overwrite=True)


class Ledger:
    """Each file is listed with the job that made it, and with its content's sum, by which an edit shows."""

    def __init__(self, folder: Path, sources: list[Path], overwrite: bool) -> None:
        prepare(folder)
        self.folder, self._sources, self._overwrite = folder, sources, overwrite
        self.notes: list[Note] = []
        self.written: list[Path] = []
        self._listed: dict[str, list[str]] = recalled(folder / _FILES)
        self._wanted: set[str] = set()

    def place(self, name: str) -> Path:
        """Where a file goes: under its name, or else beside what the user has put there."""
        first = self.folder / name
        paths = (first.with_stem(f"{first.stem} ({k})") if k > 1 else first for k in count(1))
        path = next(path for path in paths if self._is_free(path))
        self._wanted.add(path.name)
        if path != first:
            self._wanted.add(name)
            self.notes.append(Note(
                f"{name} has been edited, or is not from this command, so it was kept; the present one is {path.name}",
                f"{name} は編集されているため、そのまま残しました。今回の結果は {path.name} です",
            ))  # fmt: skip
        return path

    def holds(self, path: Path, job: str) -> bool:
        return self._listed.get(path.name, [""])[0] == job and self._is_untouched(path)

    def write(self, path: Path, job: str, data: bytes) -> None:
        # Asked again, since the user may have saved it while the run was at work.
        write_file(path, data, overwrite=self._overwrite or self._is_untouched(path))
        self._listed[path.name] = [job, _sum(data)]
        self.written.append(path)
        remember(self.folder / _FILES, self._listed)

    def clear_away(self) -> None:
        """What an earlier layout needed would be taken for part of this one."""
        for name in [name for name in self._listed if name not in self._wanted and Path(name).name == name]:
            path = self.folder / name
            try:
                if self._is_untouched(path) and self._may_touch(path):
                    remove_file(path)
            except FileError:
                pass  # it is open, and is named below
            if path.exists():
                self.notes.append(Note(f"{name} is from an earlier run", f"{name} は以前の結果です"))
            else:
                del self._listed[name]
        remember(self.folder / _FILES, self._listed)

    def withdraw(self, path: Path) -> None:
        """A file that was given a place will not be made after all."""
        self._wanted.discard(path.name)

    def _is_free(self, path: Path) -> bool:
        replaceable = (self._overwrite and path.is_file()) or self._is_untouched(path)
        return self._may_touch(path) and (replaceable or not path.exists())

    def _may_touch(self, path: Path) -> bool:
        try:
            check_not_source(path, self._sources)
        except FileError:
            return False
        return True

    def _is_untouched(self, path: Path) -> bool:
        return (
            path.name in self._listed
            and path.is_file()
            and _sum(read_file(path, 2**40)) == self._listed[path.name][1]
        )


def _sum(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()

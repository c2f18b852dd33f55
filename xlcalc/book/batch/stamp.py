"""A note in a workbook's zip comment, by which a later run knows its own untouched files.

It is written with the file or not at all, and any program that saves the workbook again drops it.
"""

import hashlib
import io
import json
import zipfile
from pathlib import Path
from typing import Any

from xlcalc.errors import FileError
from xlcalc.xlsx.files import read_file


def stamped(workbook: bytes, note: dict[str, Any]) -> bytes:
    buffer = io.BytesIO(workbook)
    with zipfile.ZipFile(buffer, "a") as archive:
        archive.comment = json.dumps({"xlcalc": note, "content": _content(archive)}).encode()
    return buffer.getvalue()


def note_of(path: Path) -> dict[str, Any]:
    """Empty for a file that is missing, damaged, edited or someone else's."""
    try:
        with zipfile.ZipFile(io.BytesIO(read_file(path))) as archive:
            comment = json.loads(archive.comment)
            return comment["xlcalc"] if comment["content"] == _content(archive) else {}
    except (FileError, zipfile.BadZipFile, ValueError, KeyError, TypeError):
        return {}


def digest(content: object) -> str:
    return hashlib.sha256(repr(content).encode()).hexdigest()


def _content(archive: zipfile.ZipFile) -> str:
    return digest([(entry.filename, entry.CRC) for entry in archive.infolist()])

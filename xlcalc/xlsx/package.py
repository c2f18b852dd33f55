"""A workbook as its zip of XML parts. Parts that nobody edits are written back byte for byte."""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Collection
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from lxml import etree

from xlcalc.errors import FileError
from xlcalc.xlsx.files import MEGABYTE, read_file

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
M = f"{{{MAIN}}}"

CONTENT_TYPES = "[Content_Types].xml"

LARGEST_UNPACKED = 200 * MEGABYTE
MOST_PARTS = 5000

Element = Any

_AREA = re.compile(r"(?:'((?:[^']|'')+)'|([^'!:()]+))!(\$?[A-Z]{1,3}\$?\d+(?::\$?[A-Z]{1,3}\$?\d+)?)")
_NO_RELATIONSHIPS = b'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"/>'
_PARSER = etree.XMLParser(resolve_entities=False, no_network=True)


@dataclass(frozen=True)
class Area:
    """A rectangle of cells, counted from 1."""

    sheet: str
    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def parse(cls, reference: str) -> "Area | None":
        match = _AREA.fullmatch(reference.strip())
        return cls.on(match[2] or match[1].replace("''", "'"), match[3]) if match else None

    @classmethod
    def on(cls, sheet: str, cells: str) -> "Area":
        first, _, last = cells.replace("$", "").partition(":")
        return cls(sheet, *position(first), *position(last or first))

    @property
    def rows(self) -> range:
        return range(self.top, self.bottom + 1)

    @property
    def columns(self) -> range:
        return range(self.left, self.right + 1)

    def cell(self, row: int = 0) -> str:
        """The address of a cell in the first column, as a user reads it."""
        return f"{self.sheet}!{letters(self.left)}{self.top + row}"


def position(address: str) -> tuple[int, int]:
    column = address.rstrip("0123456789")
    return int(address[len(column) :]), _column_number(column)


@cache
def _column_number(column: str) -> int:
    return _column_number(column[:-1]) * 26 + ord(column[-1]) - 64 if column else 0


@cache
def letters(column: int) -> str:
    return letters((column - 1) // 26) + chr(65 + (column - 1) % 26) if column else ""


class Package:
    def __init__(self, data: bytes, label: str = "workbook") -> None:
        self.label = label
        self.parts = _unpacked(data, label)
        self._trees: dict[str, Element] = {}
        self._edited: set[str] = set()
        main = [part for kind, part in self.related("").values() if kind == "officeDocument"]
        if not main or not main[0].endswith(".xml") or self.tree(main[0]).tag != f"{M}workbook":
            raise FileError(
                f"{label}: is not an ordinary Excel workbook; save it as .xlsx or .xlsm",
                f"{label} は読めない形式です。.xlsx か .xlsm で保存してください",
            )
        self.workbook_part = main[0]

    @classmethod
    def open(cls, path: Path) -> "Package":
        return cls(read_file(path), str(path))

    def tree(self, part: str) -> Element:
        if part not in self._trees:
            try:
                self._trees[part] = etree.fromstring(self.parts[part], _PARSER)
            except (KeyError, etree.XMLSyntaxError) as error:
                raise damaged(self.label, f"{part} cannot be read") from error
            if self._trees[part].getroottree().docinfo.doctype:
                raise damaged(self.label, f"{part} has a DTD")
        return self._trees[part]

    def edit(self, part: str) -> Element:
        self._edited.add(part)
        return self.tree(part)

    def read(self, part: str) -> bytes:
        return serialised(self._trees[part]) if part in self._edited else self.parts[part]

    def write(self, part: str, data: bytes) -> None:
        self.parts[part] = data
        self._trees.pop(part, None)
        self._edited.discard(part)

    def edit_vml(self, part: str) -> Element:
        """Excel's VML is not always well-formed, so it is read leniently."""
        lenient = etree.XMLParser(recover=True, resolve_entities=False)
        self._trees.setdefault(part, etree.fromstring(self.parts[part], lenient))
        return self.edit(part)

    def declare(self, part: str, content_type: str | None) -> None:
        """Set a part's content type, or with None withdraw it."""
        types = self.edit(CONTENT_TYPES)
        for old in [entry for entry in types if entry.get("PartName") == f"/{part}"]:
            types.remove(old)
        if content_type:
            etree.SubElement(types, _like(types, "Override"), PartName=f"/{part}", ContentType=content_type)

    def link(self, part: str, kind: str, target: str) -> str:
        """Relate a part to another. `kind` is the relationship type's whole address. Returns the new id."""
        self.parts.setdefault(relationships_part(part), _NO_RELATIONSHIPS)
        links = self.edit(relationships_part(part))
        used = {link.get("Id") for link in links}
        identifier = next(f"rId{k}" for k in range(1, len(used) + 2) if f"rId{k}" not in used)
        relative = posixpath.relpath(f"/{target}", f"/{posixpath.dirname(part)}")
        etree.SubElement(links, _like(links, "Relationship"), Id=identifier, Type=kind, Target=relative)
        return identifier

    def unlink(self, part: str, *kinds: str, ids: Collection[str] | None = None) -> None:
        """Remove a part's relationships of some kinds (or with some ids), and the parts that they lead to."""
        for identifier, (kind, target) in self.related(part).items():
            if kind in kinds or identifier in (ids or ()):
                links = self.edit(relationships_part(part))
                links[:] = [link for link in links if link.get("Id") != identifier]
                self.unlink(target, ids=set(self.related(target)))
                for gone in (target, relationships_part(target)):
                    self.parts.pop(gone, None)
                    self._edited.discard(gone)
                    self.declare(gone, None)

    def related(self, part: str) -> dict[str, tuple[str, str]]:
        """Relationship id: (the last word of its type, the part that it names)."""
        folder, listing = posixpath.dirname(part), relationships_part(part)
        found = {}
        for link in self.tree(listing) if listing in self.parts else ():
            if link.get("TargetMode") != "External":
                target = posixpath.normpath(posixpath.join("/", folder, unquote(link.get("Target", ""))))
                found[link.get("Id")] = (link.get("Type", "").rsplit("/", 1)[-1], target.lstrip("/"))
        return found

    @cached_property
    def sheets(self) -> dict[str, str]:
        """Each worksheet's part, by the sheet's name."""
        links = self.related(self.workbook_part)
        listed = self.tree(self.workbook_part).iterfind(f"{M}sheets/{M}sheet")
        targets = {
            s.get("name"): links.get(s.get(f"{{{RELATIONSHIPS}}}id"), ("worksheet", "")) for s in listed
        }
        return {name: part for name, (kind, part) in targets.items() if kind == "worksheet"}

    @cached_property
    def names(self) -> dict[str, Area | None]:
        """Workbook-level names; None for one that is not a plain range of cells."""
        defined = self.tree(self.workbook_part).iterfind(f"{M}definedNames/{M}definedName")
        areas = {n.get("name"): Area.parse(n.text or "") for n in defined if n.get("localSheetId") is None}
        return {name: area if area and area.sheet in self.sheets else None for name, area in areas.items()}

    def area(self, name: str) -> Area | None:
        return self._folded_names.get(name.casefold())

    @cached_property
    def _folded_names(self) -> dict[str, Area | None]:
        return {name.casefold(): area for name, area in self.names.items()}

    @property
    def has_macros(self) -> bool:
        return any("macroEnabled.main" in entry.get("ContentType", "") for entry in self.tree(CONTENT_TYPES))

    def to_bytes(self, level: int = 1, only: list[str] | None = None) -> bytes:
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as archive:
            for part in only or self.parts:
                data = self.read(part)
                entry = zipfile.ZipInfo(part)  # dated 1980, so that equal workbooks are equal files
                entry.create_system = 0
                archive.writestr(
                    entry, data, zipfile.ZIP_DEFLATED if level else zipfile.ZIP_STORED, level or None
                )
        return buffer.getvalue()


def relationships_part(part: str) -> str:
    return posixpath.join(posixpath.dirname(part), "_rels", posixpath.basename(part) + ".rels")


def serialised(tree: Element) -> bytes:
    return etree.tostring(tree, xml_declaration=True, encoding="UTF-8", standalone=True)


def damaged(label: str, detail: str) -> FileError:
    return FileError(
        f"{label}: is damaged or is not an Excel workbook ({detail})",
        f"{label} は壊れているか、Excel のブックではありません",
    )


def _like(element: Element, tag: str) -> str:
    """A tag in the same namespace."""
    return f"{{{etree.QName(element).namespace}}}{tag}"


def _unpacked(data: bytes, label: str) -> dict[str, bytes]:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise FileError(
                f"{label}: is encrypted; remove its password and save it again",
                f"{label} はパスワードで暗号化されています",
            )
        raise FileError(
            f"{label}: is in the old .xls format (or is encrypted); save it as .xlsx with no password",
            f"{label} は古い .xls 形式です。.xlsx で保存してください",
        )
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entries = archive.infolist()
            if len(entries) > MOST_PARTS or sum(entry.file_size for entry in entries) > LARGEST_UNPACKED:
                limit = f"{LARGEST_UNPACKED // MEGABYTE} MB"
                raise FileError(
                    f"{label}: is too large: it unpacks beyond the limit of {limit} or {MOST_PARTS} parts",
                    f"{label} は展開後の大きさが上限の {limit} を超えています",
                )
            return {entry.filename: archive.read(entry) for entry in entries if not entry.is_dir()}
    except FileError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError) as error:
        raise damaged(label, str(error)) from error

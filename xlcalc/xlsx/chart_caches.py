"""The copies of their data that charts carry, from which previews draw.

They are replaced in the text of each part: a report has thousands, and building them as trees is ten times slower.
"""

import re
from collections.abc import Callable
from functools import cache, lru_cache
from html import escape, unescape
from typing import Any, NamedTuple

from xlcalc.xlsx.cells import escaped
from xlcalc.xlsx.package import Area, Package

_REFERENCE = re.compile(
    r"(?P<head><(?P<prefix>(?:\w+:)?)(?P<kind>num|str)Ref>\s*<(?P=prefix)f>(?P<cells>[^<]*)</(?P=prefix)f>)\s*"
)
_FORMAT = re.compile(r"formatCode>([^<]*)<")
_PASS_THROUGH = "surrogateescape"  # for bytes that are not UTF-8


class _Copy(NamedTuple):
    """One copy of some cells, after the text that leads up to it. `source` is (reference, XML prefix, kind)."""

    before: bytes
    source: tuple[str, str, str]
    opening: bytes
    closing: bytes
    old: bytes


class ChartCaches:
    """Remembers where the copies lie in each chart, for a workbook that is computed again and again."""

    def __init__(self, package: Package) -> None:
        self._package = package
        self._written: dict[str, tuple[bytes, list[_Copy], bytes]] = {}

    def refresh(self, values_of: Callable[[Area], list[Any] | None]) -> None:
        """`values_of` gives None for cells whose values are not known. Their copy stays as it is."""
        package = self._package

        @cache
        def points(source: tuple[str, str, str]) -> bytes | None:
            cells, prefix, kind = source
            area = _area(cells)
            values = values_of(area) if area and area.sheet in package.sheets else None
            if values is None:
                return None
            return _points(values, prefix, kind == "num").encode(errors=_PASS_THROUGH)

        for part in package.parts:
            if not (part.startswith("xl/charts/chart") and part.endswith(".xml")):
                continue
            data = package.read(part)
            written, copies, rest = self._written.pop(part, (None, [], b""))
            fresh = [points(copy.source) for copy in copies]
            if written is not data or None in fresh:
                copies, rest = _split(data.decode(errors=_PASS_THROUGH))
                fresh = [points(copy.source) for copy in copies]
            pieces: list[bytes] = []
            for (before, _, opening, closing, old), new in zip(copies, fresh, strict=True):
                pieces += (before, old) if new is None else (before, opening, new, closing)
            package.write(part, b"".join((*pieces, rest)))
            self._written[part] = package.read(part), copies, rest


def refresh_charts(package: Package, values_of: Callable[[Area], list[Any] | None]) -> None:
    ChartCaches(package).refresh(values_of)


@lru_cache(maxsize=4096)
def _area(cells: str) -> Area | None:
    return Area.parse(unescape(cells))


def _split(text: str) -> tuple[list[_Copy], bytes]:
    """The copies, and what follows the last."""
    copies, done = [], 0
    while match := _REFERENCE.search(text, done):
        prefix, kind, start, head = match["prefix"], match["kind"], match.end(), match.end("head")
        tag = f"{prefix}{kind}Cache"
        end = start
        if text.startswith(f"<{tag}/>", start):
            end += len(tag) + 3
        elif text.startswith(f"<{tag}", start) and (closing := text.find(f"</{tag}>", start)) > 0:
            end = closing + len(tag) + 3
        code = found[1] if (found := _FORMAT.search(text, start, end)) else "General"
        format = f"<{prefix}formatCode>{code}</{prefix}formatCode>" * (kind == "num")
        texts = text[done:head], f"<{tag}>{format}", f"</{tag}>", text[head:end]
        before, *around = (piece.encode(errors=_PASS_THROUGH) for piece in texts)
        copies.append(_Copy(before, (match["cells"], prefix, kind), *around))
        done = end
    return copies, text[done:].encode(errors=_PASS_THROUGH)


def _points(values: list[Any], prefix: str, numeric: bool) -> str:
    count = f'<{prefix}ptCount val="{len(values)}"/>'
    if set(map(type, values)) == {float}:
        return count + _blank_numbers(prefix, len(values)) % tuple(values)
    listed = (
        (index, f"{value:.15g}" if type(value) is float else escape(escaped(str(value)), quote=False))
        for index, value in enumerate(values)
        if type(value) is float or (value is not None and not numeric)
    )
    return count + "".join(_point(prefix, index, text) for index, text in listed)


@lru_cache(maxsize=128)
def _blank_numbers(prefix: str, count: int) -> str:
    return "".join(_point(prefix, index, "%.15g") for index in range(count))


def _point(prefix: str, index: int, text: str) -> str:
    return f'<{prefix}pt idx="{index}"><{prefix}v>{text}</{prefix}v></{prefix}pt>'

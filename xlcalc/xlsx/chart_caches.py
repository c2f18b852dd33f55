"""The copies of their data that charts carry, from which previews draw.

They are replaced in the text of each part: a report has hundreds, and building them as trees is ten times slower.
"""

import re
from collections.abc import Callable
from functools import cache
from html import escape, unescape
from typing import Any

from xlcalc.xlsx.cells import escaped
from xlcalc.xlsx.package import Area, Package

_REFERENCE = re.compile(
    r"(?P<head><(?P<prefix>(?:\w+:)?)(?P<kind>num|str)Ref>\s*<(?P=prefix)f>(?P<cells>[^<]*)</(?P=prefix)f>)\s*"
)
_FORMAT = re.compile(r"formatCode>([^<]*)<")


def refresh_charts(package: Package, values_of: Callable[[Area], list[Any] | None]) -> None:
    """`values_of` gives None for cells whose values are not known. Their copy stays as it is."""

    @cache
    def points(cells: str, prefix: str, kind: str) -> str | None:
        area = Area.parse(unescape(cells))
        values = values_of(area) if area and area.sheet in package.sheets else None
        return None if values is None else _points(values, prefix, kind == "num")

    for part in package.parts:
        if part.startswith("xl/charts/chart") and part.endswith(".xml"):
            # Bytes that are not UTF-8 pass through unchanged.
            text = package.read(part).decode(errors="surrogateescape")
            package.write(part, _refreshed(text, points).encode(errors="surrogateescape"))


def _refreshed(text: str, points: Callable[[str, str, str], str | None]) -> str:
    pieces, done = [], 0
    while match := _REFERENCE.search(text, done):
        prefix, kind, start = match["prefix"], match["kind"], match.end()
        tag = f"{prefix}{kind}Cache"
        end = start
        if text.startswith(f"<{tag}/>", start):
            end += len(tag) + 3
        elif text.startswith(f"<{tag}", start) and (closing := text.find(f"</{tag}>", start)) > 0:
            end = closing + len(tag) + 3
        fresh = points(match["cells"], prefix, kind)
        if fresh is None:
            pieces.append(text[done:end])
        else:
            code = found[1] if (found := _FORMAT.search(text, start, end)) else "General"
            format = f"<{prefix}formatCode>{code}</{prefix}formatCode>" * (kind == "num")
            pieces.append(f"{text[done : match.end('head')]}<{tag}>{format}{fresh}</{tag}>")
        done = end
    return "".join(pieces) + text[done:]


def _points(values: list[Any], prefix: str, numeric: bool) -> str:
    listed = (
        (index, f"{value:.15g}" if type(value) is float else escape(escaped(str(value)), quote=False))
        for index, value in enumerate(values)
        if type(value) is float or (value is not None and not numeric)
    )
    return f'<{prefix}ptCount val="{len(values)}"/>' + "".join(
        f'<{prefix}pt idx="{index}"><{prefix}v>{text}</{prefix}v></{prefix}pt>' for index, text in listed
    )

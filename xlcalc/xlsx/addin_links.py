"""Undoing what Excel does to calls of an add-in: it stores them as [1]!GEO_X, with a link to the add-in's file."""

import re
from collections.abc import Iterator

from xlcalc.xlsx.package import RELATIONSHIPS, Element, M, Package

_QUOTED = r'"(?:[^"]|"")*"'
_PREFIXED = re.compile(
    rf"{_QUOTED}|(?<![\w.])(?:(?:\[(?P<link>\d+)\]|'(?:[^']|'')*'|[\w.]+)!)?(?:_xl\w+\.)*(?P<name>GEO_\w+)(?=\s*\()|'(?:[^']|'')*'",
    re.IGNORECASE,
)
_LINK = re.compile(rf"{_QUOTED}|(?<![\w\]\[])\[(?P<link>\d+)\]")
_HOLD_FORMULAS = (
    "{*}f",
    "{*}formula",
    "{*}formula1",
    "{*}formula2",
    "{*}definedName",
    "{*}calculatedColumnFormula",
)


def unlink_addin(package: Package) -> None:
    """Calls get their bare names back, and the link goes. Links to other workbooks stay."""
    addins: set[int] = set()

    def bare(match: re.Match[str]) -> str:
        if match["link"]:
            addins.add(int(match["link"]))
        return match["name"].upper() if match["name"] else match[0]

    for part, formula in _formulas(package):
        if "GEO_" in formula.text.upper():
            _set(package, part, formula, _PREFIXED.sub(bare, formula.text))
    if addins:
        _remove_links(package, addins)


def _remove_links(package: Package, unwanted: set[int]) -> None:
    """Formulas know a link by its place in the list, so those that follow are numbered again."""
    linking = [(part, formula) for part, formula in _formulas(package) if "[" in formula.text]
    used = {int(m["link"]) for _, formula in linking for m in _LINK.finditer(formula.text) if m["link"]}
    gone = unwanted - used

    def renumbered(match: re.Match[str]) -> str:
        number = int(match["link"] or 0)
        return f"[{number - sum(k < number for k in gone)}]" if number else match[0]

    for part, formula in linking:
        _set(package, part, formula, _LINK.sub(renumbered, formula.text))
    for links in package.edit(package.workbook_part).findall(f"{M}externalReferences"):
        for number, link in enumerate(list(links), start=1):
            if number in gone:
                package.unlink(package.workbook_part, ids={link.get(f"{{{RELATIONSHIPS}}}id")})
                links.remove(link)
        if not len(links):
            links.getparent().remove(links)


def _formulas(package: Package) -> Iterator[tuple[str, Element]]:
    others = (p for p in package.parts if re.fullmatch(r"xl/(charts/chart|tables/table)\d+\.xml", p))
    for part in (package.workbook_part, *package.sheets.values(), *others):
        yield from ((part, formula) for formula in package.tree(part).iter(*_HOLD_FORMULAS) if formula.text)


def _set(package: Package, part: str, formula: Element, text: str) -> None:
    if text != formula.text:
        package.edit(part)
        formula.text = text

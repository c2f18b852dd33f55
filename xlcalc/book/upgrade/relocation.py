"""Where each cell of the replaced sheets is found afterwards, for the user's formulas that read it."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import count, product

from xlcalc.book.evaluation import Evaluation, Fault
from xlcalc.book.survey import Place
from xlcalc.book.upgrade.inputs import Transfer
from xlcalc.reports.kit import names
from xlcalc.xlsx.cells import FORMULA
from xlcalc.xlsx.package import Area, Package, position

_MOST_CELLS = 5000  # of a range that moves as a whole
_ALIAS = re.compile(r'(?:IF\(inputs_ok,)?(\w+)(?:,""\))?')


class Relocation:
    """An input moves to its new cell and a named result to its new place. Any other cell stays on a kept sheet."""

    def __init__(
        self, stored: Evaluation, template: Package, inputs: Transfer, replaced: Collection[str]
    ) -> None:
        package = stored.package
        self._inputs, self._replaced = inputs, replaced
        self._by_folded = {name.casefold(): name for name in package.sheets}
        self._cells: dict[tuple[str, int, int], tuple[str, int, int]] = {}
        self._add_results(stored, template)
        self._cells |= {(inputs.sheet, *old): (names.INPUT_SHEET, *new) for old, new in inputs.moves.items()}
        self.titles = _titles(package, template, inputs.sheet, replaced)
        self.read: dict[str, list[Area]] = defaultdict(list)  # what is still wanted of each replaced sheet
        self._readers: dict[str, list[str]] = defaultdict(list)
        self.reader = ""  # the place of the formula that is being rewritten

    def __call__(self, area: Area) -> Area | None:
        sheet = self._by_folded.get(area.sheet.casefold())
        if sheet not in self.titles:
            return None
        assert sheet is not None
        if sheet in self._replaced:
            if moved := self._moved(replace(area, sheet=sheet)):
                return moved
            self.read[sheet].append(area)
            self._readers[sheet].append(self.reader)
        return replace(area, sheet=self.titles[sheet])

    def is_read(self, sheet: str, place: Place) -> bool:
        return any(place[0] in area.rows and place[1] in area.columns for area in self.read.get(sheet, ()))

    def notes(self) -> Iterator[Fault]:
        for sheet, title in self.titles.items():
            if sheet not in self._replaced:
                yield Fault(
                    sheet,
                    f"is now called {title}, since the report needs its name",
                    f"計算書のシートと同名のため「{title}」に改めました",
                )
            elif sheet != self._inputs.sheet and (readers := list(dict.fromkeys(self._readers[sheet]))):
                yield Fault(
                    ", ".join(readers[:5]) + (f" (+{len(readers) - 5})" if len(readers) > 5 else ""),
                    f"read cells of {sheet} that have no name; their old values are on {title} and follow the inputs no more, so point these formulas at the new report",
                    f"「{sheet}」の名前のないセルを参照しています。旧い値を「{title}」に残しましたが入力に追従しません。新しい計算書を参照し直してください",
                )

    def _moved(self, area: Area) -> Area | None:
        if len(area.rows) * len(area.columns) > _MOST_CELLS or not (
            first := self._cells.get((area.sheet, area.top, area.left))
        ):
            return None
        sheet, down, right = first[0], first[1] - area.top, first[2] - area.left
        cells = product(area.rows, area.columns)
        if all(self._cells.get((area.sheet, r, c)) == (sheet, r + down, c + right) for r, c in cells):
            return Area(sheet, area.top + down, area.left + right, area.bottom + down, area.right + right)
        return None

    def _add_results(self, stored: Evaluation, template: Package) -> None:
        for name, old in stored.package.names.items():
            new = template.area(name)
            if old and new and old.sheet in self._replaced and not name.startswith(("in_", "xlcalc_")):
                for (r, row), (c, column) in product(
                    zip(old.rows, new.rows, strict=False), zip(old.columns, new.columns, strict=False)
                ):
                    self._cells[old.sheet, r, c] = new.sheet, row, column
        # A cell that only repeats a named one, as the verdicts at the head of the input sheet do.
        for sheet in self._replaced:
            for formula in stored.sheets[sheet].root.iter(FORMULA):
                alias = _ALIAS.fullmatch(formula.text or "")
                if alias and (new := template.area(alias[1])) and new.top == new.bottom:
                    self._cells.setdefault(
                        (sheet, *position(formula.getparent().get("r"))), (new.sheet, new.top, new.left)
                    )
        headline, verdict = stored.package.area(names.HEADLINE), template.area(names.HEADLINE)
        if headline and verdict:
            self._cells[headline.sheet, headline.top, headline.left] = (
                verdict.sheet,
                verdict.top,
                verdict.left,
            )


def _titles(
    stored: Package, template: Package, input_sheet: str, replaced: Collection[str]
) -> dict[str, str]:
    """New names for what is kept of the replaced sheets, and for a user's sheet whose name the template has."""
    taken = {name.casefold() for name in (*stored.sheets, *template.sheets)}
    needed = {name.casefold() for name in template.sheets if not has_own(stored, template, name)}
    titles = {}
    for sheet in stored.sheets:
        if sheet in replaced or sheet.casefold() in needed:
            stem = "入力メモ" if sheet == input_sheet else f"旧{sheet[:26]}"
            titles[sheet] = next(
                t for k in count(1) if (t := stem + (str(k) if k > 1 else "")).casefold() not in taken
            )
            taken.add(titles[sheet].casefold())
    return titles


def has_own(stored: Package, template: Package, sheet: str) -> bool:
    """Whether this is a sheet of the template that users fill in freely, such as the stations, and it is there already."""
    on_it = [name for name, area in template.names.items() if area and area.sheet == sheet]
    return bool(on_it) and all(
        not name.startswith(("in_", "xlcalc_")) and stored.area(name) for name in on_it
    )

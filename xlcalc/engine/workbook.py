"""A workbook whose formulas are computed, and whose results can be stored in its package."""

import gc
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from lxml import etree

from xlcalc.engine.calculation import keys_in
from xlcalc.engine.formats import formatted
from xlcalc.engine.loading import Loaded
from xlcalc.engine.references import key_of, ref_of
from xlcalc.engine.setting import AddIn
from xlcalc.engine.syntax import words
from xlcalc.engine.values import NA, Array, Failure, Unknown, to_text, transposed
from xlcalc.errors import XlcalcError
from xlcalc.xlsx.cells import CellError, Sheet, clear_result, fill, set_result
from xlcalc.xlsx.package import Area, M, Package, damaged, letters

_UNSET: Any = object()
_AFTER_CALC_OPTIONS = (
    "oleSize", "customWorkbookViews", "pivotCaches", "smartTagPr", "smartTagTypes",
    "webPublishing", "fileRecoveryPr", "webPublishObjects", "extLst",
)  # fmt: skip


@dataclass(frozen=True)
class Fault:
    """A formula that could not be computed, for a reason that the user should be told."""

    cell: str
    english: str
    japanese: str
    dependents: tuple[str, ...] = ()  # cells that are unknown because this one is


@dataclass(frozen=True)
class Gap:
    """A formula whose result is not known, with the keys of all the cells that are unknown because of it."""

    origin: int
    reason: Unknown
    keys: frozenset[int]


class Workbook:
    """Values are computed when they are asked for. An unknown cell reads as #N/A, and `fault` says why."""

    def __init__(self, package: Package, add_in: AddIn | None = None) -> None:
        self.package = package
        try:
            self.sheets = {name: Sheet(package, name) for name in package.sheets}
            with _no_garbage_collection():
                self._loaded = Loaded(package, self.sheets, add_in)
        except XlcalcError:
            raise
        except (ValueError, LookupError, TypeError, AttributeError) as error:
            raise damaged(package.label, f"its cells cannot be read: {error}") from error
        self._cells = self._loaded.cells
        self._order = list(dict.fromkeys(self._cells.formulas.values()))
        self._stored: dict[int, Any] = {}

    def change(self, areas: Sequence[tuple[Area, Sequence[Sequence[Any]]]]) -> None:
        """Put constants into the workbook, which is far quicker than loading it anew."""
        fill(self.package, areas)
        for area, rows in areas:
            ref = self._loaded.ref(area)
            self._loaded.reach(ref.sheet, ref.bottom, ref.right)
            for k, key in enumerate(keys_in(ref)):
                column, row = divmod(k, ref.height)
                given = rows[row][column] if row < len(rows) and column < len(rows[row]) else None
                self._cells.constants[key] = _as_cell(given)
                self._cells.doubts.pop(key, None)
                if self._cells.formulas.pop(key, None):
                    del self._loaded.elements[key]
        self._cells.reset()

    def values(self, area: Area) -> Array:
        ref = self._loaded.ref(area)
        try:
            return self._cells.rows(ref)
        except Unknown:
            keys = list(keys_in(ref))
            return transposed(
                [list(map(self._value, keys[k : k + ref.height])) for k in range(0, len(keys), ref.height)]
            )

    def named(self, name: str) -> Array | None:
        area = self.package.area(name)
        return self.values(area) if area else None

    def displayed(self, sheet: str, row: int, column: int) -> str | None:
        """A cell as its number format shows it; None where that is not known."""
        (cell,) = self.sheets[sheet].cells(row, range(column, column + 1))
        stored = self._loaded.stored
        try:
            value, code = self._cells[self._key(sheet, row, column)], stored.number_format(cell)
            if value is None or code == "General":
                return to_text(value)
            return formatted(value, code, stored.date1904)
        except (Unknown, Failure):
            return None

    def known_values(self, area: Area) -> list[Any] | None:
        """Row after row; None if any is unknown."""
        try:
            return self._cells.across(self._loaded.ref(area))
        except Unknown:
            return None

    def is_known(self, area: Area) -> bool:
        return self.known_values(area) is not None

    def fault(self, sheet: str, row: int, column: int) -> Fault | None:
        """Why a cell is unknown, or why it reads as an error where there is more to say than the error value."""
        key = self._key(sheet, row, column)
        value, unknown = self._value(key), self._cells.unknown.get(key)
        if unknown and unknown.origin != key:
            origin = self.address(unknown.origin)
            return Fault(
                self.address(key),
                f"depends on {origin}: {unknown}",
                f"{origin} を参照しています：{unknown.japanese}",
            )
        if unknown:
            return Fault(self.address(key), str(unknown), unknown.japanese)
        failure = self._cells.failures.get(key) if type(value) is CellError else None
        return Fault(self.address(key), *failure) if failure else None

    def store(self) -> list[Fault]:
        """Write every known result into the package, and list the add-in's calls that failed, each cause once."""
        self._finish()
        cells, stored = self._cells, self._stored
        for key, cell in self._loaded.elements.items():
            value, old = cells.get(key, _UNSET), stored.get(key)
            if (value != old or type(value) is not type(old)) and value is not _UNSET:
                set_result(cell, value)
                stored[key] = value
        if cells.unknown:
            self._ask_excel_to_recompute()
        failed = {
            why: key
            for key, why in sorted(cells.failures.items(), reverse=True)
            if type(cells.get(key)) is CellError
        }
        return [Fault(self.address(key), *why) for why, key in reversed(failed.items())]

    def gaps(self) -> list[Gap]:
        self._finish()
        groups: dict[int, list[int]] = {}
        for key, unknown in self._cells.unknown.items():
            groups.setdefault(unknown.origin, []).append(key)
        return [
            Gap(origin, self._cells.unknown[keys[0]], frozenset(keys))
            for origin, keys in sorted(groups.items())
            if not self._loaded.elements.keys().isdisjoint(keys)
        ]

    def remarks(self) -> list[Fault]:
        """Formulas that were computed, though Excel will get something else."""
        self._finish()
        return [Fault(self.address(key), *remark) for key, remark in sorted(self._cells.remarks.items())]

    def keys(self, areas: Iterable[Area]) -> set[int]:
        return {key for area in areas for key in keys_in(self._loaded.ref(area))}

    def address(self, key: int) -> str:
        ref = ref_of(key)
        return f"{self._loaded.order[ref.sheet]}!{letters(ref.left)}{ref.top}"

    def old_value(self, key: int) -> Any:
        """What the package stores for a cell."""
        cell = self._loaded.elements.get(key)
        return self._cells.constants.get(key) if cell is None else self._loaded.stored.value(cell)

    def forget(self, keys: Iterable[int]) -> None:
        """Remove the stored results of these formulas."""
        for key in keys:
            if key in self._loaded.elements:
                clear_result(self._loaded.elements[key])
                self._stored.pop(key, None)

    @cached_property
    def words(self) -> set[str]:
        """The names that the cells' formulas use, and their functions, each with its "("."""
        return {word for shape in self._loaded.shapes for word in words(shape)}

    def _key(self, sheet: str, row: int, column: int) -> int:
        return key_of(self._loaded.order.index(sheet), row, column)

    def _value(self, key: int) -> Any:
        try:
            return self._cells[key]
        except Unknown:
            return NA

    def _finish(self) -> None:
        cells = self._cells
        if len(cells.finished) == len(self._order):
            return
        with _no_garbage_collection():
            cells.finish(self._order)
        # A blank that an array now spills over may have been read before that was found.
        while spilt := {key: why for key, why in cells.unknown.items() if key in cells}:
            known = cells.doubts
            cells.doubts = known | {
                key: cells.unknown[key] for key in (*spilt, *(w.origin for w in spilt.values()))
            }
            cells.doubts |= {key: why for key, why in cells.unknown.items() if why.origin in cells.doubts}
            cells.reset()
            cells.doubts = known
            cells.finish(self._order)
        if len(cells.finished) == len(self._order):
            self._order = cells.finished

    def _ask_excel_to_recompute(self) -> None:
        workbook = self.package.edit(self.package.workbook_part)
        options = workbook.find(f"{M}calcPr")
        if options is None:
            options = etree.Element(f"{M}calcPr")
            later = [
                k for k, child in enumerate(workbook) if child.tag in (M + tag for tag in _AFTER_CALC_OPTIONS)
            ]
            workbook.insert(later[0] if later else len(workbook), options)
        options.set("fullCalcOnLoad", "1")


@contextmanager
def _no_garbage_collection() -> Iterator[None]:
    """Loading makes many objects and no garbage; looking for it would take a third of the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _as_cell(value: Any) -> Any:
    if isinstance(value, str):
        return value or None
    return value if value is None or type(value) is bool else float(value)

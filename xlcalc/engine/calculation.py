"""The values of a workbook's cells, each computed when it is first asked for."""

from collections.abc import Callable, Iterable
from typing import Any

from xlcalc.engine.references import COLUMN_STEP, Areas, Ref, key_of
from xlcalc.engine.values import VALUE, Array, Unknown, check_size, stretched, transposed, untried

_DEEPEST = 12  # formulas waiting on each other in Python's own stack
_MOST_SEARCHED = 32  # lists that have been searched
_MOST_REMEMBERED = 2_000_000  # cells of ranges that have been read


class Formula:
    """A formula in its place. `run` is shared by all of one shape, and reads `slots`. An array has an `area`."""

    __slots__ = ("area", "bound", "column", "dynamic", "key", "row", "run", "sheet", "slots", "waiting")

    def __init__(
        self, sheet: int, row: int, column: int, run: Callable[["Formula"], Any], slots: tuple[Any, ...] = ()
    ) -> None:
        self.sheet, self.row, self.column = sheet, row, column
        self.key = key_of(sheet, row, column)
        self.run, self.slots = run, slots
        self.area: Ref | None = None
        self.dynamic = False  # it spills, and `area` is where it last reached
        self.bound: Any = None  # the values that LET has named
        self.waiting = False


class _TooDeep(Exception):  # noqa: N818
    """Unwinds Python's stack. The waiting formulas are then taken up again, last first."""


class Calculation(dict[int, Any]):
    """Values by key. Reading a cell whose value is not known raises Unknown."""

    def __init__(self) -> None:
        self.constants: dict[int, Any] = {}
        self.formulas: dict[int, Formula] = {}  # every cell of an array is here
        self.doubts: dict[int, Unknown] = {}  # cells that are unknown whatever is computed
        self.extents: dict[int, tuple[int, int]] = {}  # each sheet's last row and column
        self.unknown: dict[int, Unknown] = {}
        self.failures: dict[int, tuple[str, str]] = {}  # why an add-in's function gave an error
        self.remarks: dict[int, tuple[str, str]] = {}
        self.finished: list[Formula] = []  # in an order in which none waits for another
        self._waiting: list[Formula] = []
        self._base = 0
        self._ranges: dict[Ref, list[Any]] = {}
        self._remembered = 0
        self._places: dict[int, tuple[list[Any], dict[tuple[type, Any], int]]] = {}

    def reset(self) -> None:
        for state in (self, self.failures, self.remarks, self._ranges, self._places, self._waiting):
            state.clear()
        self.update(self.constants)
        self.unknown, self.finished, self._remembered = dict(self.doubts), [], 0
        for key in self.doubts:
            self.pop(key, None)

    def __missing__(self, key: int) -> Any:
        if key in self.unknown:
            raise self.unknown[key].again()
        formula = self.formulas.get(key)
        if formula is None:
            self[key] = None
            return None
        if formula.waiting:
            raise Unknown("is part of a circular reference", "循環参照しています", mistake=True)
        if not self._waiting:
            self.finish([formula])
            return self[key]
        formula.waiting = True
        self._waiting.append(formula)
        if len(self._waiting) - self._base > _DEEPEST:
            raise _TooDeep
        self._compute(formula)
        return self[key]

    def finish(self, formulas: Iterable[Formula]) -> None:
        waiting, unknown = self._waiting, self.unknown
        try:
            for formula in formulas:
                if formula.key in self or formula.key in unknown:
                    continue
                formula.waiting = True
                waiting.append(formula)
                while waiting:
                    self._base = len(waiting)
                    try:  # noqa: SIM105
                        self._compute(waiting[-1])
                    except _TooDeep:
                        pass
        finally:
            while waiting:
                waiting.pop().waiting = False

    def _compute(self, formula: Formula) -> None:
        try:
            result = formula.run(formula)
            if formula.area:
                self._spread(formula, formula.area, result)
            else:
                if type(result) is list:
                    result = result[0][0]
                self[formula.key] = 0.0 if result is None else result
        except _TooDeep:
            raise
        except Unknown as unknown:
            self._give_up(formula, unknown.again())
        except Exception as error:  # a fault of ours must not become an error value in the user's cell
            self._give_up(formula, untried(f"this formula ({type(error).__name__})", "この数式"))
        while (done := self._waiting.pop()) is not formula:
            done.waiting = False
        formula.waiting = False
        self.finished.append(formula)

    def _spread(self, formula: Formula, area: Ref, result: Any) -> None:
        size = (len(result), len(result[0])) if type(result) is list else (1, 1)
        if formula.dynamic and size != (area.height, area.width):
            reason = untried("an array that now spills over other cells", "スピルする範囲が変わった配列")
            reason.origin = formula.key
            newly_covered = set(keys_in(area.part(0, 0, *size))) - self.formulas.keys()
            self.unknown.update(dict.fromkeys((k for k in newly_covered if k not in self.constants), reason))
            raise reason
        columns = zip(*stretched(result, area.height, area.width), strict=True)
        self.update(zip(keys_in(area), (0.0 if v is None else v for c in columns for v in c), strict=True))

    def _give_up(self, formula: Formula, unknown: Unknown) -> None:
        if unknown.origin is None:
            unknown.origin = formula.key
        self.unknown.update(dict.fromkeys(keys_in(formula.area) if formula.area else [formula.key], unknown))

    def suppose(self, changes: dict[int, Any], key: int) -> Any:
        """What a cell would give if some cells held other values."""
        lists = self._waiting, self.finished, self.unknown, self.failures, self._ranges, self._base
        values, waiting = dict(self), list(self._waiting)
        self._waiting, self.failures, self._ranges = [], {}, {}
        self.reset()
        self.update(changes)
        for formula in waiting[:-1]:
            formula.waiting = False
        try:
            return self[key]
        finally:
            for formula in waiting:
                formula.waiting = True
            self.clear()
            self.update(values)
            self._waiting, self.finished, self.unknown, self.failures, self._ranges, self._base = lists

    def used(self, ref: Ref) -> Ref:
        """A long range cut down to what the sheet uses, and one blank row or column more."""
        if ref.height * ref.width <= 4096:
            return ref
        bottom, right = self.extents.get(ref.sheet, (0, 0))
        return ref._replace(
            bottom=min(ref.bottom, max(ref.top, bottom + 1)), right=min(ref.right, max(ref.left, right + 1))
        )

    def down(self, ref: Ref) -> list[Any]:
        """Its values, column after column. The list must not be changed."""
        values = self._ranges.get(ref)
        if values is None:
            check_size(ref.height, ref.width)
            values = list(map(self.__getitem__, keys_in(ref)))
            if self._remembered < _MOST_REMEMBERED:
                self._ranges[ref] = values
                self._remembered += len(values)
        return values

    def places(self, values: list[Any]) -> dict[tuple[type, Any], int]:
        """Where each value first stands, texts in lower case. Kept, since a column of lookups searches one list."""
        if id(values) not in self._places:
            if len(self._places) >= _MOST_SEARCHED:
                self._places.clear()
            keys = [(type(value), value.lower() if type(value) is str else value) for value in values]
            self._places[id(values)] = values, {key: k for k, key in reversed(list(enumerate(keys)))}
        return self._places[id(values)][1]

    def rows(self, value: Any) -> Array:
        """Anything as an array."""
        if type(value) is Areas:
            raise untried("a reference to several ranges in this place", "この位置での複数範囲の参照")
        if type(value) is not Ref:
            return value if type(value) is list else [[value]]
        if value.left == value.right and value.height <= 4096:
            return [[item] for item in self.down(value)]
        check_size(value.height, value.width)
        used = self.used(value)
        values, height = self.down(used), used.height
        rows = transposed([values[start : start + height] for start in range(0, len(values), height)])
        if used != value:
            rows = [row + [None] * (value.width - used.width) for row in rows]
            rows += [[None] * value.width] * (value.height - height)
        return rows

    def across(self, value: Any) -> list[Any]:
        """The values of ranges or an array, row after row, without the blanks that end a long range."""
        if type(value) is Areas:
            return [item for ref in value for item in self.across(ref)]
        if type(value) is Ref:
            sheet, top, left, bottom, right = value
            if top == bottom and left == right:
                return [self[key_of(sheet, top, left)]]
            value = self.used(value)
            if value.top == value.bottom or value.left == value.right:
                return self.down(value)
        return [item for row in self.rows(value) for item in row]

    def whole(self, value: Any) -> Any:
        """A reference's value, or its array."""
        if type(value) is Ref and value.top == value.bottom and value.left == value.right:
            return self[key_of(value.sheet, value.top, value.left)]
        return self.rows(value) if isinstance(value, tuple) else value

    def beside(self, value: Any, formula: Formula) -> Any:
        """Where one value is wanted of a range, Excel takes the one in the formula's own row or column."""
        if type(value) is not Ref:
            return self.whole(value)
        row = value.top if value.top == value.bottom else formula.row
        column = value.left if value.left == value.right else formula.column
        if value.top <= row <= value.bottom and value.left <= column <= value.right:
            return self[key_of(value.sheet, row, column)]
        return VALUE


def keys_in(ref: Ref) -> Iterable[int]:
    first, height = key_of(ref.sheet, ref.top, ref.left), ref.height
    if ref.left == ref.right:
        return range(first, first + height)
    starts = range(first, first + ref.width * COLUMN_STEP, COLUMN_STEP)
    return [key for start in starts for key in range(start, start + height)]

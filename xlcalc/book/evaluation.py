"""A workbook's real formulas evaluated by formualizer, calling the same GEO_* functions as Excel does."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import zip_longest
from typing import Any

import formualizer

from xlcalc.engine import dialect
from xlcalc.errors import FileError
from xlcalc.functions import FUNCTIONS, Function, FunctionError
from xlcalc.xlsx.cells import FORMULA, CellError, Sheet, fill, set_result
from xlcalc.xlsx.package import Area, Element, Package, damaged, position

MOST_CELLS_IN_A_RANGE = 1_000_000

_UNSET: Any = object()
_ERRORS = {"Div": "#DIV/0!", "Na": "#N/A", "Name": "#NAME?", "Null": "#NULL!", "Num": "#NUM!", "Ref": "#REF!"}


@dataclass(frozen=True)
class Fault:
    """A formula that could not be computed, for a reason that the user should be told."""

    cell: str
    english: str
    japanese: str


@dataclass
class _Array:
    """A fixed array range: its cells, its formula's latest result, and the result that the engine has seen."""

    area: Area
    cells: list[list[Element]]
    result: list[list[Any]] | None = None
    spread: list[list[Any]] | None = None


class Evaluation:
    def __init__(self, package: Package) -> None:
        self.package = package
        self.sheets = {name: Sheet(package, name) for name in package.sheets}
        self._formulas = {name: list(sheet.formulas()) for name, sheet in self.sheets.items()}
        self._arrays: list[_Array] = []
        self._tags: dict[tuple[str, str] | None, int] = {}
        self._failures: dict[int, FunctionError] = {}
        self._places = [
            (name, f.getparent(), *position(f.getparent().get("r")))
            for name, formulas in self._formulas.items()
            for f in formulas
            if f.get("t") != "array"
        ]
        self._stored: list[Any] = []
        self._words = dialect.words(
            "\n".join(f.text or "" for listed in self._formulas.values() for f in listed)
        )
        try:
            self._engine = self._load()
            self._evaluate()
        except (
            formualizer.FormualizerHostError,
            formualizer.ExcelEvaluationError,
            OSError,
            RuntimeError,
        ) as error:
            raise damaged(package.label, f"its formulas cannot be evaluated: {error}") from error

    def change(self, areas: Sequence[tuple[Area, Sequence[Sequence[Any]]]]) -> None:
        """Put constants into the workbook and evaluate again, which is far quicker than loading it anew."""
        fill(self.package, areas)
        self._failures.clear()
        for area, rows in areas:
            width = len(area.columns)
            padded = [
                [*row, *[None] * (width - len(row))] for row in [*rows, *[()] * (len(area.rows) - len(rows))]
            ]
            if padded != self._raw(area):
                self._engine.set_values_batch(area.sheet, area.top, area.left, padded)
        self._evaluate()

    def values(self, area: Area) -> list[list[Any]]:
        return [[_plain(value) for value in row] for row in self._raw(area)]

    def named(self, name: str) -> list[list[Any]] | None:
        area = self.package.area(name)
        return self.values(area) if area else None

    def store(self) -> list[Fault]:
        """Write every result into the package, and list the cells whose GEO_* call failed or that loop."""
        faults: dict[str, Fault] = {}
        before, self._stored = self._stored, []
        for (sheet, cell, value), old in zip_longest(self._results(), before, fillvalue=_UNSET):
            self._stored.append(value)
            if type(value) is dict:
                cause = self._cause(sheet, cell, value)
                if cause and cause[0] not in faults:
                    faults[cause[0]] = Fault(f"{sheet}!{cell.get('r')}", *cause)
            if type(value) is not type(old) or value != old:
                set_result(cell, value if type(value) is str else _plain(value))
        return [*self._unknown_functions(), *faults.values()]

    def fault(self, sheet: str, row: int, column: int) -> Fault | None:
        """Why a cell reads as an error, where there is more to say than the error value."""
        ((value,),) = self._raw(Area(sheet, row, column, row, column))
        (cell,) = self.sheets[sheet].cells(row, range(column, column + 1))
        cause = self._cause(sheet, cell, value) if type(value) is dict else None
        return Fault(f"{sheet}!{cell.get('r')}", *cause) if cause else None

    def calls(self, function: str) -> bool:
        return any(word.upper().endswith(f"{function}(") for word in self._words)

    def undefined_names(self, *prefixes: str) -> list[str]:
        """Names that formulas use but the workbook no longer defines as cells."""
        return sorted(
            w for w in self._words if w.startswith(prefixes) and w[-1] != "(" and not self.package.area(w)
        )

    def _load(self) -> formualizer.Workbook:
        originals = []
        for name, formulas in self._formulas.items():
            for formula in formulas:
                is_array, text = formula.get("t") == "array", formula.text or ""
                if is_array or "GEO_" in text.upper():
                    originals.append((formula, text))
                    # The cells of a shared formula have its number, and no text of their own.
                    self._tags[name, formula.get("si") or formula.getparent().get("r")] = tag = len(originals)
                    formula.text = dialect.for_engine(
                        text, tag, self._clear_array(name, formula) if is_array else None
                    )
        needed = [part for part in self.package.parts if not part.startswith(("xl/charts/", "xl/media/"))]
        data = self.package.to_bytes(level=0, only=needed)
        for formula, text in originals:
            formula.text = text
        settings = formualizer.EvaluationConfig()
        settings.enable_parallel = False  # threads would only queue for Python's lock
        engine = formualizer.Workbook.from_bytes(
            data, config=formualizer.WorkbookConfig(eval_config=settings, enable_changelog=False)
        )
        engine.set_temporal_egress("serial")
        # No callback may hold `self`: Python cannot collect a cycle through the engine, and every workbook would leak.
        engine.register_function(dialect.HOLD, partial(_hold, self._arrays))
        engine.register_function(dialect.FIRST, lambda result: dialect.fit(result, 1, 1)[0][0])
        for name, replacement in dialect.REPLACED_BUILT_INS.items():
            engine.register_function(name, replacement, allow_override_builtin=True)
        for function in FUNCTIONS.values():
            engine.register_function(function.name, partial(_hosted, function, self._failures))
        return engine

    def _clear_array(self, sheet: str, formula: Element) -> int:
        """Empty an array's old results, so that nothing is computed from them. Returns its number."""
        area = self._limited(Area.on(sheet, formula.get("ref") or formula.getparent().get("r")))
        cells = [self.sheets[sheet].cells(row, area.columns) for row in area.rows]
        for cell in (cell for row in cells for cell in row):
            if cell is not formula.getparent():
                del cell[:]
                cell.attrib.pop("t", None)
        self._arrays.append(_Array(area, cells))
        return len(self._arrays) - 1

    def _evaluate(self) -> None:
        """Arrays are spread from here: the engine's own spilling is ten times slower on these reports."""
        for _ in range(len(self._arrays) + 2):
            self._engine.evaluate_all()
            if all(array.result == array.spread for array in self._arrays):
                return
            for array in self._arrays:
                self._spread(array)
        raise FileError(
            f"{self.package.label}: its array formulas do not settle; look for a circular reference"
        )

    def _spread(self, array: _Array) -> None:
        area, result = array.area, array.result
        if result is not None and result != array.spread:
            self._engine.set_values_batch(area.sheet, area.top, area.left + 1, [result[0][1:]])
            self._engine.set_values_batch(area.sheet, area.top + 1, area.left, result[1:])
            array.spread = result

    def _cause(self, sheet: str, cell: Element, error: dict[str, str]) -> tuple[str, str] | None:
        if error.get("kind") == "Circ":
            return "is part of a circular reference", "循環参照しています"
        formula = cell.find(FORMULA)
        key = None if formula is None else (sheet, formula.get("si") or cell.get("r"))
        failure = self._failures.get(self._tags.get(key, -1))
        return (str(failure), failure.japanese) if failure else None

    def _results(self) -> Iterator[tuple[str, Element, Any]]:
        for name, cell, row, column in self._places:
            yield name, cell, self._engine.get_value(name, row, column)
        for array in self._arrays:
            for cell_row, value_row in zip(array.cells, array.result or self._raw(array.area), strict=True):
                for cell, value in zip(cell_row, value_row, strict=True):
                    yield array.area.sheet, cell, value

    def _unknown_functions(self) -> Iterator[Fault]:
        """Found in the text, because IFERROR would hide them and give a wrong number."""
        for word in sorted(w for w in self._words if w[-1] == "(" and not dialect.is_known_function(w[:-1])):
            name = word[:-1].removeprefix("_xlfn.")
            cause = (
                f"there is no function {name}"
                if "GEO_" in name.upper()
                else f"the function {name} is not available without Excel"
            )
            for sheet in self.sheets.values():
                using = [
                    f
                    for f in sheet.root.iter(FORMULA)
                    if word in (f.text or "") and word in dialect.words(f.text)
                ]
                for formula in using[:5]:
                    cell = f"{sheet.name}!{formula.getparent().get('r')}"
                    yield Fault(cell, cause, f"関数 {name} は計算できません")

    def _raw(self, area: Area) -> list[list[Any]]:
        self._limited(area)
        cells = formualizer.RangeAddress(area.sheet, area.top, area.left, area.bottom, area.right)
        return self._engine.sheet(area.sheet).get_values(cells)

    def _limited(self, area: Area) -> Area:
        if len(area.rows) * len(area.columns) > MOST_CELLS_IN_A_RANGE:
            raise FileError(
                f"{self.package.label}: the range at {area.cell()} is beyond the limit of {MOST_CELLS_IN_A_RANGE:,} cells"
            )
        return area


def _hold(arrays: list[_Array], number: float, result: Any) -> Any:
    array = arrays[int(number)]
    array.result = dialect.fit(result, len(array.area.rows), len(array.area.columns))
    return array.result[0][0]


def _hosted(function: Function, failures: dict[int, FunctionError], tag: float, *cells: Any) -> Any:
    try:
        return function(*map(_plain, cells))
    except FunctionError as error:
        failures[int(tag)] = FunctionError(str(error), error.japanese)  # a traceback would hold the engine
    except Exception as error:  # the engine would swallow it, and leave an unexplained error value
        failures[int(tag)] = FunctionError(
            f"{function.name} failed: {error!r}", f"{function.name} を計算できません"
        )
    return {"type": "Error", "kind": "Value"}


def _plain(value: Any) -> Any:
    if isinstance(value, list):
        return [_plain(item) for item in value]
    if isinstance(value, dict):
        return CellError(_ERRORS.get(value.get("kind", ""), "#VALUE!"))
    if isinstance(value, float) and not math.isfinite(value):
        return CellError("#NUM!")
    return value

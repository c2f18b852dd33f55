"""What a formula can learn of its workbook, apart from the values of cells."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from xlcalc.engine.calculation import Calculation
from xlcalc.engine.references import Ref, Splitter
from xlcalc.engine.values import REF, VALUE, Failure, untried
from xlcalc.xlsx.tables import Table

_SPECIFIER = re.compile(r"\[((?:[^\[\]']|'.)*)\]")


@dataclass(frozen=True)
class AddIn:
    """Functions that Python supplies. Each gets plain values and lists of rows, and may raise XlcalcError."""

    prefix: str
    functions: Mapping[str, Callable[..., Any]]


@dataclass
class Setting:
    """Names of sheets, tables and defined names are in lower case. A defined name's key has its sheet, or None."""

    cells: Calculation
    sheets: dict[str, int]
    names: dict[tuple[str, int | None], str]
    tables: dict[str, Table]
    add_in: AddIn | None
    date1904: bool
    hidden_rows: Callable[[int, bool], set[int]]  # of a sheet: all, or only those that a filter hides
    subtotals: set[int] = field(default_factory=set)  # cells that SUBTOTAL leaves out
    aggregates: list[Ref] = field(default_factory=list)  # cells that call AGGREGATE
    compiled_names: dict[Any, Any] = field(default_factory=dict)
    _splitters: dict[int, Splitter] = field(default_factory=dict)

    def splitter(self, sheet: int) -> Splitter:
        if sheet not in self._splitters:
            self._splitters[sheet] = Splitter(self.sheets, sheet)
        return self._splitters[sheet]

    def definition(self, name: str, sheet: int) -> str | None:
        return self.names.get((name.lower(), sheet), self.names.get((name.lower(), None)))

    def table_part(self, name: str, specifier: str, row: int) -> Ref:
        """The cells of Name[specifier], seen from a row."""
        table = self.tables.get(name.lower())
        if table is None:
            raise untried(f"the reference {name}[{specifier}]", f"参照 {name}[{specifier}] ")
        if specifier.startswith("@"):  # as it is typed; Excel saves the long form
            specifier = "[#This Row]," + (specifier[1:] if specifier[1:2] == "[" else f"[{specifier[1:]}]")
        items = _SPECIFIER.findall(specifier) if specifier.lstrip().startswith("[") else [specifier]
        sections = {item.strip().lower() for item in items if item.startswith("#")}
        named = [re.sub("'(.)", r"\1", item).lower() for item in items if item and not item.startswith("#")]
        known = [column.lower() for column in table.columns]
        if not set(named) <= set(known) or len(named) > 2:
            raise untried(f"the reference {name}[{specifier}]", f"参照 {name}[{specifier}] ")
        area = table.area
        columns = [area.left + known.index(column) for column in named] or [area.left, area.right]
        data = range(area.top + table.header_rows, area.bottom - table.total_rows + 1)
        if "#this row" in sections and row not in data:
            raise Failure(VALUE)
        spans = {
            "#all": area.rows,
            "#data": data,
            "#headers": range(area.top, data.start),
            "#totals": range(data.stop, area.bottom + 1),
            "#this row": range(row, row + 1),
        }
        chosen = [spans[section] for section in sections or ["#data"] if spans[section]]
        if not chosen:
            raise Failure(REF)
        top, bottom = min(span[0] for span in chosen), max(span[-1] for span in chosen)
        return Ref(self.sheets[area.sheet.lower()], top, min(columns), bottom, max(columns))

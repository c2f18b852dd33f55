"""Formulas that read each input where the user sees it, and give a mark when an edit has made that doubtful.

They find their way by frames: ranges that reach from one fixed row to another, so that a row inserted anywhere
between is inside. No frame holds a result, or the workbook would depend on itself.
"""

from collections.abc import Callable

from xlcalc.inputs import edits
from xlcalc.inputs.check import OVERFLOW
from xlcalc.inputs.fields import Field, Group, Table
from xlcalc.reports.kit import names
from xlcalc.reports.kit.expr import Expr, term, xl

Keep = Callable[[Expr], Expr]  # puts a formula in a cell of its own

CLOSING = "ここまで"  # in the column No, under a table


def section_name(prefix: str, section: Group | Table) -> str:
    return prefix + section.fields[0].name.removeprefix("in_")


def heading(field: Field) -> str:
    return f"{field.label}\n{field.symbol}{field.unit and f' ({field.unit})'}".strip()


def value_span(field: Field) -> int:
    """Columns of a single input's cell. Only a cell of one has a unit beside it."""
    return {"text": 4, "choice": 2}.get(field.type, 1)


class GroupGuard:
    def __init__(self, group: Group, keep: Keep) -> None:
        self._group, self._keep = group, keep
        self._frame = section_name(names.FRAME, group)
        self._top, self._left = (
            keep(xl(f"MIN({axis}({self._frame}))")).formula for axis in ("ROW", "COLUMN")
        )
        if len({(f.label, f.symbol, f.unit) for f in group.fields}) < len(group.fields):
            raise KeyError(f"two inputs of {group.title} look alike")

    def typed(self, field: Field) -> str:
        name, frame = field.name, self._frame
        row = self._keep(xl(f"ROW({name})-{self._top}+1")).formula
        label, symbol, value, unit = (
            f"INDEX({frame},{row},{column})"
            for column in (1, names.SYMBOL_COLUMN, names.VALUE_COLUMN, names.UNIT_COLUMN)
        )
        place = f"IFERROR(MATCH({_text(field.label)},INDEX({frame},0,1),0)+{self._top}-1,{self._top})"
        moved, relabelled = (_mark(what, place) for what in (edits.MOVED, edits.RELABELLED))
        shown = f"{label}&{symbol}" + (f"&{unit}" if value_span(field) == 1 else "")
        expected = field.label + field.symbol + (field.unit if value_span(field) == 1 else "")
        in_place = f"AND({row}>1,{row}<ROWS({frame}),COLUMN({name})={self._left}+{names.VALUE_COLUMN - 1})"
        # The name may have been cut to the same address on another sheet.
        read = f'IF(ISERROR({value}),"#ERROR",IF({name}&""={value}&"",IF({value}="","",{value}),{moved}))'
        return f"IFERROR(IF({in_place},IF({shown}={_text(expected)},{read},{relabelled}),{moved}),{_mark(edits.DELETED)})"

    def state(self) -> str:
        frame, listed = self._frame, ",".join(field.name for field in self._group.fields)
        return _first_mark(
            self._top,
            (f"COLUMNS({frame})<>{names.UNIT_COLUMN}", edits.HEADINGS),
            (f"INDEX({frame},1,1)<>{_text(self._group.title)}", edits.HEADINGS),
            (f"COUNTA(INDEX({frame},0,{names.VALUE_COLUMN}))>COUNTA({listed})", edits.STRAY),
        )


class TableGuard:
    def __init__(self, table: Table, keep: Keep) -> None:
        self._table = table
        self._frame = frame = section_name(names.FRAME, table)
        self._numbers = section_name(names.NUMBERS, table)
        self._top = keep(xl(f"MIN(ROW({frame}))")).formula
        self._filled = keep(
            xl(f"ROWS({frame})*COLUMNS({frame})-COUNTBLANK({frame})-{len(table.fields)}")
        ).formula
        # An empty table has no rows to read, which keeps a long one cheap.
        self._rows = keep(xl(f"IFERROR(IF({self._filled}>0,ROWS({frame})-2,0),0)")).formula

    def typed(self, field: Field, row: int) -> str:
        """`row` counts from 1."""
        cell = f"INDEX({self._frame},{row + 1},{self._table.fields.index(field) + 1})"
        return f'IF({self._rows}<{row},"",IFERROR(IF({cell}="","",{cell}),"#ERROR"))'

    def misnumbered(self, row: int) -> str:
        """1 where No shows another number than the row has: a paste that began a column too far left does that."""
        cell = f"INDEX({self._numbers},{row + 1})"
        return f'IF({self._rows}<{row},0,IFERROR(IF(OR({cell}="",{cell}={row}),0,1),1))'

    def overflow(self, staged: str) -> str:
        """Rows that the user inserted can push entries past the last staged one."""
        cells = len(self._table.fields) * self._table.capacity
        return f'IFERROR(IF({self._filled}>{cells}-({staged}),"{OVERFLOW}",""),"")'

    def state(self, misnumbered: str) -> str:
        frame, numbers, fields = self._frame, self._numbers, self._table.fields
        around = section_name(names.AROUND, self._table)
        headings = "&".join(f"INDEX({frame},1,{k})" for k in range(1, len(fields) + 1))
        expected = _text("".join(map(heading, fields)).replace("\n", ""))
        left, end = f"MIN(COLUMN({frame}))", f"{self._top}+ROWS({frame})"
        # Scripts and buttons write by the names, so those must stay in their columns.
        astray = ",".join(
            f"MIN(COLUMN({f.name}))<>{left}+{k},MIN(ROW({f.name}))<={self._top},MIN(ROW({f.name}))+ROWS({f.name})>{end}"
            for k, f in enumerate(fields)
        )
        return _first_mark(
            self._top,
            (f'OR(COLUMNS({frame})<>{len(fields)},SUBSTITUTE({headings},CHAR(10),"")<>{expected})', edits.HEADINGS),
            (f"OR(MIN(ROW({numbers}))<>{self._top},ROWS({numbers})<>ROWS({frame}),MIN(COLUMN({numbers}))<>{left}-1)", edits.HEADINGS),
            (f"OR(COUNTA(INDEX({frame},ROWS({frame}),0))>0,COUNT({around})>COUNT({frame}))", edits.OUTSIDE),
            (f"INDEX({numbers},ROWS({numbers}))<>{_text(CLOSING)}", edits.DELETED),
            (f"OR({astray})", edits.MOVED),
            (f"SUM({misnumbered})>0", edits.NUMBERS),
        )  # fmt: skip


def copy_of_sheet(title: str) -> Expr:
    """The name of a copy of the input sheet, as Excel or LibreOffice first names it. A renamed one says so itself."""
    formula = '""'
    for name in (f"{names.INPUT_SHEET}_2", f"{names.INPUT_SHEET} (2)"):
        formula = f'IF(IFERROR(INDIRECT("\'{name}\'!A1")={_text(title)},FALSE),"{name}",{formula})'
    return xl(formula)


def _first_mark(row: str, *tests: tuple[str, str]) -> str:
    formula = '""'
    for condition, what in reversed(tests):
        formula = f"IF({condition},{_mark(what, row)},{formula})"
    return f"IFERROR({formula},{_mark(edits.DELETED)})"


def _mark(what: str, row: str = "") -> str:
    return _text(edits.mark(what)) + (row and f"&({row})")


def _text(text: str) -> str:
    return term(text).formula

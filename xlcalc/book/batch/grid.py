"""A CSV file or a workbook as sheets of cells, with what a reader of it would see."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from openpyxl.styles.numbers import BUILTIN_FORMATS

from xlcalc.book.cases import ZIP_OR_OLE
from xlcalc.book.evaluation import Evaluation, Fault
from xlcalc.errors import FileError
from xlcalc.inputs.mend import is_blank
from xlcalc.xlsx.cells import FORMULA, CellError
from xlcalc.xlsx.files import decode, read_file
from xlcalc.xlsx.package import Area, Element, M, Package, position

MOST_ROWS = 50_000
MOST_COLUMNS = 2000

# Formats that a workbook only numbers, as Japanese Excel shows them.
_NUMBERED_FORMATS = {
    **BUILTIN_FORMATS, 14: "yyyy/m/d", 31: 'yyyy"年"m"月"d"日"', 55: 'yyyy"年"m"月"', 56: 'm"月"d"日"',
}  # fmt: skip


class Cell(NamedTuple):
    """`formula` is None for a constant. A cell that a merge covers is a `copy` of the merge's first."""

    value: Any = None
    format: str = "General"
    formula: str | None = None
    fault: Fault | None = None
    shown: str | None = None  # a number as its format displays it
    copy: bool = False

    @property
    def blank(self) -> bool:
        return is_blank(self.value)


EMPTY = Cell()
Row = tuple[int, list[Cell]]  # with the number that its editor shows


@dataclass(frozen=True)
class Grid:
    """One sheet, or a text file under one delimiter. A text file's rows may differ in length."""

    rows: list[Row]
    name: str = ""
    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)


def read_grids(path: Path) -> Iterator[Grid]:
    data = read_file(path)
    if data.startswith(ZIP_OR_OLE):
        return _sheets(Package(data, str(path)))
    text = decode(path, data)
    return (Grid(list(_delimited(path, text, delimiter))) for delimiter in ",\t;，|")


def too_large(label: object) -> FileError:
    return FileError(
        f"{label}: is beyond the limit of {MOST_ROWS:,} rows and {MOST_COLUMNS:,} columns",
        f"{label} は上限（{MOST_ROWS:,} 行、{MOST_COLUMNS:,} 列）を超えています",
    )


def _delimited(path: Path, text: str, delimiter: str) -> Iterator[Row]:
    reader, line = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True), 1
    try:
        for cells in reader:
            yield line, [Cell(re.sub(r'^="(.*)"$', r"\1", cell)) if cell else EMPTY for cell in cells]
            line = reader.line_num + 1
    except csv.Error as error:
        raise FileError(
            f"{path}, line {line}: cannot be read ({error}); is a quote left open?",
            f"{path} の {line} 行目を読めません。引用符が閉じているか確認してください",
        ) from error


def _sheets(package: Package) -> Iterator[Grid]:
    """Formulas are evaluated, because one that was saved without its result would read as a blank."""
    workbook, evaluation, formats = (
        package.tree(package.workbook_part),
        Evaluation(package),
        _formats(package),
    )
    for listed in workbook.iterfind(f"{M}sheets/{M}sheet"):
        name = listed.get("name")
        if name not in package.sheets:
            continue
        if listed.get("state", "visible") != "visible":
            yield Grid([], name, hidden=True)
            continue
        sheet = evaluation.sheets[name]
        columns = [column for column in sheet.root.iter(f"{M}col") if _is_set(column, "hidden")]
        yield Grid(
            list(enumerate(_cells(evaluation, name, formats), start=1)),
            name,
            hidden_rows={number for number, row in sheet.rows.items() if _is_set(row, "hidden")},
            hidden_columns={k for c in columns for k in range(int(c.get("min")), int(c.get("max")) + 1)},
        )


def _cells(evaluation: Evaluation, name: str, formats: list[str]) -> list[list[Cell]]:
    root = evaluation.sheets[name].root
    used = {position(cell.get("r")): cell for cell in root.iter(f"{M}c") if len(cell)}
    bottom, right = (max(side) for side in zip((1, 1), *used, strict=True))
    if bottom > 2 * MOST_ROWS or right > MOST_COLUMNS:
        raise too_large(evaluation.package.label)
    values = evaluation.values(Area(name, 1, 1, bottom, right))
    cells = [[EMPTY if value is None else Cell(value) for value in row] for row in values]
    for (row, column), element in used.items():
        value, formula, style = values[row - 1][column - 1], element.find(FORMULA), int(element.get("s", 0))
        cells[row - 1][column - 1] = Cell(
            value,
            formats[style] if style < len(formats) else "General",
            None if formula is None else formula.text or "",
            evaluation.fault(name, row, column) if isinstance(value, CellError) else None,
            evaluation.displayed(name, row, column) if isinstance(value, int | float) else None,
        )
    for merge in root.iter(f"{M}mergeCell"):
        _spread(cells, Area.on(name, merge.get("ref")))
    return cells


def _spread(cells: list[list[Cell]], merge: Area) -> None:
    if merge.top > len(cells) or merge.left > len(cells[0]):
        return
    first = cells[merge.top - 1][merge.left - 1]
    width = min(merge.right, MOST_COLUMNS)
    if width > len(cells[0]):
        for row in cells:
            row += [EMPTY] * (width - len(row))
    for row in cells[merge.top - 1 : merge.bottom]:
        row[merge.left - 1 : width] = [first._replace(copy=True)] * (width - merge.left + 1)
    cells[merge.top - 1][merge.left - 1] = first


def _formats(package: Package) -> list[str]:
    """The number format of each cell style."""
    parts = [part for kind, part in package.related(package.workbook_part).values() if kind == "styles"]
    if not parts:
        return []
    styles = package.tree(parts[0])
    codes = _NUMBERED_FORMATS | {
        int(own.get("numFmtId")): own.get("formatCode") for own in styles.iterfind(f"{M}numFmts/{M}numFmt")
    }
    return [codes.get(int(xf.get("numFmtId", 0)), "General") for xf in styles.iterfind(f"{M}cellXfs/{M}xf")]


def _is_set(element: Element, attribute: str) -> bool:
    return element.get(attribute) in ("1", "true")

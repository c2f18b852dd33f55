"""A table of sections: the inputs that each row gives, and what was left out."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from xlcalc.book.batch.blocks import Block, Place, blocks_of, is_note, is_unit_note
from xlcalc.book.batch.grid import EMPTY, MOST_ROWS, Cell, Grid, read_grids, too_large
from xlcalc.book.batch.headings import NAME, UNUSED, HeadingError, Headings, unit_in
from xlcalc.book.batch.shown import displayed, meant
from xlcalc.errors import FileError, XlcalcError
from xlcalc.inputs.fields import Field, Form
from xlcalc.inputs.mend import folded, plain, same_unit
from xlcalc.xlsx.cells import CellError

_TOTAL = re.compile(
    r".*(合計|小計|総計|累計)|計|(平均|最大|最小)値?|(sub|grand)?total|sum|average|mean|max|min"
)
_TOTALLING = re.compile(r"(SUM|SUBTOTAL|AVERAGE)\([A-Z0-9$:,]+\)")
_ENDS = ("起点", "終点", "始点")
_DITTO = ("〃", "同上", "々", "同")


class Note(NamedTuple):
    """Something that the user should know, though it stops nothing."""

    english: str
    japanese: str


@dataclass(frozen=True, slots=True)
class Entry:
    """One row. `cells` are its inputs that are not empty; `error` is set if the row itself cannot be read."""

    place: Place
    name: str
    cells: dict[str, Any]
    error: XlcalcError | None = None


@dataclass
class Table:
    """`columns` are the inputs that it has headings for."""

    columns: list[str] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)


def read_table(
    path: Path, form: Form, *, extra: Sequence[Field] = (), sheet: str | None = None, one_sheet: bool = False
) -> Table:
    """Every table of the file, or of the `sheet` named. Only the first sheet that has one must be readable."""
    headings, table, formulas = Headings(form, extra), Table(), ""
    found: list[tuple[Grid, list[Block]]] = []
    hidden = []
    for grid in read_grids(path):
        hidden += [grid.name] * grid.hidden
        if (sheet is None or folded(sheet) == folded(grid.name)) and (blocks := blocks_of(grid, headings)):
            found.append((grid, blocks))
            if not grid.name:  # the right delimiter
                break
    filled = [(grid, blocks) for grid, blocks in found if any(block.rows for block in blocks)]
    for grid, blocks in filled:
        reader = _Reader(headings, grid, grid.name if len(filled) > 1 else "")
        if table.entries and one_sheet:
            table.notes.append(_skipped(grid, "choose it with --sheet", "読むのは最初のシートだけです"))
        elif re.search(rf"(?<!\w){re.escape(grid.name)}'?!", formulas):
            table.notes.append(
                _skipped(grid, "an earlier sheet's formulas refer to it", "前のシートの参照先です")
            )
        else:
            _add_sheet(table, path, reader, blocks)
            formulas += "\n".join(cell.formula for _, cells in grid.rows for cell in cells if cell.formula)
    if not table.entries:
        raise _nothing_in(path, sheet, [grid.name for grid, _ in found], hidden)
    if len(table.entries) > MOST_ROWS:
        raise too_large(path)
    if hidden and not one_sheet:
        names = ", ".join(hidden)
        table.notes.append(
            Note(f"hidden sheets were not read: {names}", f"非表示のシートは読んでいません：{names}")
        )
    return table


def _add_sheet(table: Table, path: Path, reader: "_Reader", blocks: list[Block]) -> None:
    try:
        parts = [reader.read(block) for block in blocks]
    except HeadingError as error:
        if not table.entries:
            raise FileError(f"{path}, {error}", f"{path} の {error.japanese}") from None
        table.notes.append(_skipped(reader.grid, str(error), error.japanese))
        return
    for part in parts:
        table.columns += [name for name in part.columns if name not in table.columns]
        table.entries += part.entries
        table.notes += part.notes


def _skipped(grid: Grid, english: str, japanese: str) -> Note:
    return Note(
        f"sheet {grid.name} was skipped: {english}", f"シート「{grid.name}」は読んでいません：{japanese}"
    )


def _nothing_in(path: Path, sheet: str | None, headed: list[str], hidden: list[str]) -> FileError:
    if headed:
        english, japanese = (
            (f" on the sheet {headed[0]}", f"シート「{headed[0]}」の") if headed[0] else ("", "")
        )
        return FileError(
            f"{path}: has no rows below its header{english}",
            f"{path} の{japanese}表は、見出しの下に行がありません",
        )
    where = f" on a visible sheet called {sheet}" if sheet else " on a visible sheet" if hidden else ""
    return FileError(
        f"{path}: has no header row with a column called name or 測点{where}",
        f"{path} に「測点」の見出しがある表が見つかりません",
    )


@dataclass(frozen=True)
class _Reader:
    """`sheet` is blank where the file has tables on one sheet only."""

    headings: Headings
    grid: Grid
    sheet: str

    def read(self, block: Block) -> Table:
        try:
            columns = self._columns(block)
        except HeadingError as error:
            place = Place(block.line, self.sheet, block.across)
            raise HeadingError(f"{place}: {error}", f"{place.japanese}：{error.japanese}") from None
        table = Table([name for name in columns if name and name not in (NAME, UNUSED)])
        above: dict[str, Cell] = {}
        for line, cells in block.rows:
            place = Place(line, self.sheet, block.across)
            row = {name: cell for name, cell in zip(columns, cells, strict=False) if name and name != UNUSED}
            if aside := self._aside(cells, columns, row, table):
                table.notes.append(
                    Note(
                        f"{place} is no section, and was skipped: {aside}",
                        f"{place.japanese}は断面ではないため除きました：{aside}",
                    )
                )
                continue
            above = {k: above.get(k, c) if str(c.value).strip() in _DITTO else c for k, c in row.items()}
            entry = self._entry(place, above, _misfit(columns, cells))
            if table.entries and self._continues(row, table.entries[-1], entry):
                table.entries[-1] = self._joined(table.entries[-1], entry, row)
            else:
                table.entries.append(entry)
        table.notes += self._hidden(block, columns, table.entries)
        return table

    def _columns(self, block: Block) -> list[str | None]:
        columns: list[str | None] = []
        for k, stack in enumerate(block.stacks):
            below = [cells[k] for _, cells in block.rows if k < len(cells) and not cells[k].blank]
            name = self.headings.column(stack) if stack else None
            if name in columns and name not in (None, UNUSED):
                if not all(cell.copy for cell in below):  # or it is one column, merged over two
                    raise HeadingError(f"has two columns for {name}", f"「{stack[-1]}」の列が2つあります")
                name = UNUSED
            columns.append(name)
        units = [self.headings.fields[name].unit for name in columns if name in self.headings.fields]
        for title in filter(is_unit_note, block.titles):
            if not any(same_unit(unit_in(title) or "", unit) for unit in units):
                raise HeadingError(
                    f"the table is marked '{title}', which is the wrong unit for every column",
                    f"表の「{title}」は、どの列の単位とも違います",
                )
        return columns

    def _aside(self, cells: list[Cell], columns: list[str | None], row: dict[str, Cell], table: Table) -> str:
        """The text of a row that is a total, a remark or a subheading; blank for a section."""
        filled = [cell for cell in cells if not cell.blank]
        first, name = displayed(filled[0]), displayed(row.get(NAME, EMPTY))
        beside = [
            displayed(c) for c, k in zip(cells, columns, strict=False) if k in (None, UNUSED) and not name
        ]
        total = next((text for text in (name, *beside) if _TOTAL.fullmatch(folded(text))), "")
        sums = not name and all(_TOTALLING.fullmatch(cell.formula or "") for cell in filled)
        # Among numbered stations, a word with nothing beside it heads those that follow.
        word = len(filled) == 1 and not (first.isascii() or re.search(r"\d", first) or first in _ENDS)
        subheading = word and table.columns and all(re.search(r"\d", e.name) for e in table.entries[-3:])
        return total or (first if sums or subheading or is_note(cells) else "")

    def _entry(self, place: Place, row: dict[str, Cell], error: XlcalcError | None) -> Entry:
        name, inputs = displayed(row.get(NAME, EMPTY)), {}
        for key, cell in row.items():
            declared = self.headings.fields.get(key)
            error = error or _unusable(declared, cell)
            if declared and not cell.blank:
                value = displayed(cell) if declared.type == "text" else meant(cell)
                inputs[key] = _listed(declared, value) if key in self.headings.form.tables else value
        if not name:
            error = error or XlcalcError("name (測点) is blank", "測点が未入力です")
        return Entry(place, name, inputs, error)

    def _continues(self, row: dict[str, Cell], last: Entry, entry: Entry) -> bool:
        """Under a merged name, a row that only adds to columns (a second load) belongs to the row above."""
        single = {k: v for k, v in entry.cells.items() if k not in self.headings.form.tables}
        same = all(last.cells.get(key) == value for key, value in single.items())
        return row.get(NAME, EMPTY).copy and entry.name == last.name and same

    def _joined(self, last: Entry, entry: Entry, row: dict[str, Cell]) -> Entry:
        tables, cells = self.headings.form.tables, dict(last.cells)
        grown = {tables[key].title for key in entry.cells if key in tables and not row[key].copy}
        for key in (key for key in row if key in tables and tables[key].title in grown):
            height = max(len(last.cells.get(other.name, ())) for other in tables[key].fields)
            before = last.cells.get(key, [])
            if before or key in entry.cells:
                cells[key] = [*before, *[None] * (height - len(before)), *entry.cells.get(key, ())]
        return replace(last, cells=cells, error=last.error or entry.error)

    def _hidden(self, block: Block, columns: list[str | None], entries: list[Entry]) -> Iterator[Note]:
        rows, others = self.grid.hidden_rows, self.grid.hidden_columns
        rows, others = (others, rows) if block.across else (rows, others)
        used = zip(block.numbers, block.stacks, columns, strict=False)
        hidden = [entry.name for entry in entries if entry.place.line in rows]
        hidden += [" ".join(stack) for k, stack, name in used if k in others and name not in (None, UNUSED)]
        if hidden:
            listed = ", ".join(hidden)
            yield Note(
                f"hidden rows and columns are included: {listed}",
                f"非表示の行・列も計算に含めました：{listed}",
            )


def _misfit(columns: list[str | None], cells: list[Cell]) -> XlcalcError | None:
    stray = [c.value for k, c in enumerate(cells) if not (c.blank or c.copy or any(columns[k : k + 1]))]
    if stray:
        return XlcalcError(
            f"'{stray[0]}' stands under no heading; is there a comma too many?",
            f"「{stray[0]}」の列に見出しがありません",
        )
    if any(columns[len(cells) :]):
        return XlcalcError(
            f"has {len(cells)} of the header's {len(columns)} columns",
            "この行は見出しより列が少なくなっています",
        )
    return None


def _unusable(declared: Field | None, cell: Cell) -> XlcalcError | None:
    """Only an empty cell takes the base value, since a lookup that finds nothing often gives a blank."""
    english, japanese = (
        (f"{declared.name} ({declared.label})", declared.label) if declared else ("name", "測点")
    )
    if isinstance(cell.value, CellError):
        causes = (f": {cell.fault.english}", f"（{cell.fault.japanese}）") if cell.fault else ("", "")
        return XlcalcError(
            f"{english}: the cell holds the error value {cell.value}{causes[0]}",
            f"{japanese}：セルがエラー値です{causes[1]}",
        )
    if cell.blank and cell.formula is not None and declared and not declared.presentation:
        return XlcalcError(
            f"{english}: its formula gives a blank; only an empty cell takes the base case's value",
            f"{japanese}：数式の結果が空欄です。基本ケースの値を使うなら、セルを空にしてください",
        )
    return None


def _listed(declared: Field, cell: Any) -> list[Any]:
    """A whole column written in one cell: 1; 2; 3 or [1, 2, 3]."""
    if not isinstance(cell, str):
        return [cell]
    text = cell.strip().strip("[]")
    if re.search(r"[;；|\n]", text):
        items = re.split(r"[;；|\n]", text)
    elif declared.numeric and re.fullmatch(r"[1-9]\d{0,2},\d00", plain(text)) and (declared.high or 0) > 2000:
        items = [text]  # a price such as 2,000
    else:
        items = re.split(r"[,，、]|(?<=\d)\s+(?=\d)" if declared.numeric else "[,，、]", text)
    return [item.strip().strip("\"'") for item in items] if text else []

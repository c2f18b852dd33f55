"""The tables on one sheet: where each starts, which way it runs, and which rows are its headings."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from xlcalc.book.batch.grid import EMPTY, Cell, Grid, Row
from xlcalc.book.batch.headings import Headings, is_name_heading, unit_in
from xlcalc.inputs.mend import folded
from xlcalc.xlsx.package import letters

_HEADING_ROW = re.compile(r"[(\[]?(単位|記号|項目|units?|symbols?|[-―ー‐−—])[)\]]?")
_NOTE = re.compile(r"[※*・●○■◆【]|[(\[]?(注|備考|凡例|出典|以上|以下余白|notes?\b)|.*。")
_NUMBER = re.compile(r"[-+\[]?\.?\d")


@dataclass(frozen=True)
class Place:
    """A table's row as its editor shows it. In a table that runs across the sheet, it is a column."""

    line: int
    sheet: str = ""
    across: bool = False

    def __str__(self) -> str:
        where = f"column {letters(self.line)}" if self.across else f"line {self.line}"
        return f"sheet {self.sheet}, {where}" if self.sheet else where

    @property
    def japanese(self) -> str:
        where = f"{letters(self.line)} 列" if self.across else f"{self.line} 行目"
        return f"シート「{self.sheet}」の {where}" if self.sheet else where


@dataclass(frozen=True)
class Block:
    """One table. `stacks` holds each column's heading texts from the top, and `numbers` its place on the sheet."""

    line: int
    stacks: list[list[str]]
    numbers: Sequence[int]
    titles: list[str]
    rows: list[Row]
    across: bool


def blocks_of(grid: Grid, headings: Headings) -> list[Block]:
    rows = [row for row in grid.rows if not all(cell.blank for cell in row[1])]
    starts = [(k, c) for k, (_, cells) in enumerate(rows) for c in _name_columns(cells)]
    if not starts:
        return []
    k, column = starts[0]
    beside = {cell.value for cell in rows[k][1] if headings.knows(cell.value)}
    below = {
        cell.value
        for _, cells in rows[k:]
        for cell in cells[column : column + 1]
        if headings.knows(cell.value)
    }
    if len(below) <= len(beside):
        return list(
            _stacked(rows, range(1, 1 + max(len(cells) for _, cells in rows)), headings, across=False)
        )
    return [block for band in _bands(rows, column, headings) for block in _turned(band, headings)]


def is_note(cells: Sequence[Cell]) -> bool:
    """A row of one text that is marked as a remark, or is merged across the table."""
    filled = [cell for cell in cells if not cell.blank]
    own = [cell for cell in filled if not cell.copy]
    if len(own) != 1 or not isinstance(own[0].value, str):
        return False
    return bool(_NOTE.match(folded(own[0].value))) or (
        len(filled) > 1 and len({c.value for c in filled}) == 1
    )


def _name_columns(cells: Sequence[Cell]) -> list[int]:
    return [k for k, cell in enumerate(cells) if not cell.copy and is_name_heading(cell.value)]


def _at(cells: Sequence[Cell], column: int) -> Cell:
    return cells[column] if column < len(cells) else EMPTY


def _alone(cells: Sequence[Cell]) -> bool:
    return sum(not (cell.blank or cell.copy) for cell in cells) == 1


def _bands(rows: list[Row], column: int, headings: Headings) -> Iterator[list[Row]]:
    """The rows of each table that runs across the sheet, without titles and notes."""
    kept = [row for row in rows if not _alone(row[1]) or any(headings.knows(cell.value) for cell in row[1])]
    starts = [k for k, (_, cells) in enumerate(kept) if _name_columns(cells)]
    lead = 0  # rows, such as serial numbers, that stand above the names
    while lead < starts[0] and headings.knows(_at(kept[starts[0] - lead - 1][1], column).value):
        lead += 1
    for start, end in pairwise([*(k - lead for k in starts), len(kept)]):
        yield kept[start:end]


def _turned(band: list[Row], headings: Headings) -> Iterator[Block]:
    width = max((len(cells) for _, cells in band), default=0)
    columns = [(k + 1, [_at(cells, k) for _, cells in band]) for k in range(width)]
    filled = [column for column in columns if not all(cell.blank for cell in column[1])]
    return _stacked(filled, [line for line, _ in band], headings, across=True)


def _stacked(rows: list[Row], numbers: Sequence[int], headings: Headings, across: bool) -> Iterator[Block]:
    """Each heading starts a table, whose columns may be in a new order."""
    spans, end = [], 0
    for k, (_, cells) in enumerate(rows):
        if k >= end and (named := _name_columns(cells)):
            first, end = _heading_rows(rows, k, named[0], end, headings)
            spans.append((first, k, end))
    titles = rows[: spans[0][0]] if spans else []
    for (first, k, end), (following, _, _) in pairwise([*spans, (len(rows), 0, 0)]):
        body, captions = rows[end:following], []
        while following < len(rows) and body and _is_caption(body[-1][1]):
            captions.append(body.pop())
        said = [str(cell.value) for _, cells in titles for cell in cells if not cell.blank]
        for left, right in _sides(rows[k][1]):
            stacks = _stacks([cells[left:right] for _, cells in rows[first:end]])
            own = [(line, cells[left:right]) for line, cells in body]
            own = [row for row in own if not all(cell.blank for cell in row[1])]
            yield Block(rows[k][0], stacks, numbers[left:right], said, own, across)
        titles = captions


def _is_caption(cells: Sequence[Cell]) -> bool:
    """Just above a heading, a lone text is a caption, unless it reads as a station's name."""
    text = next(str(cell.value) for cell in cells if not cell.blank)
    return _alone(cells) and not re.fullmatch(r"[a-z.]*[-+.\d]*[lr]?", folded(text))


def _heading_rows(rows: list[Row], k: int, name: int, earliest: int, headings: Headings) -> tuple[int, int]:
    """The rows around the one with 測点 that also belong to the heading, as a range."""

    def belongs(cells: list[Cell]) -> bool:
        own = _at(cells, name)
        labelled = own.blank or is_name_heading(own.value) or _HEADING_ROW.fullmatch(folded(str(own.value)))
        texts = all(isinstance(c.value, str) and not _is_figure(c.value) for c in cells if not c.blank)
        return bool(labelled) and texts

    first, end = k, k + 1
    while first > earliest and k - first < 2 and rows[first][0] - rows[first - 1][0] == 1:
        cells = rows[first - 1][1]
        if (
            not belongs(cells)
            or is_note(cells[: name + 1])
            or any(is_unit_note(cell.value) for cell in cells)
        ):
            break
        first -= 1
    while end < len(rows) and belongs(cells := rows[end][1]) and not _name_columns(cells):
        if _alone(cells) and is_note(cells) and not any(headings.knows(cell.value) for cell in cells):
            break
        end += 1
    return first, end


def _is_figure(text: str) -> bool:
    return bool(_NUMBER.match(folded(text))) and not folded(text).startswith("1:n")


def is_unit_note(value: object) -> bool:
    """A remark such as （単位：m） is about the whole table, not about the column that it stands over."""
    return isinstance(value, str) and "単位" in value and unit_in(value) is not None


def _sides(cells: list[Cell]) -> list[tuple[int, int | None]]:
    """Tables that stand side by side part at an empty column, or else at the next 測点."""
    cuts: list[int] = [0]
    for before, name in pairwise(_name_columns(cells)):
        cuts.append(max((k + 1 for k in range(before, name) if cells[k].blank), default=name))
    return list(zip(cuts, [*cuts[1:], None], strict=True))


def _stacks(rows: list[list[Cell]]) -> list[list[str]]:
    """A group's heading that is not merged, as in a CSV file, holds for the labels to its right."""
    stacks: list[list[str]] = []
    group = ""
    for column in range(max(len(cells) for cells in rows)):
        texts = ["" if (cell := _at(cells, column)).blank else str(cell.value).strip() for cells in rows]
        words = [text for text in texts[1:] if text and not unit_in(text) and text != texts[0]]
        if texts[0]:
            group = texts[0] if words and not is_name_heading(texts[0]) else ""
        elif words:
            texts[0] = group
        else:
            group = ""
        stacks.append(list(dict.fromkeys(filter(None, texts))))
    return stacks
